package dev.turnpike.solver.annealing;

import dev.turnpike.model.math.Exponential;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One chain of the annealing of Corana and others (1987), as Goffe, Ferrier and Rogers (1994) give
 * it.
 */
final class Chain implements Search {
  private static final int STAGES_COMPARED = 4;
  private static final double STRENGTH = 2;
  private static final double HEATING = 1.5;
  private static final int MOST_HEATINGS = 200;
  private static final int MOST_STAGES = 5000;
  private static final int MOST_STARTS = 1000;

  /** The default tolerance, as a share of a typical change of cost in the first trials. */
  private static final double PRECISION = 1e-14;

  /** A step above this share of the region has not shrunk. */
  private static final double WIDE_STEP = 0.01;

  /** A point within this share of the region from a bound is on it, however short the step. */
  private static final double AT_BOUND = 1e-6;

  /** The changes of cost from which a typical one is taken. */
  private static final int MOST_CHANGES = 1000;

  /** Corana's rule lengthens a step above this rate of acceptance. */
  private static final double HIGH_ACCEPTANCE = 0.6;

  /** It shortens a step below this rate. */
  private static final double LOW_ACCEPTANCE = 0.4;

  /** Heating starts from this share of a typical change of cost. */
  private static final double FIRST_TEMPERATURE = 0.01;

  /** The relative difference up to which two violations are level. */
  private static final double SAME_VIOLATION = 1e-9;

  /** Two values of a coordinate are the same within this share of their size, or of its range. */
  private static final double SAME_POINT = 0.01;

  private final Box region;
  private final Schedule schedule;
  private final LongToDoubleFunction uniforms;
  private final long mostEvaluations;
  private long drawn;
  private long evaluations;
  private double[] trial;
  private Candidate current = Candidate.NONE;
  private Candidate best = Candidate.NONE;
  private double[] steps;
  private double temperature;
  private double scale = Double.NaN;
  private double[] changes = {};
  private int heatings;

  /**
   * Since the last adjustment: the trials, and for each coordinate those accepted and those too far
   * uphill.
   */
  private int trials;

  private int[] accepted;
  private int[] refused;
  private int adjustments;
  private int stages;
  private List<Score> stageEnds = new ArrayList<>();
  private Stop stop = Stop.NONE;

  /** {@code uniforms} gives the chain's random numbers by index. */
  Chain(
      Box region,
      double[] start,
      Schedule schedule,
      LongToDoubleFunction uniforms,
      long mostEvaluations) {
    this.region = region;
    this.schedule = schedule;
    this.uniforms = uniforms;
    this.mostEvaluations = mostEvaluations;
    trial = start;
    steps =
        IntStream.range(0, region.dimension())
            .mapToDouble(i -> Double.isNaN(schedule.step()) ? region.width(i) : schedule.step())
            .toArray();
    heatings = Double.isNaN(schedule.temperature()) ? MOST_HEATINGS : 0;
    temperature = heatings > 0 ? 0 : schedule.temperature();
    accepted = new int[steps.length];
    refused = new int[steps.length];
  }

  /** Costs that differ by less than this are the same to the chain. */
  double tolerance() {
    return Double.isNaN(schedule.tolerance())
        ? PRECISION * scale + 4 * Math.ulp(best.score().cost())
        : schedule.tolerance();
  }

  /** Whether its best point is this one, but for coordinates that have no effect. */
  boolean endsNear(double[] point) {
    int[] flat = flat();
    return IntStream.range(0, point.length)
        .filter(i -> Arrays.binarySearch(flat, i) < 0)
        .allMatch(
            i ->
                Math.abs(best.point()[i] - point[i])
                    <= (region.isInteger(i)
                        ? 0
                        : SAME_POINT * Math.min(region.width(i), 1 + Math.abs(point[i]))));
  }

  /** The coordinates whose steps never shrank. */
  int[] flat() {
    return IntStream.of(region.reals())
        .filter(i -> steps[i] > WIDE_STEP * region.width(i))
        .toArray();
  }

  /** The coordinates that are not flat, and end within a step of a bound of the region. */
  int[] pressed() {
    double[] x = best.point();
    return IntStream.of(region.reals())
        .filter(
            i ->
                steps[i] <= WIDE_STEP * region.width(i)
                    && Math.min(x[i] - region.lower()[i], region.upper()[i] - x[i])
                        <= Math.max(steps[i], AT_BOUND * region.width(i)))
        .toArray();
  }

  @Override
  public Batch<?> ask() {
    return Batch.Scores.of(trial);
  }

  @Override
  public void tell(double[][] outcomes) {
    Candidate tried = new Candidate(trial, ScoresOutcome.scoreIn(outcomes[0]));
    best = best.orBetter(tried);
    evaluations++;
    if (current.score().failed()) {
      current = tried;
      stop = tried.score().failed() && evaluations >= MOST_STARTS ? Stop.FAILURES : Stop.NONE;
    } else {
      judge(tried, trials % steps.length);
      if (++trials == steps.length * schedule.cycles()) {
        endBlock();
      }
    }
    trial =
        current.score().failed()
            ? IntStream.range(0, steps.length).mapToDouble(i -> region.at(i, uniform())).toArray()
            : neighbour(trials % steps.length);
  }

  private double[] neighbour(int i) {
    double[] point = current.point().clone();
    point[i] = region.rounded(i, point[i] + (2 * uniform() - 1) * steps[i]);
    if (point[i] < region.lower()[i] || point[i] > region.upper()[i]) {
      point[i] = region.at(i, uniform());
    }
    return point;
  }

  /**
   * The Metropolis rule. A worse point that is infeasible or undefined is outside the region, and
   * rejected.
   */
  private void judge(Candidate tried, int i) {
    double rise = tried.score().cost() - current.score().cost();
    if (Double.isNaN(scale) && Math.abs(rise) > 0 && changes.length < MOST_CHANGES) {
      changes =
          DoubleStream.concat(DoubleStream.of(changes), DoubleStream.of(Math.abs(rise))).toArray();
    }
    if (!current.beats(tried)
        || (tried.score().feasible() && uniform() < Exponential.NATURAL.of(-rise / temperature))) {
      current = tried;
      accepted[i]++;
    } else if (tried.score().feasible()) {
      refused[i]++;
    }
  }

  private void endBlock() {
    if (Double.isNaN(scale)) {
      scale = DoubleStream.of(changes).sorted().skip(changes.length / 2).findFirst().orElse(0);
      changes = new double[0];
    }
    for (int i = 0; i < steps.length; i++) {
      double share = (double) accepted[i] / schedule.cycles();
      double step =
          share > HIGH_ACCEPTANCE
              ? steps[i] * (1 + STRENGTH * (share - HIGH_ACCEPTANCE) / (1 - HIGH_ACCEPTANCE))
              : share < LOW_ACCEPTANCE
                  ? steps[i] / (1 + STRENGTH * (LOW_ACCEPTANCE - share) / LOW_ACCEPTANCE)
                  : steps[i];
      steps[i] = Math.min(step, region.width(i));
    }
    if (heatings > 0) {
      heat();
    } else if (++adjustments == schedule.adjustments()) {
      endStage();
    }
    trials = 0;
    Arrays.fill(accepted, 0);
    Arrays.fill(refused, 0);
  }

  /**
   * Raises the temperature until each step spans the region, or is limited by something other than
   * the cost.
   */
  private void heat() {
    boolean hot =
        temperature > 0
            && IntStream.range(0, steps.length)
                .allMatch(
                    i ->
                        steps[i] >= region.width(i) / 2
                            || (refused[i] == 0
                                && accepted[i] <= HIGH_ACCEPTANCE * schedule.cycles()));
    heatings = hot ? 0 : heatings - 1;
    temperature =
        temperature == 0
            ? Math.max(Double.MIN_NORMAL, FIRST_TEMPERATURE * scale)
            : hot ? temperature : HEATING * temperature;
  }

  private void endStage() {
    Score now = current.score();
    boolean level =
        stageEnds.size() == STAGES_COMPARED - 1
            && Stream.concat(stageEnds.stream(), Stream.of(best.score()))
                .allMatch(
                    other ->
                        now.feasible()
                            ? Math.abs(other.cost() - now.cost()) <= tolerance()
                            : other.violation() <= now.violation() * (1 + SAME_VIOLATION));
    stop =
        level
            ? Stop.CONVERGED
            : ++stages >= MOST_STAGES || evaluations >= mostEvaluations
                ? Stop.ITERATIONS
                : Stop.NONE;
    stageEnds =
        Stream.concat(Stream.of(now), stageEnds.stream()).limit(STAGES_COMPARED - 1).toList();
    temperature *= schedule.cooling();
    current = best;
    adjustments = 0;
  }

  private double uniform() {
    return uniforms.applyAsDouble(drawn++);
  }

  @Override
  public Stop stop() {
    return stop;
  }

  @Override
  public Candidate best() {
    return best;
  }

  @Override
  public void persist(Archive archive) {
    drawn = archive.keep(drawn);
    evaluations = archive.keep(evaluations);
    trial = archive.keep(trial);
    current = archive.keep(current);
    best = archive.keep(best);
    steps = archive.keep(steps);
    temperature = archive.keep(temperature);
    scale = archive.keep(scale);
    changes = archive.keep(changes);
    heatings = archive.keep(heatings);
    trials = archive.keep(trials);
    accepted = archive.keep(accepted);
    refused = archive.keep(refused);
    adjustments = archive.keep(adjustments);
    stages = archive.keep(stages);
    stageEnds = archive.keep(stageEnds, Score.WORST, archive::keep);
    stop = archive.keep(stop);
  }
}
