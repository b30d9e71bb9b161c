package dev.turnpike.bench;

import dev.turnpike.common.Threads;
import dev.turnpike.common.net.Address;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * A port on loopback that passes each connection on to another, with every byte late by so much
 * each way.
 */
final class DelayLine implements AutoCloseable {
  private final ServerSocket server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
  private final double seconds;

  DelayLine(int target, double seconds) throws IOException {
    this.seconds = seconds;
    Threads.start(
        "delay",
        () -> {
          try {
            while (true) {
              Socket near = server.accept();
              Socket far = new Socket(InetAddress.getLoopbackAddress(), target);
              Threads.start("delay", () -> copy(near, far));
              Threads.start("delay", () -> copy(far, near));
            }
          } catch (IOException closed) {
            // That is how it ends.
          }
        });
  }

  Address address() {
    return new Address(Address.LOOPBACK, server.getLocalPort());
  }

  private void copy(Socket from, Socket to) {
    ScheduledExecutorService writer =
        Executors.newSingleThreadScheduledExecutor(Threads.named("delay"));
    byte[] buffer = new byte[1 << 16];
    try (from;
        to) {
      to.setTcpNoDelay(true);
      for (int count = from.getInputStream().read(buffer);
          count >= 0;
          count = from.getInputStream().read(buffer)) {
        byte[] bytes = Arrays.copyOf(buffer, count);
        var unused =
            writer.schedule(
                () -> {
                  to.getOutputStream().write(bytes);
                  return bytes.length;
                },
                Threads.nanos(seconds),
                TimeUnit.NANOSECONDS);
      }
    } catch (IOException closed) {
      // That is how it ends.
    } finally {
      writer.shutdownNow();
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
