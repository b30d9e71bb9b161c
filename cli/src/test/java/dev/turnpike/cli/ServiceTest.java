package dev.turnpike.cli;

import static dev.turnpike.cli.Cluster.bits;
import static dev.turnpike.cli.remote.MasterClient.request;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.turnpike.common.net.Tls;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.master.jobs.Quotas;
import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.Comparison;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Placement;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Solver;
import dev.turnpike.solver.Status;
import dev.turnpike.v1.ContinueJobRequest;
import dev.turnpike.v1.JobServiceGrpc.JobServiceBlockingStub;
import dev.turnpike.v1.JobStatus;
import dev.turnpike.v1.JobSummary;
import dev.turnpike.v1.ListJobsRequest;
import dev.turnpike.v1.ListJobsResponse;
import dev.turnpike.v1.ListWorkersRequest;
import dev.turnpike.v1.StopRules;
import dev.turnpike.v1.SubmitJobRequest;
import dev.turnpike.worker.Worker;
import io.grpc.Status.Code;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

@Timeout(180)
class ServiceTest {
  @TempDir Path folder;
  private Cluster cluster;
  private JobServiceBlockingStub stub;

  @BeforeEach
  void start() {
    cluster = new Cluster(folder, Tls.NONE, new Quotas(20, 8, 200 << 20));
    stub = cluster.stub();
  }

  @AfterEach
  void stop() {
    cluster.close();
  }

  private static Job.Builder evolution() {
    return Job.of(ModelSource.builtIn("dice-1994")).method("de").option("population", "50");
  }

  private static Job.Builder endless() {
    return Job.of(ModelSource.builtIn("dice-1994"))
        .method("de")
        .option("variant", "de2")
        .option("tolerance", "0");
  }

  private static Job.Builder simulation() {
    return Job.of(new ModelSource("sim", Simulator.MODEL)).method("de").option("population", "20");
  }

  private static SubmitJobRequest submission(Job.Builder job, String key) {
    return SubmitJobRequest.newBuilder()
        .setJob(Specs.encode(job.build()))
        .setIdempotencyKey(key)
        .build();
  }

  static void assertRefused(Runnable call, Code code, String message) {
    StatusRuntimeException error = catchThrowableOfType(StatusRuntimeException.class, call::run);
    assertThat(error).hasMessageContaining(message);
    assertThat(error.getStatus().getCode()).isEqualTo(code);
  }

  @Test
  void jobsSideBySideGiveTheLibrarysBitsUnderEveryPlacement() {
    cluster.addWorker(1);
    cluster.addWorker(2);
    for (Job.Builder job :
        List.of(
            Job.of(ModelSource.builtIn("dice-1994")),
            evolution().islands(3).option("migration", "10").evaluations(9000))) {
      List<String> ids =
          Stream.of(Placement.values())
              .map(placement -> cluster.submit(job.placement(placement)))
              .toList();
      String expected = bits(Solver.solve(job.build()));
      ids.forEach(id -> assertThat(bits(cluster.result(id))).isEqualTo(expected));
    }
    assertThat(stub.listWorkers(ListWorkersRequest.getDefaultInstance()).getWorkersList())
        .hasSize(2)
        .allMatch(worker -> worker.getEvaluations() > 0);
  }

  @Test
  @EnabledIfEnvironmentVariable(named = "TURNPIKE_TEST_SLOW", matches = "true")
  void branchAndBoundSwitchesAndRefinedGridsGiveTheLibrarysBitsOnWorkers() throws IOException {
    cluster.addWorker(1);
    cluster.addWorker(1);
    for (String name : List.of("fixed-charge", "g17", "coarse-step", "poor-start")) {
      Job.Builder job =
          Job.of(
              new ModelSource(
                  name,
                  Files.readString(
                      Path.of("../solver/src/test/resources/models", name + ".model"))));
      String expected = bits(Solver.solve(job.build()));
      for (Placement placement :
          name.equals("poor-start")
              ? List.of(Placement.SEARCH)
              : List.of(Placement.SEARCH, Placement.TRIALS)) {
        assertThat(bits(cluster.result(cluster.submit(job.placement(placement)))))
            .as(name + " as " + placement)
            .isEqualTo(expected);
      }
    }
  }

  @Test
  void anEquilibriumGoesToTwoWorkersAsTrialsAndGivesTheLibrarysBits() {
    cluster.addWorker(1);
    cluster.addWorker(1);
    Job.Builder pair =
        Job.of(ModelSource.builtIn("lucas")).method("equilibrium").option("generations", "300");
    assertThat(bits(cluster.result(cluster.submit(pair))))
        .isEqualTo(bits(Solver.solve(pair.build())));
    assertThat(stub.listWorkers(ListWorkersRequest.getDefaultInstance()).getWorkersList())
        .allMatch(worker -> worker.getFinishedTasks() > 100);
    Job.Builder auto = Job.of(ModelSource.builtIn("lucas"));
    assertThat(bits(cluster.result(cluster.submit(auto))))
        .isEqualTo(bits(Solver.solve(auto.build())));
  }

  @Test
  void aNoisyProgramGivesTheSameHistoryOnOneTwoAndSevenWorkersWithRandomDelays() {
    Set<String> results = new HashSet<>();
    int workers = 0;
    for (int wanted : new int[] {1, 2, 7}) {
      for (; workers < wanted; workers++) {
        cluster.addWorker(1, Simulator.command("noisy", "jitter"));
      }
      results.add(bits(cluster.result(cluster.submit(simulation().evaluations(200)))));
    }
    results.add(
        bits(
            cluster.result(
                cluster.submit(simulation().evaluations(200).placement(Placement.SEARCH)))));
    assertThat(results).hasSize(1);
  }

  @Test
  void aVerySlowWorkersTasksAreDuplicatedWithTheSameResult() {
    cluster.addWorker(1, Simulator.command("noisy", "millis=2"));
    String alone = bits(cluster.result(cluster.submit(simulation().evaluations(100))));
    cluster.addWorker(1, Simulator.command("noisy", "millis=600000"));
    assertThat(bits(cluster.result(cluster.submit(simulation().evaluations(100)))))
        .isEqualTo(alone);
    assertThat(
            Cluster.metric(
                cluster.get("/metrics").body(), "turnpike_requeues_total{reason=\"straggler\"}"))
        .isPositive();
  }

  @Test
  void aJobWaitsForAWorkerThatOffersItsProgramAndSaysSo() {
    String id = cluster.submit(simulation().evaluations(400));
    cluster.addWorker(1);
    assertThat(cluster.result(cluster.submit(evolution().evaluations(100))).status())
        .isEqualTo(Status.SUCCEEDED);
    assertThat(cluster.summary(id).getMessage()).contains("offers the program 'simulator'");

    Worker first = cluster.addWorker(1, Simulator.command("millis=5"));
    Await.until("the job is under way", () -> cluster.summary(id).getEvaluations() > 20);
    first.drain(0);
    Await.until(
        "the job says that it waits",
        () -> cluster.summary(id).getMessage().contains("waiting for a worker"));
    cluster.addWorker(2, Simulator.command());
    Result result = cluster.result(id);
    assertThat(result.failures()).isZero();
    assertThat(bits(result))
        .isEqualTo(bits(cluster.result(cluster.submit(simulation().evaluations(400)))));
  }

  @Test
  void aSweepSurvivesARestartAndEachRunEqualsTheSameJobAlone() {
    cluster.addWorker(1);
    cluster.addWorker(1);
    String id =
        cluster.submit(
            evolution().evaluations(150_000).sweep("horizon", List.of(3.0, 0.5, 40.0, 47.0)));
    Await.until(
        "some runs are done",
        () ->
            cluster.summary(id).getMessage().matches("[23] of 4 runs done")
                || cluster.summary(id).getSeconds() > 1);
    cluster.restartMaster();
    Result sweep = cluster.result(id);
    assertThat(sweep.status()).isEqualTo(Status.SUCCEEDED);
    assertThat(sweep.runs().get(1).result().message()).contains("the number of periods is 0.5");
    for (int run : new int[] {0, 2, 3}) {
      Job alone =
          evolution()
              .evaluations(150_000)
              .set("horizon", sweep.runs().get(run).set().get("horizon"))
              .build();
      assertThat(bits(sweep.runs().get(run).result())).isEqualTo(bits(Solver.solve(alone)));
    }
  }

  @Test
  void aGridIsSplitAmongWorkersWithTheLibrarysBits() throws IOException {
    cluster.addWorker(1);
    cluster.addWorker(1);
    Job.Builder job =
        Job.of(
                new ModelSource(
                    "m", Files.readString(Path.of("../examples/feedback/2-van-der-pol.model"))))
            .method("accelerated-policy-iteration")
            .option("nodes", "121");
    assertThat(bits(cluster.result(cluster.submit(job))))
        .isEqualTo(bits(Solver.solve(job.build())));
    assertThat(stub.listWorkers(ListWorkersRequest.getDefaultInstance()).getWorkersList())
        .allMatch(worker -> worker.getFinishedTasks() > 10);
  }

  @Test
  void everyOtherMethodGivesTheLibrarysBitsOnWorkers() {
    cluster.addWorker(2);
    Job.Builder judge = Job.of(ModelSource.builtIn("judge")).evaluations(1500);
    Stream<Job> searches =
        Stream.of(
                "auto",
                "annealing",
                "cmaes",
                "icrs",
                "luus-jaakola",
                "direct",
                "mcs",
                "global",
                "multistart")
            .map(method -> judge.method(method).build());
    Job reduced =
        Job.of(ModelSource.builtIn("climate-economy")).set("layers", 3).method("srsp").build();
    Stream.concat(searches, Stream.of(reduced))
        .forEach(
            job -> {
              String expected = bits(Solver.solve(job));
              for (Placement placement : List.of(Placement.TRIALS, Placement.SEARCH)) {
                assertThat(
                        bits(cluster.result(cluster.submit(job.toBuilder().placement(placement)))))
                    .as(job.method())
                    .isEqualTo(expected);
              }
            });
  }

  @Test
  void aComparisonOnAMasterHasTheLibrarysRuns() {
    cluster.addWorker(2);
    Job.Builder job =
        Job.of(ModelSource.builtIn("judge")).compare(new Comparison(List.of("de", "mcs"), 3, 1e-6));
    UnaryOperator<String> untimed = bits -> bits.replaceAll("\"seconds\":[^,}]*", "");
    assertThat(untimed.apply(bits(cluster.result(cluster.submit(job)))))
        .contains("success_rate")
        .isEqualTo(untimed.apply(bits(Solver.solve(job.build()))));
  }

  @Test
  void aKeyMakesASubmissionIdempotentAcrossRestarts() {
    String id = stub.submitJob(submission(evolution(), "k")).getId();
    cluster.restartMaster();
    JobServiceBlockingStub again = cluster.stub();
    assertThat(again.submitJob(submission(evolution(), "k")).getId()).isEqualTo(id);
    assertRefused(
        () -> again.submitJob(submission(evolution().seed(2), "k")),
        Code.ALREADY_EXISTS,
        "job " + id);
    assertThat(again.submitJob(submission(evolution(), "")).getId()).isNotEqualTo(id);
  }

  @Test
  void pagesListEveryJobOnceAndAFullQueueRefusesMore() {
    List<String> ids =
        IntStream.range(0, 20).mapToObj(seed -> cluster.submit(evolution().seed(seed))).toList();
    assertRefused(
        () -> stub.submitJob(submission(evolution(), "")),
        Code.RESOURCE_EXHAUSTED,
        "queue is full");
    List<String> listed = new ArrayList<>();
    String token = "";
    do {
      ListJobsResponse page =
          stub.listJobs(ListJobsRequest.newBuilder().setPageSize(7).setPageToken(token).build());
      assertThat(page.getJobsCount()).isBetween(6, 7);
      page.getJobsList().forEach(job -> listed.add(0, job.getId()));
      token = page.getNextPageToken();
    } while (!token.isEmpty());
    assertThat(listed).isEqualTo(ids);
  }

  @Test
  void aWrongOrOversizeJobIsRefusedInPlainWords() {
    assertRefused(
        () -> stub.submitJob(submission(Job.of(new ModelSource("m", "minimize y")), "")),
        Code.INVALID_ARGUMENT,
        "m:1:10: unknown name 'y'");
    assertRefused(
        () -> stub.submitJob(submission(Job.of(new ModelSource("m", " ".repeat(65 << 20))), "")),
        Code.INVALID_ARGUMENT,
        "limit of 64 MiB");
    assertRefused(
        () -> stub.submitJob(submission(evolution().option("population", "40000"), "")),
        Code.RESOURCE_EXHAUSTED,
        "MiB for jobs");
    assertRefused(() -> stub.getJob(request("999")), Code.NOT_FOUND, "no job '999'");
  }

  @Test
  void aBatchOfEightMegabytesIsSplit() {
    cluster.addWorker(1);
    Job.Builder job =
        Job.of(new ModelSource("wide", "periods 1000\ncontrol u in [0, 1]\nminimize sum(u^2)"))
            .method("de")
            .option("population", "1000")
            .evaluations(2000)
            .placement(Placement.TRIALS);
    assertThat(bits(cluster.result(cluster.submit(job))))
        .isEqualTo(bits(Solver.solve(job.build())));
  }

  @Test
  void aResultBeyondGrpcsUsualLimitArrivesInPieces() {
    cluster.addWorker(1);
    String id =
        cluster.submit(
            Job.of(new ModelSource("long", "periods 400000\ny = sqrt(t + 0.1)\nminimize sum(y)")));
    assertThat(cluster.result(id).best().orElseThrow().quantity("y").values()).hasSize(400_000);
    List<Integer> sizes = new ArrayList<>();
    stub.getResult(request(id)).forEachRemaining(chunk -> sizes.add(chunk.getSerializedSize()));
    assertThat(sizes).hasSizeGreaterThan(4).allMatch(size -> size < 4 << 20);
  }

  @Test
  void aWatcherSeesProgressAndACancelledJobKeepsItsBest() {
    String neverStarted = cluster.submit(endless());
    assertThat(stub.cancelJob(request(neverStarted)).getStatus())
        .isEqualTo(JobStatus.JOB_STATUS_CANCELLED);
    assertThat(cluster.result(neverStarted).best()).isEmpty();

    cluster.addWorker(1);
    String id = cluster.submit(endless());
    assertRefused(() -> stub.getResult(request(id)).next(), Code.FAILED_PRECONDITION, "is still");
    List<JobSummary> seen = new ArrayList<>();
    stub.watchJob(request(id))
        .forEachRemaining(
            update -> {
              seen.add(update);
              if (seen.stream().map(JobSummary::getEvaluations).distinct().count() >= 3) {
                stub.cancelJob(request(id));
              }
            });
    JobSummary last = seen.get(seen.size() - 1);
    assertThat(last.getStatus()).isEqualTo(JobStatus.JOB_STATUS_CANCELLED);
    assertThat(cluster.result(id).objective()).isEqualTo(last.getObjective());
  }

  @Test
  void twentyGenerationsContinuedByTwentyEqualForty() {
    cluster.addWorker(1);
    String first = cluster.submit(evolution().evaluations(1000));
    Result before = cluster.result(first);
    ContinueJobRequest.Builder more =
        ContinueJobRequest.newBuilder()
            .setId(first)
            .setStop(StopRules.newBuilder().setEvaluations(2000));
    assertThat(bits(cluster.result(stub.continueJob(more.build()).getId())))
        .isEqualTo(bits(Solver.solve(evolution().evaluations(2000).build())));
    assertThat(bits(cluster.result(first))).isEqualTo(bits(before));

    String converged =
        cluster.submit(Job.of(new ModelSource("m", "variable x in [0, 1]\nminimize x")));
    assertThat(cluster.result(converged).stop()).isEqualTo("converged");
    assertRefused(
        () -> stub.continueJob(more.setId(converged).build()),
        Code.FAILED_PRECONDITION,
        "its own rule");
  }

  @Test
  void aMasterThatIsStoppedResumesWithinItsBudgetAndItsWorkersReturn() throws IOException {
    Path log = folder.resolve("calls");
    cluster.addWorker(1, Simulator.command("noisy", "millis=10", "log=" + log));
    String id = cluster.submit(simulation().evaluations(100));
    Await.until("half is spent", () -> cluster.summary(id).getEvaluations() >= 50);
    cluster.restartMaster();
    Result resumed = cluster.result(id);
    assertThat(resumed.evaluations()).isEqualTo(100);
    assertThat(Files.readAllLines(log)).hasSize(100);
    assertThat(bits(resumed))
        .isEqualTo(bits(cluster.result(cluster.submit(simulation().evaluations(100)))));
  }

  @Test
  void thirtyTwoWorkersAndTenPollersDoNotDisturbAJob() {
    IntStream.range(0, 32).forEach(i -> cluster.addWorker(1));
    Job.Builder job = evolution().islands(32).option("migration", "2").evaluations(32_000);
    String id = cluster.submit(job);
    ExecutorService pollers = Executors.newFixedThreadPool(10);
    List<CompletableFuture<Void>> polls =
        Stream.generate(
                () ->
                    CompletableFuture.runAsync(
                        () ->
                            Await.until(
                                "the job ends",
                                () ->
                                    !stub.listJobs(ListJobsRequest.getDefaultInstance())
                                        .getJobs(0)
                                        .getStop()
                                        .isEmpty()),
                        pollers))
            .limit(10)
            .toList();
    polls.forEach(CompletableFuture::join);
    pollers.shutdown();
    assertThat(bits(cluster.result(id))).isEqualTo(bits(Solver.solve(job.build())));
  }

  @Test
  void metricsCountTheWorkAndTheirLabelsAreBounded() {
    cluster.addWorker(1);
    Job.Builder job =
        Job.of(new ModelSource("unique-name", "variable x in [-1, 1]\nminimize sqrt(x)"))
            .method("de")
            .evaluations(500)
            .placement(Placement.TRIALS);
    Result result = cluster.result(cluster.submit(job));
    String scrape = cluster.get("/metrics").body();
    assertThat(Cluster.metric(scrape, "turnpike_evaluations_total{outcome=\"failed\"}"))
        .isPositive()
        .isEqualTo((double) result.failures());
    assertThat(Cluster.metric(scrape, "turnpike_evaluations_total{outcome=\"ok\"}"))
        .isEqualTo((double) (500 - result.failures()));
    assertThat(Cluster.metric(scrape, "turnpike_jobs{state=\"succeeded\"}")).isEqualTo(1);
    assertThat(Cluster.metric(scrape, "turnpike_workers")).isEqualTo(1);
    for (String histogram : List.of("evaluation", "queue_wait", "round_trip", "generation")) {
      assertThat(
              Cluster.metric(scrape, "turnpike_" + histogram + "_seconds_bucket{le=\"14400.0\"}"))
          .isPositive();
      assertThat(scrape).contains("turnpike_" + histogram + "_seconds_bucket{le=\"1.0E-6\"}");
    }
    assertThat(scrape).doesNotContain("unique-name", "worker-");
    assertThat(cluster.get("/healthz").statusCode()).isEqualTo(200);
    assertThat(cluster.get("/readyz").statusCode()).isEqualTo(200);
  }
}
