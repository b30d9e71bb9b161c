package dev.turnpike.master;

import dev.turnpike.common.Threads;
import dev.turnpike.common.net.Address;
import dev.turnpike.common.net.Connection;
import dev.turnpike.common.net.Meters;
import dev.turnpike.common.net.StatusServer;
import dev.turnpike.master.jobs.JobQueue;
import dev.turnpike.master.jobs.Jobs;
import dev.turnpike.master.rpc.JobEndpoint;
import dev.turnpike.master.rpc.TokenInterceptor;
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
import java.util.concurrent.TimeUnit;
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

  Scheduler scheduler() {
    return scheduler;
  }

  private void assemble(MasterConfig config) {
    InetSocketAddress address = Address.local(config.host(), "--port", config.port());
    NettyServerBuilder builder = NettyServerBuilder.forAddress(address, config.tls().server());
    Store store = new Store(config.data());
    closers.push(store::close);

    JobQueue queue = new JobQueue(store, scheduler, config.quotas(), metrics);
    Jobs jobs = new Jobs(store, queue, config.quotas());
    Watchers watchers = new Watchers(jobs);
    metrics.observe(scheduler, queue, store);

    StatusServer status = serveHttp(config, metrics.meters());
    closers.push(status::close);
    httpPort = status.port();
    JobEndpoint endpoint = new JobEndpoint(jobs, scheduler, watchers);
    status.serveRest(
        new WebPage(config.token(), config.tls().enabled(), new WebApi(jobs, endpoint::workers)));
    Server server =
        builder
            .addService(endpoint)
            .addService(new WorkerEndpoint(scheduler, config.scheduler(), queue::startJobs))
            .addService(health.getHealthService())
            .addService(ProtoReflectionServiceV1.newInstance())
            .addService(olderReflection())
            .intercept(new TokenInterceptor(config.token()))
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
    closers.push(queue::close);
    closers.push(Threads.repeat("scheduler", TICK_SECONDS, scheduler::tick)::interrupt);
    closers.push(
        Threads.repeat(
                "watchers",
                WATCH_SECONDS,
                () -> {
                  queue.startJobs();
                  watchers.update();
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
        "the page is at http://{}/, and metrics are at http://{}/metrics; the token is from {}",
        web,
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

  private StatusServer serveHttp(MasterConfig config, Meters meters) {
    int usual = config.port() == 0 ? 0 : MasterConfig.DEFAULT_HTTP_PORT;
    InetSocketAddress address =
        Address.local(
            config.host(),
            "--http-port",
            config.httpPort().orElse(usual == config.port() ? 0 : usual));
    try {
      try {
        return new StatusServer(address, meters, () -> ready);
      } catch (java.net.BindException taken) {
        if (config.httpPort().isPresent()) {
          throw taken;
        }
        return new StatusServer(
            new InetSocketAddress(address.getAddress(), 0), meters, () -> ready);
      }
    } catch (IOException e) {
      throw Address.unusable(address, "--http-port", e);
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
