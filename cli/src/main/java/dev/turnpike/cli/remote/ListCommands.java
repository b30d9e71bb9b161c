package dev.turnpike.cli.remote;

import dev.turnpike.cli.input.MasterFlags;
import dev.turnpike.cli.output.Terminal;
import dev.turnpike.model.InputException;
import dev.turnpike.v1.JobSummary;
import dev.turnpike.v1.ListWorkersRequest;
import dev.turnpike.v1.WorkerSummary;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The commands that list what a master has. */
public final class ListCommands {

  private ListCommands() {}

  /** {@code turnpike jobs}. */
  @Command(name = "jobs", description = "List a master's jobs, newest first.")
  public static final class JobList implements Runnable {
    @Mixin private MasterFlags master = new MasterFlags();

    @Option(
        names = "--limit",
        paramLabel = "N",
        description = "List at most so many. Default: all.")
    private int limit = Integer.MAX_VALUE;

    @Option(names = "--json", description = JobCommands.JSON)
    private boolean json;

    @Override
    public void run() {
      if (limit < 1) {
        throw new InputException(
            "--limit " + limit, "that would list nothing", "Give a number of at least 1.");
      }
      List<JobSummary> jobs;
      try (MasterClient client = new MasterClient(master.connection())) {
        jobs = client.jobs(limit);
      }
      if (json) {
        Terminal.printJson(Map.of("jobs", jobs.stream().map(Summaries::fields).toList()));
      } else {
        Terminal.print(
            jobs.isEmpty()
                ? "There are no jobs. Send one with: turnpike submit dice-1994\n"
                : Summaries.table(jobs));
      }
    }
  }

  /** {@code turnpike workers}. */
  @Command(name = "workers", description = "List the workers connected to a master.")
  public static final class WorkerList implements Runnable {
    @Mixin private MasterFlags master = new MasterFlags();

    @Option(names = "--json", description = JobCommands.JSON)
    private boolean json;

    @Override
    public void run() {
      try (MasterClient client = new MasterClient(master.connection())) {
        List<WorkerSummary> workers =
            client
                .call(stub -> stub.listWorkers(ListWorkersRequest.getDefaultInstance()))
                .getWorkersList();
        if (json) {
          Terminal.printJson(
              Map.of("workers", workers.stream().map(Summaries::workerFields).toList()));
        } else {
          Terminal.print(
              workers.isEmpty()
                  ? "No worker is connected. Start one with: turnpike worker\n"
                  : Summaries.workerTable(workers));
        }
      }
    }
  }
}
