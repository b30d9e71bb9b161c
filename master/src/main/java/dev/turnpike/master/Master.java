package dev.turnpike.master;

import dev.turnpike.common.Threads;
import dev.turnpike.common.net.Address;
import dev.turnpike.common.net.Connection;
import dev.turnpike.common.net.StatusServer;
import dev.turnpike.common.net.Tls;
import dev.turnpike.master.access.Access;
import dev.turnpike.master.access.Tokens;
import dev.turnpike.master.jobs.Admissions;
import dev.turnpike.master.jobs.JobQueue;
import dev.turnpike.master.jobs.Jobs;
import dev.turnpike.master.rpc.AccessInterceptor;
import dev.turnpike.master.rpc.JobEndpoint;
import dev.turnpike.master.rpc.TokenEndpoint;
import dev.turnpike.master.rpc.Watchers;
import dev.turnpike.master.rpc.WorkerEndpoint;
import dev.turnpike.master.schedule.Scheduler;
import dev.turnpike.master.store.Store;
import dev.turnpike.master.web.WebApi;
import dev.turnpike.master.web.WebPage;
import dev.turnpike.model.InputException;
import dev.turnpike.solver.Status;
import io.grpc.BindableService;
import io.grpc.Server;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running master: its store, scheduler and servers, put together. */
public final class Master implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Master.class);
  private static final double TICK_SECONDS = 0.02;
  private static final double WATCH_SECONDS = 0.2;
  private static final long PING_SECONDS = 3L * Connection.KEEPALIVE_SECONDS;

  /**
   * A silent worker keeps its connection for several leases, so that it can carry on if it wakes.
   */
  private static final double PING_TIMEOUT_LEASES = 4;

  private static final double MIN_PING_TIMEOUT_SECONDS = 60;
  private static final long GRACEFUL_STOP_MILLIS = 200;
  private static final long FORCED_STOP_SECONDS = 5;

  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final HealthStatusManager health = new HealthStatusManager();
  private final MasterMetrics metrics = new MasterMetrics();
  private volatile boolean ready;
  private final Scheduler scheduler;
  private int port;
  private int httpPort;
  private OptionalInt httpsPort = OptionalInt.empty();
  private List<String> calls = List.of();

  private Master(MasterConfig config) {
    scheduler = new Scheduler(config.scheduler(), Threads::now, metrics);
  }

  /** Throws {@link InputException} if the folder, a port or a TLS file cannot be used. */
  public static Master start(MasterConfig config) {
    Master master = new Master(config);
    try {
      master.assemble(config);
      return master;
    } catch (RuntimeException e) {
      master.close();
      throw e;
    }
  }

  public int port() {
    return port;
  }

  public int httpPort() {
    return httpPort;
  }

  /** Empty without TLS. */
  public OptionalInt httpsPort() {
    return httpsPort;
  }

  /** Every gRPC call, and every route of the page's data, that is served. */
  public List<String> calls() {
    return calls;
  }

  Scheduler scheduler() {
    return scheduler;
  }

  private void assemble(MasterConfig config) {
    InetSocketAddress address = Address.local(config.host(), "--port", config.port());
    NettyServerBuilder builder = NettyServerBuilder.forAddress(address, config.tls().server());
    Store store = new Store(config.data());
    closers.push(store::close);

    Tokens tokens = new Tokens(config.token(), store.tokens());
    Access access = new Access(store);
    JobQueue queue = new JobQueue(store, scheduler, config.quotas(), metrics);
    Jobs jobs = new Jobs(store, queue);
    Admissions admissions = new Admissions(store, jobs, queue, config.quotas());
    Watchers watchers = new Watchers(jobs);
    metrics.observe(scheduler, queue, store);
    if (queue.count(Status.QUEUED) > 0) {
      scheduler.await(store.workers().instances());
    }
    JobEndpoint endpoint = new JobEndpoint(jobs, admissions, scheduler, watchers);
    WebApi api = new WebApi(access, jobs, admissions, endpoint::workers);
    servePage(config, tokens, api);

    Server server =
        builder
            .addService(endpoint)
            .addService(new TokenEndpoint(tokens))
            .addService(new WorkerEndpoint(scheduler, config.scheduler(), queue::startJobs))
            .addService(health.getHealthService())
            .addService(ProtoReflectionServiceV1.newInstance())
            .addService(olderReflection())
            .intercept(new AccessInterceptor(tokens, access))
            .maxInboundMessageSize(Connection.MOST_MESSAGE_BYTES)
            .keepAliveTime(PING_SECONDS, TimeUnit.SECONDS)
            .keepAliveTimeout(
                Threads.nanos(
                    Math.max(
                        MIN_PING_TIMEOUT_SECONDS,
                        PING_TIMEOUT_LEASES * config.scheduler().leaseSeconds())),
                TimeUnit.NANOSECONDS)
            .permitKeepAliveTime(Connection.KEEPALIVE_SECONDS / 2, TimeUnit.SECONDS)
            .permitKeepAliveWithoutCalls(true)
            .build();
    listen(server, address);
    closers.push(() -> stop(server));
    calls =
        Stream.concat(
                server.getServices().stream()
                    .flatMap(service -> service.getMethods().stream())
                    .map(method -> method.getMethodDescriptor().getFullMethodName()),
                api.routes().stream())
            .toList();
    closers.push(queue::close);
    closers.push(() -> store.workers().save(scheduler.instancesToAwait()));
    closers.push(scheduler::stop);
    closers.push(Threads.repeat("scheduler", TICK_SECONDS, scheduler::tick)::interrupt);
    closers.push(
        Threads.repeat(
                "watchers",
                WATCH_SECONDS,
                () -> {
                  queue.startJobs();
                  watchers.update();
                  store.workers().save(scheduler.instancesToAwait());
                })
            ::interrupt);
    ready = true;
    if (!address.getAddress().isLoopbackAddress() && !config.tls().enabled()) {
      LOG.warn(
          "listening beyond loopback without TLS: anyone on the network can read the token and the jobs. Use --tls-cert and --tls-key unless the network is trusted.");
    }
    LOG.info(
        "master is listening on {}, with {} jobs to do in {}",
        new Address(config.host(), port),
        queue.count(Status.QUEUED),
        config.data());
    Address web = new Address(config.host(), httpPort);
    LOG.info(
        "the page is at {}/, and metrics are at http://{}/metrics; the token is from {}",
        httpsPort.isPresent()
            ? "https://" + new Address(config.host(), httpsPort.getAsInt())
            : "http://" + web,
        web,
        config.token().origin());
  }

  /** Python's client knows only v1alpha. */
  @SuppressWarnings("deprecation")
  private static BindableService olderReflection() {
    return io.grpc.protobuf.services.ProtoReflectionService.newInstance();
  }

  private void listen(Server server, InetSocketAddress address) {
    try {
      port = server.start().getPort();
      health.setStatus(dev.turnpike.v1.JobServiceGrpc.SERVICE_NAME, ServingStatus.SERVING);
    } catch (IOException e) {
      throw Address.unusable(address, "--port", e);
    }
  }

  private void servePage(MasterConfig config, Tokens tokens, WebApi api) {
    if (config.tls().enabled()) {
      StatusServer secure =
          serve(
              config,
              "--https-port",
              config.httpsPort(),
              MasterConfig.DEFAULT_HTTPS_PORT,
              config.tls());
      secure.serveRest(new WebPage(tokens, api, OptionalInt.empty()));
      httpsPort = OptionalInt.of(secure.port());
    }
    StatusServer plain =
        serve(config, "--http-port", config.httpPort(), MasterConfig.DEFAULT_HTTP_PORT, Tls.NONE);
    plain.serveRest(new WebPage(tokens, api, httpsPort));
    httpPort = plain.port();
  }

  /** A port that was not chosen gives way to any free one. */
  private StatusServer serve(
      MasterConfig config, String flag, OptionalInt chosen, int usual, Tls tls) {
    boolean isSpokenFor =
        config.port() == 0
            || config.port() == usual
            || config.httpPort().equals(OptionalInt.of(usual));
    InetSocketAddress address =
        Address.local(config.host(), flag, chosen.orElse(isSpokenFor ? 0 : usual));
    try {
      StatusServer server = new StatusServer(address, tls, metrics.meters(), () -> ready);
      closers.push(server::close);
      return server;
    } catch (IOException e) {
      if (e instanceof java.net.BindException && chosen.isEmpty()) {
        return serve(config, flag, OptionalInt.of(0), usual, tls);
      }
      throw Address.unusable(address, flag, e);
    }
  }

  /** Workers' streams never end by themselves, and nothing on them is lost by cutting them. */
  private static void stop(Server server) {
    try {
      server.shutdown().awaitTermination(GRACEFUL_STOP_MILLIS, TimeUnit.MILLISECONDS);
      server.shutdownNow().awaitTermination(FORCED_STOP_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Saves the running jobs and stops. */
  @Override
  public synchronized void close() {
    ready = false;
    health.enterTerminalState();
    while (!closers.isEmpty()) {
      closers.pop().run();
    }
  }
}
