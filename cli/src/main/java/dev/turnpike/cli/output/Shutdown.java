package dev.turnpike.cli.output;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lets a command end in good order on Ctrl-C or SIGTERM, with an exit status of its own choice. */
public final class Shutdown {
  private static final int PATIENCE_SECONDS = 30;
  private static final CompletableFuture<Integer> STATUS = new CompletableFuture<>();
  private static volatile @Nullable Runnable action;

  private Shutdown() {}

  /** Runs a command as the whole of this process, which then ends with the command's status. */
  public static void runAndExit(Supplier<Integer> command) {
    Runtime.getRuntime().addShutdownHook(new Thread(Shutdown::windUp));
    int status = Exit.UNSOLVED;
    try {
      status = command.get();
    } finally {
      STATUS.complete(status);
    }
    System.exit(status);
  }

  /** On a signal, runs an action that makes the command return. It replaces any earlier one. */
  public static void onSignal(Runnable ending) {
    action = ending;
  }

  private static void windUp() {
    Runnable ending = action;
    if (ending != null && !STATUS.isDone()) {
      ending.run();
      Runtime.getRuntime()
          .halt(STATUS.completeOnTimeout(Exit.UNSOLVED, PATIENCE_SECONDS, TimeUnit.SECONDS).join());
    }
  }
}
