package dev.turnpike.model.problem;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * All that one evaluation says of a point. It is packed after a {@link ScoresOutcome}, with the
 * lengths last.
 *
 * @param rows the excess over each constraint of the model's own, if they were asked for
 * @param constraints those that a program gave, each of which holds when at most 0
 * @param residuals those that a program gave in place of an objective
 * @param seconds the time that a program took. It must not affect a search.
 */
public record Response(
    ScoresOutcome scores, double[] rows, double[] constraints, double[] residuals, double seconds) {
  private static final int FOOTER = 4;
  private static final double[] NONE = {};

  /** Of the equations alone. */
  public static Response of(ScoresOutcome scores, double[] rows) {
    return new Response(scores, rows, NONE, NONE, 0);
  }

  /** With what a program said. A cost that is not a number means that it failed. */
  public Response answered(
      double cost, double[] ownConstraints, double[] ownResiduals, double ownSeconds) {
    double violation = DoubleStream.of(ownConstraints).reduce(score().violation(), Math::max);
    return new Response(
        new ScoresOutcome(new Score(cost, Double.isNaN(cost) ? 0 : violation), scores.extras()),
        rows,
        ownConstraints,
        ownResiduals,
        ownSeconds);
  }

  /** With the cost of each of several objectives, as a program gave them. */
  public Response withCriteria(double[] costs) {
    double[] extras = scores.extras().clone();
    System.arraycopy(costs, 0, extras, extras.length - costs.length, costs.length);
    return new Response(new ScoresOutcome(score(), extras), rows, constraints, residuals, seconds);
  }

  public Score score() {
    return scores.score();
  }

  public double[] pack() {
    return Stream.of(
            scores.pack(),
            rows,
            constraints,
            residuals,
            new double[] {seconds, rows.length, constraints.length, residuals.length})
        .flatMapToDouble(DoubleStream::of)
        .toArray();
  }

  public static Response unpack(double[] packed) {
    int footer = packed.length - FOOTER;
    int residuals = footer - (int) packed[footer + 3];
    int constraints = residuals - (int) packed[footer + 2];
    int rows = constraints - (int) packed[footer + 1];
    return new Response(
        ScoresOutcome.unpack(Arrays.copyOf(packed, rows)),
        Arrays.copyOfRange(packed, rows, constraints),
        Arrays.copyOfRange(packed, constraints, residuals),
        Arrays.copyOfRange(packed, residuals, footer),
        packed[footer]);
  }

  /** Whether these numbers, which a worker sent, can be unpacked. */
  static boolean fits(double[] packed, Space space) {
    int footer = packed.length - FOOTER;
    return footer >= 0
        && Arrays.stream(packed, footer + 1, packed.length)
            .allMatch(length -> length >= 0 && length == Math.rint(length))
        && Arrays.stream(packed, footer + 1, packed.length).sum()
            == footer - ScoresOutcome.width(space);
  }

  /** Of a point that could not be evaluated. */
  static double[] failure(Space space) {
    double[] packed = new double[ScoresOutcome.width(space) + FOOTER];
    packed[0] = Double.NaN;
    return packed;
  }
}
