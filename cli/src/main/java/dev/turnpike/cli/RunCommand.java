package dev.turnpike.cli;

import dev.turnpike.cli.input.JobFlags;
import dev.turnpike.cli.input.MachineFlags;
import dev.turnpike.cli.output.EvaluationLog;
import dev.turnpike.cli.output.ProgressLine;
import dev.turnpike.cli.output.ResultFlags;
import dev.turnpike.cli.output.Shutdown;
import dev.turnpike.cli.output.Terminal;
import dev.turnpike.cli.output.Trouble;
import dev.turnpike.common.FileTrouble;
import dev.turnpike.common.Threads;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.master.jobs.SeriesRunner;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.run.EvaluationTable;
import dev.turnpike.solver.run.Study;
import dev.turnpike.solver.search.Stop;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "run",
    description = "Solve a model on this machine. Ctrl-C prints the best so far.")
final class RunCommand implements Callable<Integer> {
  private static final double REDRAW_SECONDS = 0.1;

  @Mixin private JobFlags job = new JobFlags();
  @Mixin private MachineFlags machine = new MachineFlags();
  @Mixin private ResultFlags output = new ResultFlags();

  @Override
  public Integer call() throws InterruptedException {
    return run(job.study(), machine, output);
  }

  static int run(Study study, MachineFlags machine, ResultFlags output)
      throws InterruptedException {
    try (LocalCluster cluster = new LocalCluster(machine.runnerFor(study))) {
      output.prepare(study.job());
      if (study.program().isPresent()
          && study.job().sweep().isEmpty()
          && study.parallel().orElse(Integer.MAX_VALUE) < cluster.threads()) {
        Terminal.note(
            "Only "
                + study.parallel().getAsInt()
                + " of "
                + cluster.threads()
                + " threads will work, and the rest stand idle. To use all, add: --option parallel="
                + 3 * cluster.threads());
      }
      try (EvaluationLog log = output.evaluationLog(study, machine.programs()).orElse(null)) {
        Result result =
            solve(log == null ? cluster.runnerFor(study) : cluster.runnerFor(study, log::journal));
        int status =
            output.deliver(
                ResultDocument.of(ResultDocument.LOCAL, study.job(), result), study::job);
        if (log != null
            && result.status() != Status.CANCELLED
            && !result.stop().equals(Stop.ERROR.word())) {
          log.finish();
        }
        return status;
      } catch (IOException e) {
        throw new Trouble("cannot write " + EvaluationTable.FILE + ": " + FileTrouble.reason(e));
      }
    }
  }

  private static Result solve(SeriesRunner runner) throws InterruptedException {
    Shutdown.onSignal(runner::cancel);
    try (ProgressLine line = new ProgressLine()) {
      Thread painter =
          Threads.repeat(
              "progress",
              REDRAW_SECONDS,
              () ->
                  line.show(
                      runner.status().progress(),
                      runner.status().seconds(),
                      runner.status().note()));
      try {
        return runner.run().orElseThrow();
      } finally {
        painter.interrupt();
      }
    }
  }
}
