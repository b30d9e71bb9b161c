package dev.turnpike.cli.local;

import dev.turnpike.common.Threads;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Task;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.master.jobs.Journal;
import dev.turnpike.master.jobs.Journals;
import dev.turnpike.master.jobs.SeriesRunner;
import dev.turnpike.master.schedule.Requester;
import dev.turnpike.master.schedule.Scheduler;
import dev.turnpike.master.schedule.SchedulerConfig;
import dev.turnpike.master.schedule.SchedulerListener;
import dev.turnpike.master.schedule.WorkerHandle;
import dev.turnpike.master.schedule.WorkerLink;
import dev.turnpike.master.schedule.WorkerMemory;
import dev.turnpike.solver.run.Study;
import dev.turnpike.worker.TaskRunner;
import dev.turnpike.worker.Workload;
import java.util.HashMap;
import java.util.Map;

/** A scheduler and one worker in this process, joined by direct calls: no socket and no store. */
public final class LocalCluster implements AutoCloseable {
  private final Scheduler scheduler =
      new Scheduler(SchedulerConfig.LOCAL, Threads::now, SchedulerListener.NONE);
  private final TaskRunner runner;
  private final WorkerHandle handle;

  public LocalCluster(TaskRunner runner) {
    this.runner = runner;
    handle = scheduler.join(runner.offer(), new DirectLink(), WorkerMemory.NONE);
  }

  public SeriesRunner runnerFor(Study study) {
    return runnerFor(study, (run, own) -> Journal.NONE);
  }

  SeriesRunner runnerFor(Study study, Journals journals) {
    return new SeriesRunner(
        new Requester(ResultDocument.LOCAL, "", 0),
        study,
        scheduler,
        journals,
        parts -> parts < threads());
  }

  public int threads() {
    return runner.offer().threads();
  }

  private final class DirectLink implements WorkerLink {
    private final Map<Study, Workload> workloads = new HashMap<>();
    private final Map<Long, Runnable> running = new HashMap<>();

    @Override
    public synchronized void send(long id, Study study, Task task, String run) {
      Workload workload = workloads.computeIfAbsent(study, key -> new Workload(() -> study));
      running.put(id, runner.start(workload, task, reply -> finish(id, reply)));
    }

    private void finish(long id, Reply reply) {
      synchronized (this) {
        running.remove(id);
      }
      scheduler.reply(handle, id, reply);
    }

    @Override
    public synchronized void abandon(long id) {
      running.getOrDefault(id, () -> {}).run();
    }

    @Override
    public synchronized void forget(Study study) {
      workloads.remove(study);
    }
  }

  @Override
  public void close() {
    runner.close();
  }
}
