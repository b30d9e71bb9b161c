package dev.turnpike.cli;

import dev.turnpike.cli.output.Exit;
import dev.turnpike.cli.remote.MasterClient;
import dev.turnpike.common.Threads;
import dev.turnpike.common.net.AccessToken;
import dev.turnpike.common.net.Address;
import dev.turnpike.common.net.Connection;
import dev.turnpike.common.net.Tls;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.master.Master;
import dev.turnpike.master.MasterConfig;
import dev.turnpike.master.jobs.Quotas;
import dev.turnpike.master.schedule.SchedulerConfig;
import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.Job;
import dev.turnpike.v1.JobSummary;
import dev.turnpike.v1.SubmitJobRequest;
import dev.turnpike.worker.TaskRunner;
import dev.turnpike.worker.Worker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * The training run for the launcher's class-data sharing (CDS) archive. It solves a small job
 * locally and through a master on loopback, to load the classes that real commands need.
 */
final class CdsTrainingRun {
  private CdsTrainingRun() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createTempDirectory("turnpike");
    try {
      String model = ModelSource.builtInNames().get(0);
      Main.execute(
          "run", model, "--evaluations", "3000", "--out", folder.resolve("out").toString());
      Main.execute(
          "eval",
          folder.resolve("out/job.yaml").toString(),
          "--from",
          folder.resolve("out/result.json").toString(),
          "--json");
      throughMaster(Job.of(ModelSource.builtIn(model)).evaluations(100).build(), folder);
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
    System.exit(Exit.SOLVED);
  }

  private static void throughMaster(Job job, Path folder) {
    AccessToken token = new AccessToken(UUID.randomUUID().toString(), "the training run");
    MasterConfig config =
        MasterConfig.local(0, folder, token, Tls.NONE, SchedulerConfig.DEFAULT, Quotas.of(1, 1));
    try (Master master = Master.start(config);
        TaskRunner runner = new TaskRunner("training", 1, Map.of())) {
      Connection connection =
          new Connection(
              new Address(Address.LOOPBACK, master.port()), Tls.NONE, () -> Optional.of(token));
      Worker worker = new Worker(connection, runner, tally -> {});
      Threads.start("worker", worker::run);
      try (MasterClient client = new MasterClient(connection)) {
        JobSummary queued =
            client.call(
                stub ->
                    stub.submitJob(
                        SubmitJobRequest.newBuilder().setJob(Specs.encode(job)).build()));
        client.result(client.follow(queued, update -> {}).getId());
      }
      worker.drain(0);
    }
  }
}
