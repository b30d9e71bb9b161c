package dev.turnpike.bench;

import dev.turnpike.cli.remote.MasterClient;
import dev.turnpike.common.Threads;
import dev.turnpike.common.net.AccessToken;
import dev.turnpike.common.net.Address;
import dev.turnpike.common.net.Connection;
import dev.turnpike.common.net.Tls;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.solver.Job;
import dev.turnpike.v1.AddTokenRequest;
import dev.turnpike.v1.JobStatus;
import dev.turnpike.v1.JobSummary;
import dev.turnpike.v1.ListWorkersRequest;
import dev.turnpike.v1.Role;
import dev.turnpike.v1.SubmitJobRequest;
import dev.turnpike.v1.TokenServiceGrpc;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * A master and its workers, each a process started by the launcher, by default in a 256 MB heap.
 */
final class Farm implements AutoCloseable {
  private final String token = UUID.randomUUID().toString();
  private final Path folder = Files.createTempDirectory("bench");
  private final List<Process> processes = new ArrayList<>();
  private final Connection connection;
  private final MasterClient client;

  private final String javaOptions;

  Farm() throws IOException {
    this("-Xmx256m");
  }

  Farm(String javaOptions) throws IOException {
    this.javaOptions = javaOptions;
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    connection =
        new Connection(
            new Address(Address.LOOPBACK, port),
            Tls.NONE,
            () -> Optional.of(new AccessToken(token, "the benchmark")));
    start(List.of("master", "--port=" + port, "--http-port=0", "--data=" + folder));
    client = new MasterClient(connection);
  }

  Connection connection() {
    return connection;
  }

  MasterClient client() {
    return client;
  }

  /** Returns when they have joined. */
  void addWorkers(int count, String... flags) throws IOException {
    for (int i = 0; i < count; i++) {
      start(
          Stream.concat(Stream.of("worker", "--master=" + connection.address()), Stream.of(flags))
              .toList());
    }
    Threads.sleep(count);
    awaitWorkers(processes.size() - 1);
  }

  void awaitWorkers(int count) {
    double deadline = Threads.now() + 60;
    while (client
            .call(stub -> stub.listWorkers(ListWorkersRequest.getDefaultInstance()))
            .getWorkersCount()
        < count) {
      Measure.require(Threads.now() < deadline && Threads.sleep(0.1), count + " workers");
    }
  }

  MasterClient addUser(String name) {
    String secret =
        client
            .call(
                TokenServiceGrpc::newBlockingStub,
                stub ->
                    stub.addToken(
                        AddTokenRequest.newBuilder().setName(name).setRole(Role.ROLE_USER).build()))
            .getToken();
    return new MasterClient(
        new Connection(
            connection.address(), Tls.NONE, () -> Optional.of(new AccessToken(secret, name))));
  }

  long evaluations(String id) {
    return client.call(stub -> stub.getJob(MasterClient.request(id))).getEvaluations();
  }

  JobSummary submit(Job job) {
    return submit(client, job);
  }

  static JobSummary submit(MasterClient user, Job job) {
    return user.call(
        stub -> stub.submitJob(SubmitJobRequest.newBuilder().setJob(Specs.encode(job)).build()));
  }

  JobSummary await(JobSummary job) {
    JobSummary ended = client.follow(job, update -> {});
    Measure.require(ended.getStatus() == JobStatus.JOB_STATUS_SUCCEEDED, "success, not " + ended);
    return ended;
  }

  /** The time that a client waits, from submitting to hearing of the end. */
  double seconds(Job job) {
    return Measure.seconds(() -> await(submit(job)));
  }

  private void start(List<String> arguments) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(Stream.of("./turnpike"), arguments.stream()).toList())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve(processes.size() + ".log").toFile());
    builder
        .environment()
        .putAll(Map.of("TURNPIKE_TOKEN", token, "TURNPIKE_JAVA_OPTS", javaOptions));
    processes.add(builder.start());
  }

  @Override
  public void close() throws IOException {
    client.close();
    processes.forEach(Process::destroy);
    processes.forEach(process -> process.onExit().join());
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }
}
