package dev.turnpike.master.rpc;

import dev.turnpike.common.wire.Specs;
import dev.turnpike.master.jobs.Jobs;
import dev.turnpike.v1.JobSummary;
import io.grpc.stub.ServerCallStreamObserver;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The open WatchJob streams. A watcher is sent the latest state when it is ready for one. */
public final class Watchers {
  private final Jobs jobs;
  private final Set<Watcher> watchers = ConcurrentHashMap.newKeySet();

  public Watchers(Jobs jobs) {
    this.jobs = jobs;
  }

  /** Call this a few times a second. */
  public void update() {
    watchers.forEach(Watcher::update);
  }

  void add(String id, ServerCallStreamObserver<JobSummary> stream) {
    Watcher watcher = new Watcher(jobs.get(id).getId(), stream);
    stream.setOnCancelHandler(() -> watchers.remove(watcher));
    watchers.add(watcher);
    watcher.update();
    var unused = jobs.completion(id).thenRun(watcher::update);
  }

  private final class Watcher {
    private final String id;
    private final ServerCallStreamObserver<JobSummary> stream;
    private @Nullable JobSummary sent;

    Watcher(String id, ServerCallStreamObserver<JobSummary> stream) {
      this.id = id;
      this.stream = stream;
    }

    synchronized void update() {
      if (watchers.contains(this)) {
        watchers.remove(this);
        Errors.guard(stream, this::send);
      }
    }

    private void send() {
      JobSummary latest = jobs.get(id);
      boolean ended = Specs.status(latest.getStatus()).ended();
      if (ended || sent == null || (stream.isReady() && !latest.equals(sent))) {
        stream.onNext(latest);
        sent = latest;
      }
      if (ended) {
        stream.onCompleted();
      } else if (!stream.isCancelled()) {
        watchers.add(this);
      }
    }
  }
}
