package dev.turnpike.cli.output;

import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.run.Study;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say where a result goes, and the sending of it there. */
public final class ResultFlags {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write the result, its tables and the job that repeats it into this folder.")
  private @Nullable Path folder;

  @Option(names = "--json", description = "Print one JSON object instead of the summary.")
  private boolean json;

  public static ResultFlags into(Optional<Path> folder) {
    ResultFlags flags = new ResultFlags();
    flags.folder = folder.orElse(null);
    return flags;
  }

  public boolean json() {
    return json;
  }

  public boolean writesFiles() {
    return folder != null;
  }

  /** Finds out before the search, not after it, whether the folder can take the result. */
  public void prepare(Job job) {
    if (folder != null) {
      new ResultFolder(folder).prepare(job);
    }
  }

  /** Where a local run lists its program's calls, if it has a program and a folder. */
  public Optional<EvaluationLog> evaluationLog(Study study, List<String> programs)
      throws IOException {
    return folder == null || study.program().isEmpty()
        ? Optional.empty()
        : Optional.of(new EvaluationLog(folder, study, programs));
  }

  /** Writes the calls of a job that ran on a master, if it has any. */
  public void saveEvaluations(Supplier<String> table) {
    if (folder != null) {
      new ResultFolder(folder).writeEvaluations(table.get());
    }
  }

  /** Prints first, so that a full disk cannot lose the result. Returns the exit status. */
  public int deliver(ResultDocument document, Supplier<Job> job) {
    if (json) {
      Terminal.printJson(document.fields());
      if (!document.result().message().isEmpty()) {
        Terminal.note(document.result().message());
      }
    } else {
      Terminal.print(Summary.render(document));
    }
    save(document, job);
    if (folder != null) {
      Terminal.note("The result is in " + folder + ".");
    }
    return Exit.of(document.result().status());
  }

  public void save(ResultDocument document, Supplier<Job> job) {
    if (folder != null) {
      new ResultFolder(folder).write(document, job.get());
    }
  }
}
