package dev.turnpike.cli.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.turnpike.cli.output.Exit;
import dev.turnpike.cli.output.Shutdown;
import dev.turnpike.cli.output.Trouble;
import dev.turnpike.common.Threads;
import dev.turnpike.common.report.ReportPage;
import dev.turnpike.model.InputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;

/**
 * Serves the one process that started it, in lines of JSON on its standard input and output, and
 * ends with that process. The Python package is its only client, and the two are released together.
 *
 * <p>A line with {@code call} opens a call under its {@code id}, which ends with a {@code value} or
 * an {@code error}. In between, the engine sends {@code progress} and {@code evaluate}, and takes
 * {@code answer} and {@code cancel}.
 */
@Command(name = "engine", hidden = true, description = "Serve the Python package.")
public final class EngineCommand implements Callable<Integer> {
  private static final double WATCH_SECONDS = 0.2;

  private final Map<Long, Call> calls = new ConcurrentHashMap<>();

  @Override
  public Integer call() throws IOException {
    PrintStream out = System.out;
    System.setOut(System.err);
    // A child that the client forked may keep the pipe open after the client has died.
    Optional<ProcessHandle> client = ProcessHandle.current().parent();
    Threads.repeat(
        "client",
        WATCH_SECONDS,
        () -> {
          if (!ProcessHandle.current().parent().equals(client)) {
            end();
          }
        });
    Shutdown.onSignal(this::end);
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = in.readLine(); line != null && line.endsWith("}"); line = in.readLine()) {
      take(JsonParser.parseString(line).getAsJsonObject(), out);
    }
    end();
    return Exit.SOLVED;
  }

  private void take(JsonObject message, PrintStream out) {
    long id = message.get("id").getAsLong();
    if (!message.has("call")) {
      Optional.ofNullable(calls.get(id)).ifPresent(call -> call.take(message));
      return;
    }
    Call call = new Call(message, out);
    calls.put(id, call);
    Threads.start(
        "call",
        () -> {
          try {
            serve(call);
          } finally {
            calls.remove(id);
          }
        });
  }

  private static void serve(Call call) {
    try {
      call.send(
          "value",
          switch (call.text("call")) {
            case "run" -> LocalCalls.run(call);
            case "report" -> ReportPage.html(call.text("view"));
            default -> MasterCalls.serve(call);
          });
    } catch (InputException e) {
      call.fail("input", e.getMessage());
    } catch (Trouble e) {
      call.fail("trouble", e.getMessage());
    } catch (OutOfMemoryError e) {
      call.fail(
          "trouble",
          "Turnpike ran out of memory.\nGive it more before Python starts, as in TURNPIKE_JAVA_OPTS=-Xmx8g.");
    } catch (InterruptedException | RuntimeException | StackOverflowError e) {
      LoggerFactory.getLogger(EngineCommand.class).error("a call failed", e);
      call.fail("trouble", "this is a fault in Turnpike; please report it with the model: " + e);
    }
  }

  private void end() {
    calls.values().forEach(Call::close);
    Runtime.getRuntime().halt(Exit.SOLVED);
  }
}
