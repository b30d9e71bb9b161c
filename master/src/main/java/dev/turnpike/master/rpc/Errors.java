package dev.turnpike.master.rpc;

import dev.turnpike.master.errors.RefusedException;
import dev.turnpike.master.store.StoreException;
import dev.turnpike.model.InputException;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** Maps exceptions to statuses with a description; gRPC itself would send a bare UNKNOWN. */
final class Errors {
  /** The description travels in a header, and headers are limited to 8 KiB once escaped. */
  private static final int LONGEST_DESCRIPTION = 800;

  private Errors() {}

  static <T> void respond(StreamObserver<T> responses, Supplier<T> answer) {
    guard(
        responses,
        () -> {
          responses.onNext(answer.get());
          responses.onCompleted();
        });
  }

  static void guard(StreamObserver<?> responses, Runnable work) {
    try {
      work.run();
    } catch (RuntimeException e) {
      responses.onError(status(e).asRuntimeException());
    }
  }

  static Status status(RuntimeException error) {
    String message = String.valueOf(error.getMessage());
    return code(error)
        .withDescription(message.substring(0, Math.min(message.length(), LONGEST_DESCRIPTION)));
  }

  private static Status code(RuntimeException error) {
    if (error instanceof InputException) {
      return Status.INVALID_ARGUMENT;
    }
    if (error instanceof RefusedException refusal) {
      return Status.Code.valueOf(refusal.kind().name()).toStatus();
    }
    if (error instanceof StoreException) {
      return Status.RESOURCE_EXHAUSTED;
    }
    LoggerFactory.getLogger(Errors.class).error("a call failed", error);
    return Status.INTERNAL;
  }
}
