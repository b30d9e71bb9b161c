package dev.turnpike.model.infinite;

import dev.turnpike.model.continuous.Dynamics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * The first-order conditions of a continuous model, with H = cost + p f - r V.
 *
 * <p>Its unknowns are the states, controls and forecasts, then the costates p, then the value V.
 * Its equations, in the same order, are dx/dt = f, dH/du = 0 or a bound, z = w, dp/dt = r p -
 * dH/dx, and dV/dt = r V - cost.
 */
final class CanonicalSystem {
  private static final int STARTS = 40;
  private static final double[] STRETCHES = {1, 3, 0.3, 10, 0.1, 100, 0.01, 1000};

  /** In the fit of the costates, the weight of a state's condition beside a control's. */
  private static final double STATE_CONDITION_WEIGHT = 1e-3;

  /** A slope of H below this gives no scale, and 1 is used instead. */
  private static final double NEGLIGIBLE_SLOPE = 1e-9;

  /** A pivot below this share of the norm makes the algebraic conditions singular. */
  private static final double SINGULAR_PIVOT = 1e-9;

  /** An eigenvalue within this share of the discount rate from 0 is not stable. */
  private static final double NEUTRAL_ROOT = 1e-6;

  /** An unknown below this share of its size is reported as 0. */
  private static final double ROUNDING = 1e-12;

  /** The relative distance by which a rest point may lie outside its bounds. */
  private static final double BOUND_TOLERANCE = 1e-9;

  /** Rest points are one if their states differ by less than this share. */
  private static final double SAME = 1e-4;

  private static final int MOST_DISTINCT = 8;

  private final Dynamics dynamics;
  private final Dynamics.InstantEvaluator evaluator;
  private final double[] base;
  private final double[] first;
  private final int states;
  private final int chosen;
  private final double[][] ranges;

  /** {@code base} is a moment to start from, whose variables, events and time stay as they are. */
  CanonicalSystem(Dynamics dynamics, double[] base) {
    this.dynamics = dynamics;
    this.base = base;
    first = dynamics.start();
    evaluator = dynamics.evaluator();
    states = dynamics.states;
    chosen = states + dynamics.controls + dynamics.forecasts;
    ranges =
        IntStream.range(0, chosen).mapToObj(i -> dynamics.range(i, base)).toArray(double[][]::new);
  }

  /** The first rest point that a path can approach, from starts ever further from the base. */
  Optional<SteadyState> steadyState() {
    return restPoints().findFirst();
  }

  /** All that are found, by their states from the lowest; none if they form a continuum. */
  List<SteadyState> steadyStates() {
    List<SteadyState> distinct = new ArrayList<>();
    restPoints()
        .forEachOrdered(
            found -> {
              if (distinct.stream().noneMatch(known -> isSame(known.moment(), found.moment()))) {
                distinct.add(found);
              }
            });
    distinct.sort((a, b) -> Arrays.compare(a.moment(), b.moment()));
    return distinct.size() > MOST_DISTINCT ? List.of() : distinct;
  }

  private boolean isSame(double[] one, double[] other) {
    return IntStream.range(0, states)
        .allMatch(
            i ->
                Math.abs(one[i] - other[i])
                    <= SAME * (Math.abs(one[i]) + Math.abs(first[i]) + SAME));
  }

  private Stream<SteadyState> restPoints() {
    return IntStream.range(0, STARTS)
        .mapToObj(attempt -> withCostates(start(attempt)))
        .flatMap(start -> Newton.solve(equationsNear(start), start, sizes(start)).stream())
        .filter(
            unknowns ->
                isAdmissible(unknowns) && evaluator.values(moment(unknowns))[Dynamics.DISCOUNT] > 0)
        .flatMap(unknowns -> classify(unknowns).stream());
  }

  /**
   * Whether any states within their domains, and controls within their bounds, make all rates 0.
   */
  boolean canRest() {
    UnaryOperator<double[]> rates =
        unknowns ->
            Arrays.copyOfRange(
                evaluator.values(moment(clamped(unknowns))),
                Dynamics.RATES,
                Dynamics.RATES + states);
    return IntStream.range(0, STARTS)
        .mapToObj(this::start)
        .anyMatch(start -> Newton.solve(rates, start, sizes(start)).isPresent());
  }

  /**
   * A start for the search: the states scaled up or down, and the controls spread over their
   * ranges.
   */
  private double[] start(int attempt) {
    double[] start = Arrays.copyOf(base, chosen);
    for (int i = 0; i < states + dynamics.controls && attempt > 0; i++) {
      double share = (0.5 + attempt * Math.sqrt(2 + i + Math.floor(0.5 + Math.sqrt(2 + i)))) % 1;
      double width = ranges[i][1] - ranges[i][0];
      double stretch = STRETCHES[attempt % STRETCHES.length];
      double stretched = base[i] == 0 ? stretch * (2 * share - 1) : base[i] * stretch;
      boolean spread =
          i >= states
              || (attempt >= STARTS / 2 && Double.isFinite(width))
              || stretched <= ranges[i][0]
              || stretched >= ranges[i][1];
      start[i] = spread && Double.isFinite(width) ? ranges[i][0] + width * share : stretched;
    }
    double[] values = evaluator.values(moment(start));
    System.arraycopy(
        values, Dynamics.RATES + states, start, states + dynamics.controls, dynamics.forecasts);
    return start;
  }

  /** Adds the value, and the costates that fit the conditions best. */
  private double[] withCostates(double[] start) {
    double[] unknowns = Arrays.copyOf(start, chosen + states + 1);
    double[] values = evaluator.values(moment(start));
    unknowns[chosen + states] = values[Dynamics.PAYOFF] / values[Dynamics.DISCOUNT];
    double[][] slopes = evaluator.gradients(moment(start));
    double[] constant = hamiltonianSlopes(unknowns, slopes);
    RealMatrix matrix = MatrixUtils.createRealMatrix(dynamics.controls + states, states);
    RealVector right = MatrixUtils.createRealVector(new double[dynamics.controls + states]);
    for (int j = 0; j < states + dynamics.controls; j++) {
      double weight = j < states ? STATE_CONDITION_WEIGHT : 1;
      right.setEntry(j, -weight * constant[j]);
      for (int i = 0; i < states; i++) {
        matrix.setEntry(
            j,
            i,
            weight * (slopes[Dynamics.RATES + i][j] - (i == j ? values[Dynamics.DISCOUNT] : 0)));
      }
    }
    if (Double.isFinite(matrix.getFrobeniusNorm() + right.getNorm())) {
      System.arraycopy(
          new SingularValueDecomposition(matrix).getSolver().solve(right).toArray(),
          0,
          unknowns,
          chosen,
          states);
    }
    return unknowns;
  }

  /** A control's condition weighs the slope of H against the distance to its bounds. */
  private UnaryOperator<double[]> equationsNear(double[] unknowns) {
    double[][] slopes = evaluator.gradients(moment(unknowns));
    double[] stiffness = new double[chosen];
    for (int j = states; j < states + dynamics.controls; j++) {
      double size = Math.abs(slopes[Dynamics.PAYOFF][j]);
      for (int i = 0; i < states; i++) {
        size += Math.abs(unknowns[chosen + i] * slopes[Dynamics.RATES + i][j]);
      }
      stiffness[j] =
          100
              * (size > NEGLIGIBLE_SLOPE ? size : 1)
              / Math.max(ranges[j][1] - ranges[j][0], 1e-100);
    }
    return each -> equations(each, stiffness);
  }

  private double[] equations(double[] unknowns, double[] stiffness) {
    double[] moment = moment(unknowns);
    double[] values = evaluator.values(moment);
    double[] slopes = hamiltonianSlopes(unknowns, evaluator.gradients(moment));
    double[] equations = new double[unknowns.length];
    for (int i = 0; i < states; i++) {
      equations[i] = values[Dynamics.RATES + i];
      equations[chosen + i] = values[Dynamics.DISCOUNT] * unknowns[chosen + i] - slopes[i];
    }
    for (int j = states; j < states + dynamics.controls; j++) {
      equations[j] =
          Math.max(
              unknowns[j] - ranges[j][1],
              Math.min(unknowns[j] - ranges[j][0], slopes[j] / stiffness[j]));
    }
    for (int k = 0; k < dynamics.forecasts; k++) {
      equations[states + dynamics.controls + k] =
          unknowns[states + dynamics.controls + k] - values[Dynamics.RATES + states + k];
    }
    equations[chosen + states] =
        values[Dynamics.DISCOUNT] * unknowns[chosen + states] - values[Dynamics.PAYOFF];
    return equations;
  }

  private double[] hamiltonianSlopes(double[] unknowns, double[][] slopes) {
    double[] sum = new double[chosen];
    for (int j = 0; j < chosen; j++) {
      sum[j] =
          slopes[Dynamics.PAYOFF][j] - unknowns[chosen + states] * slopes[Dynamics.DISCOUNT][j];
      for (int i = 0; i < states; i++) {
        sum[j] += unknowns[chosen + i] * slopes[Dynamics.RATES + i][j];
      }
    }
    return sum;
  }

  /** Accepts a rest point with a stable root for each state, or whose roots cannot be computed. */
  private Optional<SteadyState> classify(double[] unknowns) {
    double[] scales = Newton.scales(unknowns, sizes(unknowns));

    RealMatrix jacobian =
        MatrixUtils.createRealMatrix(Newton.jacobian(equationsNear(unknowns), unknowns, scales));
    int[] moving =
        IntStream.concat(IntStream.range(0, states), IntStream.rangeClosed(chosen, chosen + states))
            .toArray();
    int[] tied = IntStream.range(states, chosen).toArray();
    RealMatrix flow = jacobian.getSubMatrix(moving, moving);
    SteadyState rootless = new SteadyState(moment(clamped(tidied(unknowns))), Double.NaN);
    if (tied.length > 0) {
      var constraints =
          new LUDecomposition(
                  jacobian.getSubMatrix(tied, tied),
                  SINGULAR_PIVOT
                      * jacobian
                          .getSubMatrix(tied, IntStream.range(0, unknowns.length).toArray())
                          .getNorm())
              .getSolver();
      if (!constraints.isNonSingular()) {
        return Optional.of(rootless);
      }
      flow =
          flow.subtract(
              jacobian
                  .getSubMatrix(moving, tied)
                  .multiply(constraints.solve(jacobian.getSubMatrix(tied, moving))));
    }
    for (int i = 0; i < moving.length; i++) {
      flow.setColumnVector(i, flow.getColumnVector(i).mapDivide(scales[moving[i]]));
    }
    try {
      double least = NEUTRAL_ROOT * evaluator.values(moment(unknowns))[Dynamics.DISCOUNT];
      double[] stable =
          DoubleStream.of(new EigenDecomposition(flow).getRealEigenvalues())
              .filter(root -> root < -least)
              .sorted()
              .toArray();
      return stable.length < states
          ? Optional.empty()
          : Optional.of(new SteadyState(rootless.moment(), stable[states - 1]));
    } catch (MathIllegalStateException | ArithmeticException e) {
      return Optional.of(rootless);
    }
  }

  private double[] tidied(double[] unknowns) {
    double[] sizes = sizes(unknowns);
    return IntStream.range(0, unknowns.length)
        .mapToDouble(i -> Math.abs(unknowns[i]) < ROUNDING * sizes[i] ? 0 : unknowns[i])
        .toArray();
  }

  private boolean isAdmissible(double[] unknowns) {
    double[] inside = clamped(unknowns);
    return IntStream.range(0, chosen)
        .allMatch(
            i -> Math.abs(inside[i] - unknowns[i]) <= BOUND_TOLERANCE * (1 + Math.abs(inside[i])));
  }

  private double[] clamped(double[] unknowns) {
    double[] inside = unknowns.clone();
    for (int i = 0; i < chosen; i++) {
      inside[i] = Math.max(ranges[i][0], Math.min(ranges[i][1], inside[i]));
    }
    return inside;
  }

  private double[] moment(double[] unknowns) {
    double[] moment = base.clone();
    System.arraycopy(unknowns, 0, moment, 0, chosen);
    return moment;
  }

  /** The equations are linear in the costates and the value, so a large step in those is exact. */
  private double[] sizes(double[] unknowns) {
    return IntStream.range(0, unknowns.length)
        .mapToDouble(i -> i >= chosen ? 1 : 0.01 * (first[i] == 0 ? 1 : Math.abs(first[i])))
        .toArray();
  }
}
