package dev.turnpike.worker;

import dev.turnpike.common.Digests;
import dev.turnpike.common.Threads;
import dev.turnpike.common.task.KeptTask;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Task;
import dev.turnpike.common.wire.Tasks;
import dev.turnpike.v1.Hello;
import dev.turnpike.v1.TaskRequest;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * The costly tasks of a worker, which outlive the stream that brought them. The latest replies are
 * kept too, since one that was sent may not have been saved. Thread-safe.
 */
final class KeptTasks {
  /** One reply for each thread may be on the wire, and a few more on their way to the store. */
  private static final int REPLIES_PER_THREAD = 4;

  /** A task that is running, or has ended. */
  record Entry(
      long serial,
      byte[] digest,
      double startedAt,
      CompletableFuture<Reply> reply,
      Runnable cancel) {}

  private final String instance = UUID.randomUUID().toString();
  private final TaskRunner runner;
  private final Map<KeptTask, Entry> running = new HashMap<>();
  private final Map<KeptTask, Entry> finished = new LinkedHashMap<>();

  private long started;

  KeptTasks(TaskRunner runner) {
    this.runner = runner;
  }

  synchronized Hello.Builder describe(Hello.Builder hello) {
    running.keySet().forEach(task -> hello.addRunning(Tasks.encode(task)));
    finished.keySet().forEach(task -> hello.addFinished(Tasks.encode(task)));
    return hello.setInstance(instance);
  }

  /** Starts a task, unless it has been started before. {@code replies} hears of each that ran. */
  synchronized Entry start(Workload workload, TaskRequest request, Consumer<Reply> replies) {
    Task.Trials trials = (Task.Trials) Tasks.decode(request);
    KeptTask name = KeptTask.of(request.getRun(), trials);
    byte[] digest =
        Digests.sha256(
            request.getJobDigestBytes().concat(request.getTrials().toByteString()).toByteArray());
    Entry known = running.getOrDefault(name, finished.get(name));
    if (known != null && Arrays.equals(known.digest(), digest)) {
      return known;
    }
    drop(name);
    long serial = ++started;
    CompletableFuture<Reply> reply = new CompletableFuture<>();
    Runnable cancel =
        runner.start(
            workload,
            trials,
            answer -> {
              retire(name, serial, answer);
              replies.accept(answer);
              reply.complete(answer);
            });
    Entry entry =
        new Entry(
            serial,
            digest,
            Threads.now(),
            reply,
            () -> {
              retire(name, serial, new Reply.Abandoned());
              cancel.run();
            });
    running.put(name, entry);
    return entry;
  }

  void drop(KeptTask name) {
    Entry entry;
    synchronized (this) {
      finished.remove(name);
      entry = running.get(name);
    }
    if (entry != null) {
      entry.cancel().run();
    }
  }

  private synchronized void retire(KeptTask name, long serial, Reply answer) {
    Entry entry = running.get(name);
    if (entry == null || entry.serial() != serial) {
      return;
    }
    running.remove(name);
    if (answer instanceof Reply.Outcomes) {
      finished.put(name, entry);
    }
    if (finished.size() > REPLIES_PER_THREAD * runner.offer().threads()) {
      finished.remove(finished.keySet().iterator().next());
    }
  }
}
