package dev.turnpike.master.rpc;

import dev.turnpike.common.net.Connection;
import dev.turnpike.common.task.KeptTask;
import dev.turnpike.common.task.Task;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.common.wire.Tasks;
import dev.turnpike.master.schedule.WorkerLink;
import dev.turnpike.solver.run.Study;
import dev.turnpike.v1.JobSpec;
import dev.turnpike.v1.MasterMessage;
import dev.turnpike.v1.TaskRequest;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.HashMap;
import java.util.Map;

/**
 * The master's end of a worker's stream. It ignores flow control and never blocks: the worker's
 * slots bound what is in flight.
 */
final class GrpcWorkerLink implements WorkerLink {
  private final StreamObserver<MasterMessage> stream;

  /** The digest of each job that the worker has been sent. */
  private final Map<Study, String> digests = new HashMap<>();

  private boolean closed;

  GrpcWorkerLink(StreamObserver<MasterMessage> stream) {
    this.stream = stream;
  }

  @Override
  public synchronized void send(long id, Study study, Task task, String run) {
    TaskRequest.Builder request = Tasks.encode(id, task).setRun(run);
    String digest = digests.get(study);
    if (digest == null) {
      JobSpec spec = Specs.encode(study.job());
      digest = Specs.digest(spec);
      if (!digests.containsValue(digest)) {
        request.setJob(spec);
      }
      digests.put(study, digest);
    }
    write(MasterMessage.newBuilder().setTask(request.setJobDigest(digest)));
  }

  @Override
  public void abandon(long id) {
    write(MasterMessage.newBuilder().setAbandon(id));
  }

  @Override
  public void probe(long id) {
    write(MasterMessage.newBuilder().setProbe(id));
  }

  @Override
  public void drop(KeptTask task) {
    write(MasterMessage.newBuilder().setDrop(Tasks.encode(task)));
  }

  @Override
  public synchronized void forget(Study study) {
    String digest = digests.remove(study);
    if (digest != null && !digests.containsValue(digest)) {
      write(MasterMessage.newBuilder().setForget(digest));
    }
  }

  @Override
  public long maxPointBytes() {
    return Connection.MOST_POINT_BYTES;
  }

  @Override
  public void close() {
    close(Status.ABORTED.withDescription("the worker has dialled again"));
  }

  synchronized void write(MasterMessage.Builder message) {
    if (!closed) {
      stream.onNext(message.build());
    }
  }

  synchronized void close(Status status) {
    if (!closed && status.isOk()) {
      stream.onCompleted();
    } else if (!closed) {
      stream.onError(status.asRuntimeException());
    }
    closed = true;
  }
}
