package dev.turnpike.cli.local;

import dev.turnpike.cli.output.EvaluationLog;
import dev.turnpike.cli.output.ResultFlags;
import dev.turnpike.cli.output.Trouble;
import dev.turnpike.common.FileTrouble;
import dev.turnpike.common.Threads;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.master.jobs.RunStatus;
import dev.turnpike.master.jobs.SeriesRunner;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.run.EvaluationTable;
import dev.turnpike.solver.run.Study;
import dev.turnpike.solver.search.Stop;
import java.io.IOException;
import java.util.List;

/** One job on a {@link LocalCluster}, from preparing its folder to delivering its result. */
public record LocalRun(
    Study study, LocalCluster cluster, ResultFlags output, List<String> programs) {
  private static final double PROGRESS_SECONDS = 0.1;

  /** Follows a run. */
  public interface Watcher {
    /** Is given the means to cancel it. */
    void started(Runnable cancel);

    void progressed(RunStatus status);

    /** A program's calls are kept for resuming until this has returned. */
    void ended(ResultDocument result);
  }

  public Status run(Watcher watcher) throws InterruptedException {
    output.prepare(study.job());
    try (EvaluationLog log = output.evaluationLog(study, programs).orElse(null)) {
      SeriesRunner runner =
          log == null ? cluster.runnerFor(study) : cluster.runnerFor(study, log::journal);
      watcher.started(runner::cancel);
      Thread painter =
          Threads.repeat("progress", PROGRESS_SECONDS, () -> watcher.progressed(runner.status()));
      Result result;
      try {
        result = runner.run().orElseThrow();
      } finally {
        painter.interrupt();
      }
      watcher.ended(ResultDocument.of(ResultDocument.LOCAL, study.job(), result));
      if (log != null
          && result.status() != Status.CANCELLED
          && !result.stop().equals(Stop.ERROR.word())) {
        log.finish();
      }
      return result.status();
    } catch (IOException e) {
      throw new Trouble("cannot write " + EvaluationTable.FILE + ": " + FileTrouble.reason(e));
    }
  }
}
