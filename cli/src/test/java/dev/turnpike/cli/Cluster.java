package dev.turnpike.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import dev.turnpike.cli.remote.MasterClient;
import dev.turnpike.common.Threads;
import dev.turnpike.common.net.AccessToken;
import dev.turnpike.common.net.Address;
import dev.turnpike.common.net.Connection;
import dev.turnpike.common.net.Tls;
import dev.turnpike.common.wire.Json;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.master.Master;
import dev.turnpike.master.MasterConfig;
import dev.turnpike.master.jobs.Quotas;
import dev.turnpike.master.schedule.SchedulerConfig;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.v1.AddTokenRequest;
import dev.turnpike.v1.JobServiceGrpc;
import dev.turnpike.v1.JobServiceGrpc.JobServiceBlockingStub;
import dev.turnpike.v1.JobSummary;
import dev.turnpike.v1.Role;
import dev.turnpike.v1.SubmitJobRequest;
import dev.turnpike.v1.TokenServiceGrpc;
import dev.turnpike.worker.TaskRunner;
import dev.turnpike.worker.Worker;
import io.grpc.ManagedChannel;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A master and its workers in this process, on real sockets and a real store. */
final class Cluster implements AutoCloseable {
  static final AccessToken TOKEN = new AccessToken("secret-for-tests", "the test");

  private static final HttpClient HTTP = HttpClient.newHttpClient();

  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final MasterConfig config;
  private final MasterClient client;
  private Master master;

  Cluster(Path data) {
    this(data, Tls.NONE, Quotas.of(100, 8));
  }

  Cluster(Path data, Tls tls, Quotas quotas) {
    master = Master.start(MasterConfig.local(0, data, TOKEN, tls, SchedulerConfig.DEFAULT, quotas));
    config = MasterConfig.local(master.port(), data, TOKEN, tls, SchedulerConfig.DEFAULT, quotas);
    client = new MasterClient(connection(Tls.NONE, TOKEN));
  }

  Connection connection(Tls tls, AccessToken token) {
    return new Connection(
        new Address(Address.LOOPBACK, config.port()), tls, () -> Optional.ofNullable(token));
  }

  ManagedChannel channel(Tls tls, AccessToken token) {
    ManagedChannel channel = connection(tls, token).channel().build();
    closers.push(channel::shutdownNow);
    return channel;
  }

  JobServiceBlockingStub stub() {
    return JobServiceGrpc.newBlockingStub(channel(Tls.NONE, TOKEN));
  }

  JobServiceBlockingStub stub(AccessToken token) {
    return JobServiceGrpc.newBlockingStub(channel(Tls.NONE, token));
  }

  TokenServiceGrpc.TokenServiceBlockingStub tokens() {
    return TokenServiceGrpc.newBlockingStub(channel(Tls.NONE, TOKEN));
  }

  AccessToken addToken(String name, Role role) {
    return new AccessToken(
        tokens()
            .addToken(AddTokenRequest.newBuilder().setName(name).setRole(role).build())
            .getToken(),
        name);
  }

  Master master() {
    return master;
  }

  String submit(AccessToken owner, int priority, Job.Builder job) {
    try (MasterClient own = new MasterClient(connection(Tls.NONE, owner))) {
      return own.call(
              stub ->
                  stub.submitJob(
                      SubmitJobRequest.newBuilder()
                          .setJob(Specs.encode(job.build()))
                          .setPriority(priority)
                          .build()))
          .getId();
    }
  }

  /** A route of the page's data, as in "GET jobs/1". */
  HttpResponse<String> route(AccessToken token, String route, String body) {
    String[] parts = route.split(" ", 2);
    HttpRequest.Builder request =
        request(master.httpPort(), "/api/" + parts[1])
            .method(
                parts[0], HttpRequest.BodyPublishers.ofString(parts[0].equals("GET") ? "" : body));
    return send(token == null ? request : request.header("Authorization", token.header()));
  }

  /** Returns once the worker takes tasks. It offers the simulator if given a command for it. */
  Worker addWorker(int threads, String... simulator) {
    TaskRunner runner =
        new TaskRunner(
            "worker-" + closers.size(),
            threads,
            simulator.length == 0 ? Map.of() : Map.of("simulator", simulator[0]));
    Worker worker = new Worker(connection(Tls.NONE, TOKEN), runner, tally -> {});
    Threads.start("worker", worker::run);
    closers.push(
        () -> {
          worker.drain(0);
          runner.close();
        });
    Await.until("the worker is ready", worker::isReady);
    return worker;
  }

  void restartMaster() {
    master.close();
    master = Master.start(config);
  }

  String submit(Job.Builder job) {
    return client
        .call(
            stub ->
                stub.submitJob(
                    SubmitJobRequest.newBuilder().setJob(Specs.encode(job.build())).build()))
        .getId();
  }

  JobSummary summary(String id) {
    return client.call(stub -> stub.getJob(MasterClient.request(id)));
  }

  Result result(String id) {
    return client.result(client.follow(summary(id), update -> {}).getId()).result();
  }

  HttpResponse<String> get(String route) {
    return get(master.httpPort(), route);
  }

  HttpResponse<String> post(String route, String body, String... headers) {
    return send(
        request(master.httpPort(), route)
            .headers(headers)
            .POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  static HttpResponse<String> get(int port, String route) {
    return send(request(port, route));
  }

  private static HttpRequest.Builder request(int port, String route) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + route));
  }

  private static HttpResponse<String> send(HttpRequest.Builder request) {
    return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
  }

  /** The value of the one series that starts with this text. */
  static double metric(String scrape, String series) {
    List<String> lines = scrape.lines().filter(line -> line.startsWith(series + " ")).toList();
    assertThat(lines).as(series).hasSize(1);
    return Double.parseDouble(lines.get(0).substring(series.length()));
  }

  static String bits(Result result) {
    return Outcome.bits(
        JsonParser.parseString(Json.text(new ResultDocument("", "", "", 0, result).fields()))
            .getAsJsonObject());
  }

  @Override
  public void close() {
    client.close();
    closers.forEach(Runnable::run);
    master.close();
  }
}
