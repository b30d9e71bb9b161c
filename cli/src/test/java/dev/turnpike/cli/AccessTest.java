package dev.turnpike.cli;

import static dev.turnpike.cli.ServiceTest.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.turnpike.cli.remote.MasterClient;
import dev.turnpike.common.Threads;
import dev.turnpike.common.net.AccessToken;
import dev.turnpike.common.net.Tls;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.Job;
import dev.turnpike.v1.ContinueJobRequest;
import dev.turnpike.v1.DeleteJobsRequest;
import dev.turnpike.v1.JobSummary;
import dev.turnpike.v1.ListJobsRequest;
import dev.turnpike.v1.ListWorkersRequest;
import dev.turnpike.v1.RemoveTokenRequest;
import dev.turnpike.v1.Role;
import dev.turnpike.v1.StopRules;
import dev.turnpike.v1.SubmitJobRequest;
import dev.turnpike.worker.TaskRunner;
import dev.turnpike.worker.Worker;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Status.Code;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCalls;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class AccessTest {
  /**
   * Each call and route, and who is let in: anyone, the job's owner, another user, a worker, an
   * admin.
   */
  private static final String TABLE =
      """
      grpc.health.v1.Health/Check                                   | anyone owner other worker admin
      grpc.health.v1.Health/Watch                                   | anyone owner other worker admin
      grpc.reflection.v1.ServerReflection/ServerReflectionInfo      | owner other admin
      grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo | owner other admin
      turnpike.v1.JobService/SubmitJob      | owner other admin
      turnpike.v1.JobService/ListJobs       | owner other admin
      turnpike.v1.JobService/ListWorkers    | owner other admin
      turnpike.v1.JobService/GetJob         | owner admin
      turnpike.v1.JobService/GetJobSpec     | owner admin
      turnpike.v1.JobService/WatchJob       | owner admin
      turnpike.v1.JobService/GetResult      | owner admin
      turnpike.v1.JobService/GetResultSoFar | owner admin
      turnpike.v1.JobService/GetEvaluations | owner admin
      turnpike.v1.JobService/CancelJob      | owner admin
      turnpike.v1.JobService/ContinueJob    | owner admin
      turnpike.v1.JobService/DeleteJobs     | owner admin
      turnpike.v1.WorkerService/Work        | worker admin
      turnpike.v1.TokenService/AddToken     | admin
      turnpike.v1.TokenService/ListTokens   | admin
      turnpike.v1.TokenService/RemoveToken  | admin
      GET me                 | owner other admin
      GET jobs               | owner other admin
      GET jobs-before/*      | owner other admin
      GET workers            | owner other admin
      GET catalog            | owner other admin
      POST check             | owner other admin
      POST jobs              | owner other admin
      POST submissions       | owner other admin
      GET jobs/*             | owner admin
      GET jobs/*/history     | owner admin
      GET jobs/*/result.json | owner admin
      GET jobs/*/report      | owner admin
      GET jobs/*/report.html | owner admin
      POST jobs/*/cancel     | owner admin
      POST jobs/*/delete     | owner admin
      """;

  private static final Job.Builder JOB =
      Job.of(new ModelSource("m", "variable x in [0, 1]\nminimize x")).method("de").evaluations(20);

  private static final MethodDescriptor.Marshaller<byte[]> BYTES =
      new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(byte[] bytes) {
          return new ByteArrayInputStream(bytes);
        }

        @Override
        public byte[] parse(InputStream stream) {
          return new byte[0];
        }
      };

  @TempDir Path folder;
  private Cluster cluster;
  private AccessToken ann;
  private AccessToken bob;

  @BeforeEach
  void start() {
    cluster = new Cluster(folder);
    ann = cluster.addToken("ann", Role.ROLE_USER);
    bob = cluster.addToken("bob", Role.ROLE_USER);
  }

  @AfterEach
  void stop() {
    cluster.close();
  }

  private String endedJob(AccessToken owner) {
    String id = cluster.submit(owner, 0, JOB);
    cluster.result(id);
    return id;
  }

  @Test
  void everyCallAndRouteLetsInThoseOfTheTableAndNoOthers() {
    Map<String, List<String>> table =
        TABLE
            .lines()
            .map(line -> line.split("\\|", 2))
            .collect(
                Collectors.toMap(
                    row -> row[0].strip(), row -> List.of(row[1].strip().split(" ", -1))));
    assertThat(cluster.master().calls()).containsExactlyInAnyOrderElementsOf(table.keySet());
    cluster.addWorker(1);
    Map<String, AccessToken> callers =
        new HashMap<>(
            Map.of(
                "owner",
                ann,
                "other",
                bob,
                "worker",
                cluster.addToken("node", Role.ROLE_WORKER),
                "admin",
                cluster.addToken("root", Role.ROLE_ADMIN),
                "admin, by the master's own token",
                Cluster.TOKEN,
                "anyone, by a guess",
                new AccessToken("guess", "a guess")));
    callers.put("anyone", null);
    String shared = endedJob(ann);
    callers.forEach(
        (caller, token) -> {
          ManagedChannel channel = cluster.channel(Tls.NONE, token);
          table.forEach(
              (call, admitted) -> {
                String id =
                    call.toLowerCase(Locale.ROOT).contains("delete") ? endedJob(ann) : shared;
                String expected =
                    admitted.contains(caller.replaceFirst(",.*", ""))
                        ? "admitted"
                        : caller.startsWith("anyone") ? "unknown" : "denied";
                assertThat(
                        call.contains(" ")
                            ? overHttp(token, call, id)
                            : overGrpc(channel, call, id))
                    .as("%s as %s", call, caller)
                    .isEqualTo(expected);
                if (!expected.equals("admitted")) {
                  assertThat(cluster.summary(id).getOwner()).isEqualTo("ann");
                }
              });
        });
  }

  private String overHttp(AccessToken token, String route, String id) {
    return switch (cluster.route(token, route.replace("*", id), "{}").statusCode()) {
      case 401 -> "unknown";
      case 403 -> "denied";
      case 200, 400 -> "admitted";
      default -> "a fault";
    };
  }

  /** Every request that names a job does so in its first field. */
  private static String overGrpc(ManagedChannel channel, String call, String id) {
    MethodDescriptor<byte[], byte[]> method =
        MethodDescriptor.newBuilder(BYTES, BYTES)
            .setType(MethodDescriptor.MethodType.SERVER_STREAMING)
            .setFullMethodName(call)
            .build();
    byte[] request =
        call.matches(".*JobService/(?!Submit|List).*")
            ? MasterClient.request(id).toByteArray()
            : new byte[0];
    try {
      var unused =
          ClientCalls.blockingServerStreamingCall(channel, method, CallOptions.DEFAULT, request)
              .hasNext();
      return "admitted";
    } catch (StatusRuntimeException e) {
      return switch (e.getStatus().getCode()) {
        case UNAUTHENTICATED -> "unknown";
        case PERMISSION_DENIED -> "denied";
        case UNKNOWN, INTERNAL -> "a fault";
        default -> "admitted";
      };
    }
  }

  @Test
  void anothersJobShowsOnlyInTheListWhateverItsIdLooksLike() {
    cluster.addWorker(1);
    String hers = endedJob(ann);
    String his = endedJob(bob);
    assertThat(cluster.stub(bob).listJobs(ListJobsRequest.getDefaultInstance()).getJobsList())
        .extracting(job -> job.getOwner() + " " + job.getRestricted() + " " + job.hasObjective())
        .containsExactly("bob false true", "ann true false");
    assertRefused(
        () -> cluster.stub(bob).getJobSpec(MasterClient.request("00" + hers)),
        Code.PERMISSION_DENIED,
        "belongs to 'ann'");
    assertRefused(
        () ->
            cluster
                .stub(bob)
                .deleteJobs(DeleteJobsRequest.newBuilder().addIds(his).addIds(hers).build()),
        Code.PERMISSION_DENIED,
        "belongs to 'ann'");
    assertThat(
            cluster
                .stub(bob)
                .deleteJobs(DeleteJobsRequest.newBuilder().setOlderThanSeconds(3600).build())
                .getIdsList())
        .isEmpty();
    assertThat(
            cluster
                .stub(bob)
                .deleteJobs(DeleteJobsRequest.newBuilder().setOlderThanSeconds(0).build())
                .getIdsList())
        .containsExactly(his);
    assertThat(
            cluster
                .stub()
                .continueJob(
                    ContinueJobRequest.newBuilder()
                        .setId(hers)
                        .setStop(StopRules.newBuilder().setEvaluations(40))
                        .build())
                .getOwner())
        .isEqualTo("ann");
  }

  @Test
  void eachOwnerHasKeysOfTheirOwn() {
    SubmitJobRequest request =
        SubmitJobRequest.newBuilder()
            .setJob(Specs.encode(JOB.build()))
            .setIdempotencyKey("k")
            .build();
    assertThat(
            Stream.of(ann, bob, Cluster.TOKEN, ann)
                .map(token -> cluster.stub(token).submitJob(request).getId()))
        .containsExactly("1", "2", "3", "1");
  }

  @Test
  void tokensAreStoredHashedOutliveTheMasterAndEndTheirStreamsWhenRemoved() throws IOException {
    AccessToken node = cluster.addToken("node", Role.ROLE_WORKER);
    assertRefused(() -> cluster.addToken("Ann", Role.ROLE_ADMIN), Code.ALREADY_EXISTS, "already");
    assertRefused(() -> cluster.addToken("admin", Role.ROLE_USER), Code.ALREADY_EXISTS, "already");
    assertRefused(() -> cluster.addToken("a\nb", Role.ROLE_USER), Code.INVALID_ARGUMENT, "name");
    cluster.restartMaster();
    assertThat(
            new String(
                Files.readAllBytes(folder.resolve("turnpike.db")), StandardCharsets.ISO_8859_1))
        .contains(AccessToken.hash(ann.header()))
        .doesNotContain(ann.header().replace("Bearer ", ""));

    String id = cluster.submit(ann, 0, Job.of(new ModelSource("sim", Simulator.MODEL)));
    Iterator<JobSummary> watch = cluster.stub(ann).watchJob(MasterClient.request(id));
    assertThat(watch.next().getId()).isEqualTo(id);
    try (TaskRunner runner = new TaskRunner("node", 1, Map.of())) {
      assertThatThrownBy(new Worker(cluster.connection(Tls.NONE, ann), runner, tally -> {})::run)
          .hasMessageContaining("needs the role worker");
      Worker worker = new Worker(cluster.connection(Tls.NONE, node), runner, tally -> {});
      CompletableFuture<Void> working =
          CompletableFuture.runAsync(worker::run, task -> Threads.start("worker", task));
      Await.until("the worker is ready", worker::isReady);
      Stream.of("ann", "node")
          .forEach(
              name ->
                  cluster
                      .tokens()
                      .removeToken(RemoveTokenRequest.newBuilder().setName(name).build()));
      assertThatThrownBy(working::join).hasMessageContaining("refused the token");
    }
    assertRefused(() -> watch.forEachRemaining(update -> {}), Code.UNAUTHENTICATED, "removed");
    Await.until(
        "the worker is gone",
        () ->
            cluster.stub().listWorkers(ListWorkersRequest.getDefaultInstance()).getWorkersCount()
                == 0);
    assertThat(cluster.route(ann, "GET jobs", "").statusCode()).isEqualTo(401);
    assertThat(
            cluster
                .stub(cluster.addToken("ann", Role.ROLE_USER))
                .getJob(MasterClient.request(id))
                .getId())
        .isEqualTo(id);
  }
}
