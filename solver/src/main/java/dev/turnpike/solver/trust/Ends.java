package dev.turnpike.solver.trust;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Score;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Persistent;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Where runs have ended, and which of them agree with the best. */
final class Ends implements Persistent {
  /** Points this near, as a share of the box, are at one optimum. */
  private static final double SAME_POINT = 1e-3;

  /**
   * Costs agree within this share of their size, or of the box's spread of costs if that is small.
   */
  private static final double SAME_COST = 1e-6;

  private static final double SAME_SPREAD = 1e-8;

  /**
   * @param counts whether another run's ending here would mean anything: not on a plateau
   */
  private record End(Candidate answer, boolean byPopulation, boolean counts) {}

  private final Samples samples;
  private List<End> ends = new ArrayList<>();

  Ends(Samples samples) {
    this.samples = samples;
  }

  void add(Candidate answer, boolean byPopulation, boolean onPlateau) {
    ends.add(
        new End(
            answer,
            byPopulation,
            !onPlateau && !answer.score().failed() && !answer.score().hasOverflowed()));
  }

  int count() {
    return ends.size();
  }

  List<double[]> points() {
    return ends.stream()
        .map(end -> end.answer().point())
        .filter(point -> point.length > 0)
        .toList();
  }

  Candidate best() {
    return ends.stream().map(End::answer).reduce(Candidate.NONE, Candidate::orBetter);
  }

  /**
   * An earlier end whose point or value a descent has all but reached, and not bettered. Two must
   * have ended there already, since one may have stalled at a kink.
   */
  Optional<Candidate> reachedBy(Sample centre, Score best) {
    return ends.stream()
        .filter(End::counts)
        .map(End::answer)
        .filter(
            end ->
                end.score().feasible()
                    && !best.beats(end.score())
                    && (isNear(centre.point(), end.point())
                        || centre.score().agreesWith(end.score(), tolerance(end.score()))))
        .filter(end -> timesReached(end.score()) > 1)
        .findFirst();
  }

  private long timesReached(Score score) {
    double tolerance = tolerance(score);
    return ends.stream()
        .map(end -> end.answer().score())
        .filter(other -> other.agreesWith(score, tolerance) && score.agreesWith(other, tolerance))
        .count();
  }

  /**
   * The share of runs that ended at a point of their own. By Good and Turing's rule, that is about
   * the chance that the next finds a new one.
   */
  double novelty() {
    List<double[]> points = points();
    return (double)
            points.stream()
                .filter(point -> points.stream().filter(other -> isNear(point, other)).count() == 1)
                .count()
        / ends.size();
  }

  private boolean isNear(double[] a, double[] b) {
    Box box = samples.box();
    return samples.haveSameIntegers(a, b)
        && IntStream.range(0, a.length)
            .allMatch(
                i ->
                    Math.abs(a[i] - b[i])
                        <= SAME_POINT * Math.min(box.width(i), 10 * (1 + Math.abs(b[i]))));
  }

  /** The difference in cost within which two scores count as the same. */
  double tolerance(Score leader) {
    double spread = spread(leader);
    return SAME_COST * Math.min(spread, Math.abs(leader.cost()))
        + Math.min(SAME_COST, SAME_SPREAD * spread);
  }

  /** Whether a score gains enough on another to count as a discovery. */
  boolean isNews(Score score, Score before) {
    return score.beats(before) && !before.agreesWith(score, SAME_COST * spread(score));
  }

  /** How far the first samples are from a score, at the median. */
  private double spread(Score leader) {
    double[] costs =
        samples.all().stream()
            .limit(2L * samples.box().dimension() + 2)
            .mapToDouble(sample -> sample.score().cost())
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return costs.length == 0 ? 0 : Math.abs(costs[costs.length / 2] - leader.cost());
  }

  private Stream<End> level() {
    Score leader = best().score();
    double tolerance = tolerance(leader);
    return ends.stream().filter(end -> end.answer().score().agreesWith(leader, tolerance));
  }

  int agreeing() {
    return (int) level().filter(End::counts).count();
  }

  int agreeingPopulations() {
    return (int) level().filter(end -> end.counts() && end.byPopulation()).count();
  }

  /** Whether the best lies where the cost does not change. */
  boolean isPlateau() {
    return agreeing() == 0 && level().findAny().isPresent();
  }

  /** The number of other values at which runs have ended. */
  int rivals() {
    List<Score> scores =
        ends.stream()
            .map(end -> end.answer().score())
            .filter(score -> !score.failed())
            .sorted()
            .toList();
    double tolerance = tolerance(best().score());
    return (int)
        IntStream.range(1, scores.size())
            .filter(k -> !scores.get(k).agreesWith(scores.get(k - 1), tolerance))
            .count();
  }

  @Override
  public void persist(Archive archive) {
    ends =
        archive.keep(
            ends,
            new End(Candidate.NONE, false, false),
            end ->
                new End(
                    archive.keep(end.answer()),
                    archive.keep(end.byPopulation()),
                    archive.keep(end.counts())));
  }
}
