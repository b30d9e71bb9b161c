package dev.turnpike.cli;

import static dev.turnpike.cli.Cluster.bits;
import static dev.turnpike.cli.ServiceTest.assertRefused;
import static dev.turnpike.cli.remote.MasterClient.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.turnpike.cli.remote.MasterClient;
import dev.turnpike.common.net.AccessToken;
import dev.turnpike.common.net.Tls;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.master.jobs.Quotas;
import dev.turnpike.model.DataFile;
import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Solver;
import dev.turnpike.solver.Status;
import dev.turnpike.v1.ContinueJobRequest;
import dev.turnpike.v1.DeleteJobsRequest;
import dev.turnpike.v1.JobStatus;
import dev.turnpike.v1.Role;
import io.grpc.Status.Code;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** One master with several users. The benchmark {@code sharing} has the times. */
@Timeout(180)
class SharingTest {
  @TempDir Path folder;

  private static Job.Builder dice() {
    return Job.of(ModelSource.builtIn("dice-1994"));
  }

  private static Job.Builder endless() {
    return dice().method("de").option("variant", "de2").option("tolerance", "0");
  }

  private static Job.Builder sweep(Job.Builder job, int runs) {
    return job.sweep("theta3", IntStream.range(0, runs).mapToObj(k -> k * 1e-5).toList());
  }

  private static boolean runs(Cluster cluster, String id) {
    return cluster.summary(id).getStatus() == JobStatus.JOB_STATUS_RUNNING;
  }

  @Test
  void aSmallJobEndsBesideSweepsThatNeverWouldAndCancellingThemStartsNothing() {
    try (Cluster cluster = new Cluster(folder, Tls.NONE, new Quotas(100, 8, 64 << 20))) {
      cluster.addWorker(2);
      AccessToken ann = cluster.addToken("ann", Role.ROLE_USER);
      List<String> sweeps =
          Stream.generate(() -> cluster.submit(ann, 0, sweep(endless(), 1000))).limit(4).toList();
      Await.until(
          "all run",
          () -> sweeps.stream().allMatch(id -> cluster.summary(id).getEvaluations() > 0));
      for (AccessToken owner : List.of(ann, cluster.addToken("bob", Role.ROLE_USER))) {
        assertThat(bits(cluster.result(cluster.submit(owner, 0, dice()))))
            .isEqualTo(bits(Solver.solve(dice().build())));
      }
      sweeps.forEach(id -> cluster.stub().cancelJob(request(id)));
      assertThat(cluster.result(sweeps.get(0)).runs())
          .hasSize(1000)
          .allMatch(run -> run.result().status() == Status.CANCELLED)
          .filteredOn(run -> !run.result().details().isEmpty())
          .hasSizeLessThan(5);
    }
  }

  @Test
  void aSweepThatWasCancelledBeforeItBeganCanBeContinued() {
    try (Cluster cluster = new Cluster(folder)) {
      String id = cluster.submit(sweep(dice(), 3));
      cluster.stub().cancelJob(request(id));
      cluster.addWorker(1);
      assertThat(
              bits(
                  cluster.result(
                      cluster
                          .stub()
                          .continueJob(ContinueJobRequest.newBuilder().setId(id).build())
                          .getId())))
          .isEqualTo(bits(Solver.solve(sweep(dice(), 3).build())));
    }
  }

  @Test
  void longJobsMakeWayKeepTheirBitsAndRepeatNoCall() throws IOException {
    try (Cluster cluster = new Cluster(folder, Tls.NONE, Quotas.of(100, 1))) {
      Path calls = folder.resolve("calls");
      cluster.addWorker(2, Simulator.command("noisy", "millis=50", "log=" + calls));
      Job.Builder simulation =
          Job.of(new ModelSource("sim", Simulator.MODEL))
              .method("de")
              .option("population", "10")
              .evaluations(120);
      String slow = cluster.submit(simulation);
      Await.until("it runs", () -> runs(cluster, slow));
      String low = cluster.submit(Cluster.TOKEN, -1, dice());
      assertThat(cluster.summary(low).getMessage())
          .contains("waiting for its turn", "--max-running");
      String high = cluster.submit(Cluster.TOKEN, 1, endless());
      Await.until(
          "the first has made way",
          () ->
              runs(cluster, high)
                  && cluster.summary(slow).getMessage().contains("waiting for its turn"));
      assertThat(
              cluster
                  .result(cluster.submit(cluster.addToken("bob", Role.ROLE_USER), 0, dice()))
                  .status())
          .isEqualTo(Status.SUCCEEDED);
      assertThat(cluster.summary(low).getEvaluations()).isZero();
      cluster.stub().cancelJob(request(high));
      String interrupted = bits(cluster.result(slow));
      assertThat(Files.readAllLines(calls)).hasSize(120).doesNotHaveDuplicates();
      assertThat(cluster.result(low).status()).isEqualTo(Status.SUCCEEDED);
      assertThat(interrupted).isEqualTo(bits(cluster.result(cluster.submit(simulation))));
    }
  }

  @Test
  void aRunningJobShowsItsFinishedRunsOrItsBestAndItsWholeHistory() {
    try (Cluster cluster = new Cluster(folder);
        MasterClient client = new MasterClient(cluster.connection(Tls.NONE, Cluster.TOKEN))) {
      String id = cluster.submit(sweep(dice(), 1000));
      assertThat(client.resultSoFar(id)).isEmpty();
      cluster.addWorker(1);
      Await.until(
          "some runs are done",
          () -> cluster.summary(id).getMessage().matches("([2-9]|\\d\\d+) of .*"));
      Result early = client.resultSoFar(id).orElseThrow().result();
      assertThat(early.status()).isEqualTo(Status.RUNNING);
      assertThat(early.runs())
          .hasSizeBetween(2, 999)
          .allMatch(run -> run.result().status() == Status.SUCCEEDED);
      assertThat(bits(early.runs().get(0).result()))
          .isEqualTo(
              bits(
                  Solver.solve(
                      dice().set("theta3", early.runs().get(0).set().get("theta3")).build())));
      cluster.stub().cancelJob(request(id));

      Job.Builder job = endless().evaluations(2_000_000);
      String single = cluster.submit(job);
      Await.until("it is under way", () -> cluster.summary(single).getEvaluations() > 0);
      assertThat(cluster.route(Cluster.TOKEN, "GET jobs/" + single + "/history", "").body())
          .containsPattern("\"x\": ?\\d{1,3}\\b");
      assertThat(client.resultSoFar(single).orElseThrow().result().objective())
          .isBetween(2e4, 26404.0);
      assertThat(bits(cluster.result(single))).isEqualTo(bits(Solver.solve(job.build())));
    }
  }

  @Test
  void dataAreStoredOnceAndDeletingGivesTheRoomBack() throws IOException {
    Random random = new Random(1);
    String data =
        "y\n" + random.doubles(50_000).mapToObj(y -> y + "\n").collect(Collectors.joining());
    Job.Builder job =
        Job.of(
            new ModelSource("fit", "data \"d.csv\"\nvariable m in [0, 1]\nminimize sum((y - m)^2)")
                .withData(new DataFile("d.csv", data)));
    Path file = folder.resolve("turnpike.db");
    try (Cluster cluster = new Cluster(folder)) {
      List<String> ids =
          IntStream.range(0, 5).mapToObj(seed -> cluster.submit(job.seed(seed))).toList();
      cluster.restartMaster();
      assertThat(Files.size(file)).isBetween(data.length() / 3L, (long) data.length());
      assertRefused(
          () -> cluster.stub().deleteJobs(DeleteJobsRequest.newBuilder().addAllIds(ids).build()),
          Code.FAILED_PRECONDITION,
          "cancel it first");
      ids.forEach(id -> cluster.stub().cancelJob(request(id)));
      cluster
          .stub()
          .deleteJobs(DeleteJobsRequest.newBuilder().addAllIds(ids.subList(0, 4)).build());
      assertRefused(() -> cluster.stub().getJob(request("1")), Code.NOT_FOUND, "no job");
      assertThat(cluster.stub().getJobSpec(request("5"))).isEqualTo(Specs.encode(job.build()));
      assertThat(cluster.route(Cluster.TOKEN, "POST jobs/5/delete", "{}").statusCode())
          .isEqualTo(200);
      assertThat(Files.size(file) + Files.size(folder.resolve("turnpike.db-wal")))
          .isLessThan(100_000);
      assertThat(cluster.submit(dice())).isEqualTo("6");
    }
  }
}
