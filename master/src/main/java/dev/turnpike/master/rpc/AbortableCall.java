package dev.turnpike.master.rpc;

import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;

/** A call that any thread may end. What its handler sends after that is dropped. */
final class AbortableCall<Q, R> extends SimpleForwardingServerCall<Q, R> {
  private boolean closed;
  private volatile boolean aborted;

  AbortableCall(ServerCall<Q, R> call) {
    super(call);
  }

  synchronized void abort(Status status) {
    if (!closed) {
      aborted = true;
      close(status, new Metadata());
    }
  }

  boolean wasAborted() {
    return aborted;
  }

  @Override
  public synchronized void sendHeaders(Metadata headers) {
    if (!closed) {
      super.sendHeaders(headers);
    }
  }

  @Override
  public synchronized void sendMessage(R message) {
    if (!closed) {
      super.sendMessage(message);
    }
  }

  @Override
  public synchronized void close(Status status, Metadata trailers) {
    if (!closed) {
      closed = true;
      super.close(status, trailers);
    }
  }
}
