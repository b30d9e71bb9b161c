package dev.turnpike.cli.input;

import dev.turnpike.common.task.Offer;
import dev.turnpike.model.InputException;
import dev.turnpike.solver.run.Study;
import dev.turnpike.worker.TaskRunner;
import dev.turnpike.worker.program.ProgramSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The flags for this machine's threads and external programs. */
public final class MachineFlags {
  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to evaluate on. Default: every core granted to the process.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--program",
      paramLabel = "NAME=COMMAND",
      description = "The command that a model's external(\"NAME\") starts.")
  private List<String> programs = new ArrayList<>();

  /** The programs as they were given. */
  public List<String> programs() {
    return programs;
  }

  public TaskRunner runner(String name) {
    if (threads < 1 || threads > Offer.MOST_THREADS) {
      throw new InputException(
          "--threads " + threads,
          "there cannot be so many threads",
          "Give a number from 1 to " + Offer.MOST_THREADS + ".");
    }
    return new TaskRunner(name, threads, commands());
  }

  /** As {@link #runner}, for one job, whose program must be among those given. */
  public TaskRunner runnerFor(Study study) {
    ProgramSet.of(commands()).requireFor(study);
    return runner("local");
  }

  private Map<String, String> commands() {
    Map<String, String> commands = new HashMap<>();
    for (String text : programs) {
      Assignment program = Assignment.parse("--program", text, "simulator=\"python3 sim.py\"");
      commands.put(program.name(), program.value());
    }
    return commands;
  }
}
