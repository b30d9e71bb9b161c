package dev.turnpike.cli;

import static dev.turnpike.cli.ServiceTest.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.turnpike.common.Version;
import dev.turnpike.common.net.AccessToken;
import dev.turnpike.common.net.Tls;
import dev.turnpike.master.jobs.Quotas;
import dev.turnpike.model.InputException;
import dev.turnpike.v1.Hello;
import dev.turnpike.v1.JobServiceGrpc;
import dev.turnpike.v1.JobSpec;
import dev.turnpike.v1.ListJobsRequest;
import dev.turnpike.v1.ModelFile;
import dev.turnpike.v1.SubmitJobRequest;
import dev.turnpike.v1.WorkerMessage;
import dev.turnpike.v1.WorkerServiceGrpc;
import dev.turnpike.worker.TaskRunner;
import dev.turnpike.worker.Worker;
import io.grpc.CallOptions;
import io.grpc.Status.Code;
import io.grpc.StatusRuntimeException;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import io.grpc.reflection.v1.ServerReflectionResponse;
import io.grpc.stub.ClientCalls;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class SecurityTest {
  @TempDir Path folder;

  @Test
  void aWorkerWithAWrongTokenIsToldSo() {
    try (Cluster cluster = new Cluster(folder);
        TaskRunner runner = new TaskRunner("stranger", 1, Map.of())) {
      Worker worker =
          new Worker(
              cluster.connection(Tls.NONE, new AccessToken("wrong", "a guess")),
              runner,
              tally -> {});
      assertThatThrownBy(worker::run)
          .isInstanceOf(InputException.class)
          .hasMessageContaining("refused the token from a guess");
    }
  }

  @Test
  void reflectionListsTheServices() {
    try (Cluster cluster = new Cluster(folder)) {
      Iterator<ServerReflectionResponse> responses =
          ClientCalls.blockingServerStreamingCall(
              cluster.channel(Tls.NONE, Cluster.TOKEN),
              ServerReflectionGrpc.getServerReflectionInfoMethod(),
              CallOptions.DEFAULT,
              ServerReflectionRequest.newBuilder().setListServices("").build());
      assertThat(responses.next().toString())
          .contains("turnpike.v1.JobService", "turnpike.v1.WorkerService");
    }
  }

  @Test
  void aWorkerOfAnotherEngineIsToldSo() {
    try (Cluster cluster = new Cluster(folder)) {
      WorkerMessage hello =
          WorkerMessage.newBuilder()
              .setHello(
                  Hello.newBuilder().setVersion("9.9").setEngine(Version.ENGINE + 1).setThreads(1))
              .build();
      assertRefused(
          () ->
              ClientCalls.blockingServerStreamingCall(
                      cluster.channel(Tls.NONE, Cluster.TOKEN),
                      WorkerServiceGrpc.getWorkMethod(),
                      CallOptions.DEFAULT,
                      hello)
                  .next(),
          Code.FAILED_PRECONDITION,
          "the worker is Turnpike 9.9");
    }
  }

  @Test
  void aJobCannotNameAFileOrACommand() throws IOException {
    Path secret = Files.writeString(folder.resolve("secret.model"), "minimize 1");
    try (Cluster cluster = new Cluster(folder.resolve("data"))) {
      Function<ModelFile.Builder, Runnable> submit =
          model ->
              () ->
                  cluster
                      .stub()
                      .submitJob(
                          SubmitJobRequest.newBuilder()
                              .setJob(JobSpec.newBuilder().setModel(model))
                              .build());
      assertRefused(
          submit.apply(ModelFile.newBuilder().setName(secret.toString())),
          Code.INVALID_ARGUMENT,
          "no built-in model");
      assertRefused(
          submit.apply(ModelFile.newBuilder().setText("minimize external(\"touch x\")")),
          Code.INVALID_ARGUMENT,
          "name of a program");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void tlsAdmitsOnlyTheRightPeers(boolean mutual) throws Exception {
    Certificates master = Certificates.create(folder, "master");
    Certificates member = Certificates.create(folder, "member");
    try (Cluster cluster =
        new Cluster(
            folder,
            new Tls(master.certificate(), master.key(), mutual ? member.certificate() : null),
            Quotas.of(1, 1))) {
      Predicate<Tls> admitted =
          tls -> {
            try {
              return JobServiceGrpc.newBlockingStub(cluster.channel(tls, Cluster.TOKEN))
                      .listJobs(ListJobsRequest.getDefaultInstance())
                      .getJobsCount()
                  == 0;
            } catch (StatusRuntimeException e) {
              return false;
            }
          };
      assertThat(admitted.test(new Tls(member.certificate(), member.key(), master.certificate())))
          .isTrue();
      assertThat(admitted.test(new Tls(null, null, master.certificate()))).isEqualTo(!mutual);
      assertThat(admitted.test(new Tls(master.certificate(), master.key(), master.certificate())))
          .isEqualTo(!mutual);
      assertThat(admitted.test(new Tls(member.certificate(), member.key(), member.certificate())))
          .isFalse();
      assertThat(admitted.test(Tls.NONE)).isFalse();
      Function<Certificates, Boolean> showsPage =
          own ->
              HttpClient.newBuilder()
                  .sslContext(new Tls(own.certificate(), own.key(), master.certificate()).context())
                  .build()
                  .sendAsync(
                      HttpRequest.newBuilder(
                              URI.create(
                                  "https://127.0.0.1:"
                                      + cluster.master().httpsPort().orElseThrow()
                                      + "/"))
                          .build(),
                      HttpResponse.BodyHandlers.ofString())
                  .handle((page, error) -> page != null && page.body().contains("Turnpike"))
                  .join();
      assertThat(showsPage.apply(member)).isTrue();
      assertThat(showsPage.apply(master)).isEqualTo(!mutual);
      assertThat(cluster.get("/healthz").statusCode()).isEqualTo(200);
    }
    assertThatThrownBy(() -> new Tls(master.key(), master.key(), null).server())
        .hasMessageContaining("not a certificate");
  }

  @Test
  void thePagesDataNeedTheTokenInAHeaderAndComeOnlyToItsOwnSite() {
    try (Cluster cluster = new Cluster(folder.resolve("page"))) {
      String job = "{\"model\": {\"name\": \"judge\"}}";
      String token = Cluster.TOKEN.header();
      assertThat(cluster.get("/").headers().firstValue("Content-Security-Policy").orElseThrow())
          .contains("default-src 'self'", "frame-ancestors 'none'");
      for (String route : List.of("jobs", "jobs/1", "jobs/1/report", "workers", "catalog")) {
        assertThat(cluster.get("/api/" + route).statusCode()).isEqualTo(401);
      }
      assertThat(cluster.post("/api/jobs", job, "Cookie", token).statusCode()).isEqualTo(401);
      assertThat(
              cluster
                  .post("/api/jobs", job, "Authorization", token, "Sec-Fetch-Site", "cross-site")
                  .statusCode())
          .isEqualTo(403);
      assertThat(
              cluster
                  .post(
                      "/api/jobs",
                      "{\"model\": {\"text\": \"data \\\"/etc/passwd\\\"\\nminimize 1\"}}",
                      "Authorization",
                      token)
                  .body())
          .contains("the data did not come with the model");
      assertThat(cluster.get("/WebPage.class").statusCode()).isEqualTo(404);
      assertThat(cluster.post("/api/jobs", job, "Authorization", token).body())
          .contains("\"id\": \"1\"");
    }
  }

  @Test
  void aKeyThatCannotServeIsRefusedAtTheStart() throws Exception {
    Certificates one = Certificates.create(folder, "one");
    Certificates rsa = Certificates.create(folder, "rsa", "RSA");
    Certificates edwards = Certificates.create(folder, "edwards", "Ed25519");
    assertThat(new Tls(rsa.certificate(), rsa.key(), null).server()).isNotNull();
    for (Path key : List.of(Certificates.create(folder, "other").key(), rsa.key())) {
      assertThatThrownBy(new Tls(one.certificate(), key, null)::server)
          .hasMessageContaining("does not belong");
      assertThatThrownBy(new Tls(one.certificate(), key, null)::client)
          .hasMessageContaining("does not belong");
    }
    assertThatThrownBy(new Tls(edwards.certificate(), edwards.key(), null)::server)
        .hasMessageContaining("EdDSA");
  }

  @Test
  void reflectionAlsoHasTheNameThatOlderClientsAskFor() {
    try (Cluster cluster = new Cluster(folder)) {
      assertThat(
              ClientCalls.blockingServerStreamingCall(
                      cluster.channel(Tls.NONE, Cluster.TOKEN),
                      ServerReflectionGrpc.getServerReflectionInfoMethod().toBuilder()
                          .setFullMethodName(
                              "grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo")
                          .build(),
                      CallOptions.DEFAULT,
                      ServerReflectionRequest.newBuilder().setListServices("").build())
                  .next()
                  .toString())
          .contains("turnpike.v1.JobService");
    }
  }
}
