package dev.turnpike.cli.engine;

import com.google.gson.JsonElement;
import dev.turnpike.cli.local.LocalCluster;
import dev.turnpike.cli.local.LocalRun;
import dev.turnpike.cli.output.ResultFlags;
import dev.turnpike.cli.output.Terminal;
import dev.turnpike.cli.output.Trouble;
import dev.turnpike.common.task.Offer;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.master.jobs.RunStatus;
import dev.turnpike.model.InputException;
import dev.turnpike.solver.run.Study;
import dev.turnpike.worker.TaskRunner;
import dev.turnpike.worker.program.Callback;
import dev.turnpike.worker.program.ProgramSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** The client's runs on this machine. */
final class LocalCalls {
  private LocalCalls() {}

  static Object run(Call call) throws InterruptedException {
    Study study = call.study();
    Map<String, String> commands = call.texts("commands");
    Map<String, String> functions = call.texts("functions");
    Map<String, Callback> callbacks = new HashMap<>();
    functions
        .keySet()
        .forEach(name -> callbacks.put(name, request -> call.evaluate(name, request)));
    ProgramSet programs = new ProgramSet(commands, callbacks, call.folder());
    programs.requireFor(study);
    int threads =
        call.find("threads")
            .map(JsonElement::getAsInt)
            .orElse(Runtime.getRuntime().availableProcessors());
    if (threads < 1 || threads > Offer.MOST_THREADS) {
      throw new InputException(
          "threads",
          "there cannot be " + threads + " threads or workers",
          "Give a number from 1 to " + Offer.MOST_THREADS + ".");
    }
    List<String> described =
        Stream.of(commands, functions)
            .flatMap(each -> each.entrySet().stream())
            .map(each -> each.getKey() + "=" + each.getValue())
            .sorted()
            .toList();
    ResultFlags output = call.output();
    CompletableFuture<Object> value = new CompletableFuture<>();
    try (LocalCluster cluster = new LocalCluster(new TaskRunner("local", threads, programs))) {
      call.onClose(cluster::close);
      new LocalRun(study, cluster, output, described)
          .run(
              new LocalRun.Watcher() {
                @Override
                public void started(Runnable cancel) {
                  call.onCancel(cancel);
                }

                @Override
                public void progressed(RunStatus status) {
                  call.progress(
                      status.progress().evaluations(),
                      status.progress().feasible() ? status.progress().objective() : Double.NaN,
                      status.note());
                }

                @Override
                public void ended(ResultDocument result) {
                  value.complete(Call.describe(result, study.job(), ""));
                  try {
                    output.save(result, study::job);
                  } catch (Trouble e) {
                    // The caller still gets the result.
                    Terminal.error(String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
                  }
                }
              });
    }
    return value.join();
  }
}
