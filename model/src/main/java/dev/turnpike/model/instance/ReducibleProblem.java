package dev.turnpike.model.instance;

import dev.turnpike.model.compile.Corrections;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.RecordingOutcome;
import dev.turnpike.model.problem.ReducedModel;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.syntax.Template;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A problem that also answers {@link Batch.Recordings} and {@link Batch.Replay}. */
public final class ReducibleProblem implements Problem {
  private final Reduction reduction;
  private final Problem whole;
  private final Problem recorder;
  private final int length;

  ReducibleProblem(Reduction reduction, Problem whole) {
    this.reduction = reduction;
    this.whole = whole;
    Formulation full = reduction.full();
    List<Node> columns = new ArrayList<>(List.of(full.violation()));
    columns.addAll(full.rows());
    reduction.recorded().forEach(name -> columns.add(full.node(name)));
    recorder = CompiledProblem.ofColumns(full, columns);
    length = reduction.recorded().size() * full.periods();
  }

  /** The numbers in a recording. */
  public int recordingLength() {
    return length;
  }

  public List<String> core() {
    return reduction.core();
  }

  /** The other states that the core reads. */
  public List<String> recorded() {
    return reduction.recorded().stream().filter(name -> !name.startsWith(Template.HIDDEN)).toList();
  }

  private static RecordingOutcome failedUnlessFinite(RecordingOutcome run) {
    return Double.isFinite(run.score().cost() + run.score().violation())
        ? run
        : new RecordingOutcome(new Score(Double.NaN, 0), run.rows(), run.recording());
  }

  @Override
  public Space space() {
    return whole.space();
  }

  @Override
  public double stationarity(double[] point) {
    return whole.stationarity(point);
  }

  @Override
  public Set<Capability> offers() {
    Set<Capability> offered = EnumSet.of(Capability.REDUCED_SYSTEM);
    offered.addAll(whole.offers());
    return offered;
  }

  @Override
  public Evaluator evaluator() {
    return new Evaluator() {
      private final Evaluator plain = whole.evaluator();
      private final Evaluator columns = recorder.evaluator();
      private double[][] replayed = {};
      private @Nullable Evaluator replaying;

      @Override
      public double[][] replay(Batch.Replay<?> batch) {
        ReducedModel reduced = batch.reduced();
        if (replaying == null || !Arrays.deepEquals(replayed, reduced.pack())) {
          replayed = reduced.pack();
          replaying =
              CompiledProblem.of(
                      Corrections.added(reduction.replaying(reduced.recording()), reduced))
                  .evaluator();
        }
        return replaying.evaluate(batch.question());
      }

      @Override
      public double[][] recordings(Batch.Recordings batch) {
        // The recorder's columns are in the order of a packed recording.
        return Stream.of(columns.evaluate(new Batch.Rows(batch.points())))
            .map(run -> batch.pack(failedUnlessFinite(batch.unpack(run))))
            .toArray(double[][]::new);
      }

      @Override
      public double[][] otherwise(Batch<?> batch) {
        return plain.evaluate(batch);
      }
    };
  }
}
