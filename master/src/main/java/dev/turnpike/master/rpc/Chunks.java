package dev.turnpike.master.rpc;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;

/** Streams a document in pieces, no faster than the client takes them. */
final class Chunks {
  private static final int CHUNK_BYTES = 1 << 20;

  private Chunks() {}

  static <T> void send(
      Supplier<InputStream> document,
      Function<ByteString, T> message,
      StreamObserver<T> responses) {
    ServerCallStreamObserver<T> stream = (ServerCallStreamObserver<T>) responses;
    Errors.guard(
        stream,
        () -> {
          InputStream bytes = document.get();
          AtomicBoolean done = new AtomicBoolean();
          stream.setOnCancelHandler(() -> done.set(true));
          stream.setOnReadyHandler(
              () -> {
                while (!done.get() && stream.isReady()) {
                  done.set(!sendNext(bytes, message, stream));
                }
              });
        });
  }

  /** Returns whether there may be more. */
  private static <T> boolean sendNext(
      InputStream bytes, Function<ByteString, T> message, StreamObserver<T> stream) {
    try {
      byte[] chunk = bytes.readNBytes(CHUNK_BYTES);
      if (chunk.length == 0) {
        bytes.close();
        stream.onCompleted();
      } else {
        stream.onNext(message.apply(UnsafeByteOperations.unsafeWrap(chunk)));
      }
      return chunk.length > 0;
    } catch (IOException e) {
      stream.onError(
          io.grpc.Status.DATA_LOSS
              .withDescription("the stored result is damaged")
              .asRuntimeException());
      return false;
    }
  }
}
