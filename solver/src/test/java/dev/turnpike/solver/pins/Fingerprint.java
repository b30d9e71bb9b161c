package dev.turnpike.solver.pins;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.run.Execution;
import dev.turnpike.solver.run.Series;
import dev.turnpike.solver.run.Study;
import dev.turnpike.solver.search.Archive;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32C;

/**
 * Checksums of exact bits. Prose is left out, so that a message can be reworded, and a number
 * counts the same in any Java type.
 */
final class Fingerprint {
  private final CRC32C checksum = new CRC32C();

  private Fingerprint() {}

  /** Of the answer, the counts and the progress, without the details. */
  static String ofResult(Result result) {
    Fingerprint fingerprint = new Fingerprint();
    fingerprint.addResult(result);
    return fingerprint.hex();
  }

  /** Of the numbers in one entry of {@link Result#details}. */
  static String ofDetail(Object detail) {
    Fingerprint fingerprint = new Fingerprint();
    fingerprint.addNumbers(detail);
    return fingerprint.hex();
  }

  /** Of the saved search after every step of the job, or of its first part. */
  static String ofSavedSearch(Job job) {
    Fingerprint fingerprint = new Fingerprint();
    Study study = Series.of(Study.of(job)).runs(0).study();
    Evaluator evaluator = study.problem().evaluator();
    Execution run = new Execution(study);
    for (List<Strand> open = run.open(); !open.isEmpty(); open = run.open()) {
      open.forEach(strand -> strand.tell(evaluator.evaluate(strand.ask())));
      fingerprint.checksum.update(Archive.save(run));
    }
    return fingerprint.hex();
  }

  private void addResult(Result result) {
    checksum.update((result.status().word() + " " + result.stop()).getBytes(UTF_8));
    addNumbers(List.of(result.evaluations(), result.failures()));
    result
        .best()
        .ifPresent(
            best -> {
              addNumbers(List.of(best.objective(), best.violation()));
              best.quantities().forEach(quantity -> addNumbers(quantity.values()));
            });
    result
        .progress()
        .forEach(
            step -> addNumbers(List.of(step.evaluations(), step.objective(), step.violation())));
    result.runs().forEach(run -> addResult(run.result()));
  }

  private void addNumbers(Object value) {
    if (value instanceof Number number) {
      long bits = Double.doubleToLongBits(number.doubleValue());
      checksum.update(ByteBuffer.allocate(Long.BYTES).putLong(bits).array());
    } else if (value instanceof Boolean truth) {
      checksum.update(truth ? 1 : 0);
    } else if (value instanceof Map<?, ?> map) {
      new TreeMap<>(map).values().forEach(this::addNumbers);
    } else if (value instanceof Iterable<?> items) {
      items.forEach(this::addNumbers);
    } else if (value.getClass().isArray()) {
      for (int i = 0; i < Array.getLength(value); i++) {
        addNumbers(Array.get(value, i));
      }
    } else if (!(value instanceof String)) {
      throw new IllegalArgumentException("a detail holds a " + value.getClass());
    }
  }

  private String hex() {
    return HexFormat.of().toHexDigits((int) checksum.getValue());
  }
}
