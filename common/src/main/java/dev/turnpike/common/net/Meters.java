package dev.turnpike.common.net;

import dev.turnpike.common.Threads;
import dev.turnpike.common.Version;
import dev.turnpike.common.task.Tally;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/**
 * A process's metrics, with those that master and workers share. No label names a job or worker.
 */
public final class Meters {
  /** From a microsecond to some hours: Micrometer's own buckets span only 1 ms to 1 min. */
  private static final Duration[] BUCKETS =
      DoubleStream.of(
              1e-6, 4e-6, 1.6e-5, 6.4e-5, 2.5e-4, 1e-3, 4e-3, 0.016, 0.064, 0.25, 1, 4, 16, 60, 240,
              900, 3600, 14400)
          .mapToObj(seconds -> Duration.ofNanos(Math.round(seconds * 1e9)))
          .toArray(Duration[]::new);

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final String prefix;
  private final DoubleConsumer evaluation;
  private final Counter succeeded;
  private final Counter failed;
  private final Counter timedOut;

  /** Every name starts with {@code prefix}. */
  public Meters(String prefix) {
    this.prefix = prefix;
    new JvmMemoryMetrics().bindTo(registry);
    evaluation = histogram("evaluation", "Time for one evaluation, as the mean of each task");
    succeeded = evaluations("ok");
    failed = evaluations("failed");
    timedOut = evaluations("timeout");
    gauge("build", "Always 1, with the release as a label", () -> 1, "version", Version.release());
  }

  public void record(Tally tally) {
    if (tally.evaluations() > 0) {
      evaluation.accept(tally.evaluationSeconds() / tally.evaluations());
    }
    succeeded.increment((double) (tally.evaluations() - tally.failures()));
    failed.increment((double) (tally.failures() - tally.timeouts()));
    timedOut.increment((double) tally.timeouts());
  }

  /** A histogram, to be given seconds. */
  public DoubleConsumer histogram(String name, String description) {
    Timer timer =
        Timer.builder(prefix + "." + name)
            .description(description)
            .serviceLevelObjectives(BUCKETS)
            .register(registry);
    return seconds -> timer.record(Threads.nanos(seconds), TimeUnit.NANOSECONDS);
  }

  public Counter counter(String name, String description, String... labels) {
    return Counter.builder(prefix + "." + name)
        .description(description)
        .tags(labels)
        .register(registry);
  }

  public void gauge(String name, String description, Supplier<Number> value, String... labels) {
    Gauge.builder(prefix + "." + name, value)
        .description(description)
        .tags(labels)
        .register(registry);
  }

  /** In Prometheus's text format. */
  public String scrape() {
    return registry.scrape();
  }

  private Counter evaluations(String outcome) {
    return counter("evaluations", "Evaluations by outcome", "outcome", outcome);
  }
}
