package dev.turnpike.solver.trust;

import dev.turnpike.model.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The point of a trust region at which its models are least.
 *
 * @param gain the fall in the merit that they predict: the cost, plus each constraint's excess at
 *     its price
 * @param length in the region's metric
 * @param isConstrained whether a constraint holds it back
 */
record Step(double[] point, double gain, double length, double[] prices, boolean isConstrained) {
  /**
   * A price is this multiple of the constraint's multiplier, and falls to no less than this share
   * of what it was.
   */
  private static final double MARGIN = 1.5;

  private static final double FADING = 0.3;

  /**
   * A constraint that does not bind still costs this share of what would make it vary as much as
   * the cost.
   */
  private static final double LEAST_PRICE = 0.1;

  /** A constraint binds if it offsets this share of the cost's variation. */
  private static final double BINDING = 1e-3;

  /**
   * The higher terms are followed by at most so many Newton steps, until one adds less than this
   * share to the gain.
   */
  private static final int MOST_REFINEMENTS = 15;

  private static final double SETTLED = 1e-3;
  private static final int MOST_HALVINGS = 8;

  static Step of(Models models, double[] lastPrices) {
    Region region = models.region;
    List<Quadratic> rows = models.rows;
    int[] reached =
        IntStream.range(0, rows.size())
            .filter(j -> rows.get(j).value() + rows.get(j).variation() > 0)
            .toArray();
    List<Quadratic> limits = region.limits();
    Subproblem.Solution solution =
        Subproblem.solve(models.cost, IntStream.of(reached).mapToObj(rows::get).toList(), limits);

    double stake = models.cost.variation() > 0 ? models.cost.variation() : 1;
    double[] prices = new double[rows.size()];
    Arrays.setAll(
        prices,
        j ->
            Math.max(
                FADING * lastPrices[j],
                rows.get(j).variation() > 0 ? LEAST_PRICE * stake / rows.get(j).variation() : 0));
    boolean isConstrained = false;
    for (int k = 0; k < reached.length; k++) {
      prices[reached[k]] = Math.max(prices[reached[k]], MARGIN * solution.multipliers()[k]);
      isConstrained |=
          solution.multipliers()[k] * rows.get(reached[k]).variation() > BINDING * stake;
    }

    UnaryOperator<double[]> newton =
        from ->
            Subproblem.solve(
                    models.costAbout(from),
                    IntStream.of(reached).mapToObj(j -> models.rowAbout(j, from)).toList(),
                    limits)
                .step();
    double[] point =
        region.point(
            models.showsHigherTerms()
                ? refined(solution.step(), newton, z -> models.gain(z, prices))
                : solution.step());
    double[] z = region.inBall(point);
    return new Step(
        point, models.gain(z, prices), Vectors.norm(z) * region.radius(), prices, isConstrained);
  }

  /** Newton's method on the models themselves, which can follow a valley round a bend. */
  private static double[] refined(
      double[] first, UnaryOperator<double[]> newton, ToDoubleFunction<double[]> gain) {
    double[] best = new double[first.length];
    for (int k = 0; k < MOST_REFINEMENTS; k++) {
      double before = gain.applyAsDouble(best);
      double[] move = Vectors.minus(k == 0 ? first : newton.apply(best), best);
      for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
        double[] next = best.clone();
        Vectors.addScaled(next, Math.scalb(1.0, -halvings), move);
        if (gain.applyAsDouble(next) > before) {
          best = next;
          break;
        }
      }
      if (gain.applyAsDouble(best) - before <= SETTLED * before) {
        break;
      }
    }
    return best;
  }
}
