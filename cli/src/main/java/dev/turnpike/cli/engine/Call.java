package dev.turnpike.cli.engine;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.turnpike.cli.input.JobFile;
import dev.turnpike.cli.output.ResultFlags;
import dev.turnpike.cli.output.Summary;
import dev.turnpike.common.report.ReportView;
import dev.turnpike.common.report.SweepTable;
import dev.turnpike.common.wire.Json;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.run.Study;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One call of the client: its arguments, and the messages that belong to it. Thread-safe. */
final class Call {
  private final JsonObject request;
  private final PrintStream out;
  private final CompletableFuture<Boolean> cancelled = new CompletableFuture<>();
  private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
  private final Map<Long, CompletableFuture<String>> asked = new ConcurrentHashMap<>();
  private final AtomicLong tickets = new AtomicLong();

  Call(JsonObject request, PrintStream out) {
    this.request = request;
    this.out = out;
  }

  Optional<JsonElement> find(String name) {
    return Optional.ofNullable(request.get(name)).filter(value -> !value.isJsonNull());
  }

  String text(String name) {
    return find(name).orElseThrow().getAsString();
  }

  boolean flag(String name) {
    return find(name).map(JsonElement::getAsBoolean).orElse(false);
  }

  Map<String, String> texts(String name) {
    return find(name).stream()
        .flatMap(map -> map.getAsJsonObject().entrySet().stream())
        .collect(Collectors.toMap(Map.Entry::getKey, each -> each.getValue().getAsString()));
  }

  /** The client's working folder. While it is the engine's too, paths stay as they were typed. */
  Path folder() {
    Path folder = Path.of(text("folder"));
    return folder.equals(Path.of("").toAbsolutePath()) ? Path.of("") : folder;
  }

  Study study() {
    return JobFile.compile(text("job"), folder(), texts("unsaved"));
  }

  ResultFlags output() {
    return ResultFlags.into(find("out").map(out -> folder().resolve(out.getAsString())));
  }

  void onCancel(Runnable action) {
    var unused = cancelled.thenRun(action);
  }

  /** For what must not outlive the engine. */
  void onClose(Runnable action) {
    var unused = closed.thenRun(action);
  }

  void close() {
    closed.complete(true);
  }

  void take(JsonObject message) {
    if (message.has("cancel")) {
      cancelled.complete(true);
      return;
    }
    Optional.ofNullable(asked.remove(message.get("ticket").getAsLong()))
        .ifPresent(answer -> answer.complete(message.get("answer").toString()));
  }

  /** Has the client's function of this name answer a program's request. */
  CompletableFuture<String> evaluate(String program, String question) {
    long ticket = tickets.incrementAndGet();
    CompletableFuture<String> answer = new CompletableFuture<>();
    asked.put(ticket, answer);
    send("evaluate", Map.of("ticket", ticket, "program", program, "request", question));
    return answer;
  }

  void progress(long evaluations, double objective, String note) {
    send("progress", Map.of("evaluations", evaluations, "objective", objective, "note", note));
  }

  void fail(String kind, @Nullable String message) {
    send("error", Map.of("kind", kind, "message", String.valueOf(message)));
  }

  void send(String kind, Object content) {
    byte[] line =
        (Json.line(Map.of("id", request.get("id").getAsLong(), kind, content)) + "\n")
            .getBytes(StandardCharsets.UTF_8);
    synchronized (out) {
      out.write(line, 0, line.length);
      out.flush();
    }
  }

  /**
   * A result as the client gets it: the command's JSON, its summary, the rows of a sweep, and what
   * the report draws.
   */
  static Map<String, Object> describe(ResultDocument document, Job job, String evaluations) {
    return Map.of(
        "result",
        document.fields(),
        "summary",
        Summary.render(document),
        "runs",
        SweepTable.of(document.result().runs()).rows(),
        "view",
        Json.line(ReportView.of(document, job, evaluations)));
  }
}
