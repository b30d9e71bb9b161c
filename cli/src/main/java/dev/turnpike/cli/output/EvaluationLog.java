package dev.turnpike.cli.output;

import dev.turnpike.common.FileTrouble;
import dev.turnpike.common.task.Calls;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.task.Task;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.master.jobs.Journal;
import dev.turnpike.model.DataFile;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.plan.Known;
import dev.turnpike.solver.run.EvaluationTable;
import dev.turnpike.solver.run.Study;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code evaluations.csv} of a local run, written as outcomes arrive. The same command after a
 * crash takes them back from it. Thread-safe.
 */
public final class EvaluationLog implements AutoCloseable {
  /** While a run is unfinished, this file holds a digest of its job and programs. */
  private static final String UNFINISHED = ".unfinished";

  private final Path file;
  private final Path marker;
  private final Map<EvaluationTable.Place, EvaluationTable.Entry> earlier = new HashMap<>();
  private final FileChannel out;
  private boolean hasWarned;

  EvaluationLog(Path folder, Study study, List<String> programs) throws IOException {
    file = folder.resolve(EvaluationTable.FILE);
    marker = folder.resolve(UNFINISHED);
    String digest =
        Specs.digest(
            Specs.encode(study.job().toBuilder().name(String.join("\n", programs)).build()));
    boolean resumes =
        Files.exists(file) && Files.exists(marker) && Files.readString(marker).equals(digest);
    String kept = "";
    if (resumes) {
      String text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
      kept = text.substring(0, text.lastIndexOf('\n') + 1);
    } else {
      setAside(folder);
    }
    if (!kept.isEmpty()) {
      study
          .evaluationTable()
          .read(new DataFile(file.toString(), kept))
          .forEach(entry -> entry.place().ifPresent(place -> earlier.put(place, entry)));
      Terminal.note(
          "Resuming an unfinished run: took "
              + Numbers.count(earlier.size())
              + " outcomes from "
              + file
              + ".");
    }
    out =
        FileChannel.open(
            file, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.APPEND);
    out.truncate(kept.getBytes(StandardCharsets.UTF_8).length);
    append(kept.isEmpty() ? study.evaluationTable().header() : "");
    Files.writeString(marker, digest);
  }

  /** The evaluations of another job were paid for too, so they are kept under another name. */
  static void setAside(Path folder) throws IOException {
    Path file = folder.resolve(EvaluationTable.FILE);
    if (Files.exists(file)) {
      Path other =
          IntStream.iterate(1, k -> k + 1)
              .mapToObj(k -> folder.resolve("evaluations-" + k + ".csv"))
              .filter(Files::notExists)
              .findFirst()
              .orElseThrow();
      Files.move(file, other);
      Terminal.note("The earlier " + file + " is now " + other.getFileName() + ".");
    }
    Files.deleteIfExists(folder.resolve(UNFINISHED));
  }

  /** For one run of the job. */
  public Journal journal(int run, Study study) {
    return new Journal() {
      private final Evaluator equations = study.problem().evaluator();
      private Tally failures = Tally.NONE;

      @Override
      public void list(Calls calls) {
        append(calls.lines(run));
      }

      @Override
      public double[] @Nullable [] recall(Task.Trials trials) {
        double[] @Nullable [] known = new double[trials.size()][];
        for (int i = 0; i < known.length; i++) {
          EvaluationTable.Entry entry =
              earlier.get(new EvaluationTable.Place(run, trials.strand(), trials.first() + i));
          Known same =
              entry == null ? null : study.evaluationTable().known(entry, equations).orElse(null);
          if (entry != null
              && same != null
              && Arrays.equals(same.point(), trials.batch().points()[i])) {
            known[i] = same.response().pack();
            failures =
                failures.plus(
                    new Tally(
                        0, 0, 0, 0, entry.error().contains(Tally.LATE) ? 1 : 0, entry.error()));
          }
        }
        return known;
      }

      @Override
      public Tally recalledFailures() {
        return failures;
      }
    };
  }

  /** A full disk must not end the search. */
  private synchronized void append(String lines) {
    try {
      for (ByteBuffer bytes = StandardCharsets.UTF_8.encode(lines); bytes.hasRemaining(); ) {
        out.write(bytes);
      }
    } catch (IOException e) {
      if (!hasWarned) {
        Terminal.note("Warning: cannot add to " + file + ": " + FileTrouble.reason(e));
      }
      hasWarned = true;
    }
  }

  /** From now on, the same command starts afresh. */
  public void finish() throws IOException {
    Files.deleteIfExists(marker);
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
