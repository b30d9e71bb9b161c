package dev.turnpike.master.schedule;

import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Task;
import dev.turnpike.solver.run.Study;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A job that sends batch after batch, and notes every answer. */
final class FakeJob {
  final Map<Long, Double> answers = new HashMap<>();
  final int total;

  private final FakeCluster cluster;
  private final Study study;
  private final int batch;
  private final Requester requester;
  private TaskQueue queue;
  private int sent;

  FakeJob(FakeCluster cluster, Study study, int batch, int batches) {
    this(cluster, study, batch, batches, "ann", 0);
  }

  FakeJob(FakeCluster cluster, Study study, int batch, int batches, String owner, int priority) {
    this.cluster = cluster;
    this.study = study;
    this.batch = batch;
    requester = new Requester("job " + cluster.jobs.size(), owner, priority);
    total = batch * batches;
    cluster.jobs.add(this);
    open();
    next();
  }

  /**
   * As after a restart of the master, it asks again for each stretch of points that has no answer.
   */
  void open() {
    queue = cluster.scheduler.open(requester, requester.job(), study, this::take);
    long from = 0;
    for (long to = 0; to <= sent; to++) {
      if (to == sent || answers.containsKey(to)) {
        if (to > from) {
          cluster.scheduler.submit(queue, FakeCluster.trials(from, (int) (to - from)));
        }
        from = to + 1;
      }
    }
  }

  /** As when it is suspended and resumed. */
  void reopen() {
    cluster.scheduler.close(queue);
    open();
  }

  private void next() {
    if (sent < total && answers.size() == sent) {
      sent += batch;
      cluster.scheduler.submit(queue, FakeCluster.trials(sent - batch, batch));
    }
  }

  private void take(Task task, Reply reply) {
    double[][] rows = ((Reply.Outcomes) reply).rows();
    for (int i = 0; i < rows.length; i++) {
      if (answers.put(((Task.Trials) task).first() + i, rows[i][0]) != null) {
        throw new AssertionError("a second answer for the same point");
      }
    }
    cluster.after(0.002, this::next);
  }

  boolean done() {
    return answers.size() == total;
  }

  List<Long> wrong() {
    return answers.keySet().stream().filter(point -> answers.get(point) != 2.0 * point).toList();
  }
}
