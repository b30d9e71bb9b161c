package dev.turnpike.cli;

import dev.turnpike.cli.input.JobFlags;
import dev.turnpike.cli.input.MachineFlags;
import dev.turnpike.cli.local.LocalCluster;
import dev.turnpike.cli.local.LocalRun;
import dev.turnpike.cli.output.Exit;
import dev.turnpike.cli.output.ProgressLine;
import dev.turnpike.cli.output.ResultFlags;
import dev.turnpike.cli.output.Shutdown;
import dev.turnpike.cli.output.Terminal;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.master.jobs.RunStatus;
import dev.turnpike.solver.run.Study;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "run",
    description = "Solve a model on this machine. Ctrl-C prints the best so far.")
final class RunCommand implements Callable<Integer> {

  @Mixin private JobFlags job = new JobFlags();
  @Mixin private MachineFlags machine = new MachineFlags();
  @Mixin private ResultFlags output = new ResultFlags();

  @Override
  public Integer call() throws InterruptedException {
    return run(job.study(), machine, output);
  }

  static int run(Study study, MachineFlags machine, ResultFlags output)
      throws InterruptedException {
    try (LocalCluster cluster = new LocalCluster(machine.runnerFor(study));
        ProgressLine line = new ProgressLine()) {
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
      return Exit.of(
          new LocalRun(study, cluster, output, machine.programs())
              .run(
                  new LocalRun.Watcher() {
                    @Override
                    public void started(Runnable cancel) {
                      Shutdown.onSignal(cancel);
                    }

                    @Override
                    public void progressed(RunStatus status) {
                      line.show(status.progress(), status.seconds(), status.note());
                    }

                    @Override
                    public void ended(ResultDocument result) {
                      line.close();
                      output.deliver(result, study::job);
                    }
                  }));
    }
  }
}
