package dev.turnpike.cli.remote;

import dev.turnpike.cli.input.MasterFlags;
import dev.turnpike.cli.output.Exit;
import dev.turnpike.cli.output.ResultFlags;
import dev.turnpike.cli.output.Terminal;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.v1.JobSummary;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands about one job on a master. */
public final class JobCommands {
  static final String JSON = "Print one JSON object.";

  private JobCommands() {}

  /** A command that starts by looking its job up. */
  abstract static class JobCommand implements Callable<Integer> {
    @Parameters(paramLabel = "ID", description = "The job, as 'turnpike jobs' lists it.")
    private String id = "";

    @Mixin private MasterFlags master = new MasterFlags();

    abstract int act(MasterClient client, JobSummary job);

    @Override
    public final Integer call() {
      try (MasterClient client = new MasterClient(master.connection())) {
        return act(client, client.call(stub -> stub.getJob(MasterClient.request(id))));
      }
    }
  }

  /** {@code turnpike status}. */
  @Command(name = "status", description = "Show how a job stands.")
  public static final class ShowStatus extends JobCommand {
    @Option(names = "--json", description = JSON)
    private boolean json;

    @Override
    int act(MasterClient client, JobSummary job) {
      Summaries.print(job, json);
      return Exit.SOLVED;
    }
  }

  /** {@code turnpike watch}. */
  @Command(name = "watch", description = "Follow a job's progress until it ends.")
  public static final class Watch extends JobCommand {
    @Option(names = "--json", description = JSON)
    private boolean json;

    @Override
    int act(MasterClient client, JobSummary job) {
      JobSummary ended = JobWatcher.awaitEnd(client, job);
      Summaries.print(ended, json);
      return Exit.of(Specs.status(ended.getStatus()));
    }
  }

  /** {@code turnpike result}. */
  @Command(
      name = "result",
      description = "Print a job's result, or the finished runs of a sweep that is still going.")
  public static final class ShowResult extends JobCommand {
    @Option(names = "--wait", description = "Wait for the job to end.")
    private boolean wait;

    @Option(
        names = "--so-far",
        description = "Of a job that is running, give the best so far. It carries on.")
    private boolean soFar;

    @Mixin private ResultFlags output = new ResultFlags();

    @Override
    int act(MasterClient client, JobSummary job) {
      if (Specs.status(job.getStatus()).ended() || wait) {
        JobSummary ended =
            Specs.status(job.getStatus()).ended() ? job : JobWatcher.awaitEnd(client, job);
        return JobWatcher.deliver(client, client.result(ended.getId()), output);
      }
      // A sweep has no objective of its own.
      Optional<ResultDocument> early =
          soFar || !job.hasObjective()
              ? client
                  .resultSoFar(job.getId())
                  .filter(found -> soFar || !found.result().runs().isEmpty())
              : Optional.empty();
      if (early.isPresent()) {
        return JobWatcher.deliver(client, Summaries.withSubmitTime(early.get(), job), output);
      }
      Summaries.print(job, output.json());
      Terminal.note(
          "Job "
              + job.getId()
              + " has not ended. Add --wait to wait for its result, or --so-far for its best so far.");
      return Exit.UNSOLVED;
    }
  }

  /** {@code turnpike cancel}. */
  @Command(name = "cancel", description = "End a job. Its result is then the best found so far.")
  public static final class Cancel extends JobCommand {
    @Option(names = "--json", description = JSON)
    private boolean json;

    @Override
    int act(MasterClient client, JobSummary job) {
      Summaries.print(client.call(stub -> stub.cancelJob(MasterClient.request(job.getId()))), json);
      return Exit.SOLVED;
    }
  }
}
