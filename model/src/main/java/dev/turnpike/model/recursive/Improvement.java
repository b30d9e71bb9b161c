package dev.turnpike.model.recursive;

import dev.turnpike.model.period.ControlStep;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Finds the best controls at many states side by side, by sequential quadratic programming with a
 * line search. For one thread at a time.
 */
final class Improvement {
  private static final int MOST_STEPS = 80;

  /** A step that would gain less than this share of the value is not taken. */
  private static final double NEGLIGIBLE = 1e-15;

  private static final double SUFFICIENT = 1e-4;

  /**
   * Where the linear rows contradict each other, a step removes only these shares of their excess.
   */
  private static final double[] REMOVED = {1, 0.5, 0.1};

  /** A scan tries all controls at these shares of their ranges, and then at Sobol points. */
  private static final double[] EDGES = {1, 1e-4, 1e-2, 1 - 1e-2};

  private static final int SCANNED_PER_CONTROL = 16;

  /** The search at one state. */
  static final class Optimum {
    /** The controls, and then the states. */
    double[] point;

    Expansion at = undefined();

    /** Whether a bound or a constraint holds it. */
    boolean binds;

    private double[] target = {};
    private double[] multipliers;
    private double share;
    private double penalty;

    /** What the whole step should gain, with the penalty on the violation. */
    private double foreseen;

    private Optimum(double[] point, int constraints) {
      this.point = point;
      multipliers = new double[constraints];
    }

    private static Expansion undefined() {
      Expansion none = new Expansion(0);
      none.cost = Double.NaN;
      return none;
    }

    private double[] trial() {
      double[] trial = point.clone();
      for (int c = 0; c < target.length; c++) {
        trial[c] = share == 1 ? target[c] : point[c] + share * (target[c] - point[c]);
      }
      return trial;
    }

    private double merit(Expansion of) {
      return of.value() + penalty * of.violation();
    }
  }

  final Bellman bellman;
  private final RecursiveModel model;
  private final ControlStep step;
  private final List<double[]> scanned;

  Improvement(RecursiveModel model) {
    this.model = model;
    bellman = new Bellman(model);
    step = new ControlStep(model.controls.size());
    scanned = scanned(model);
  }

  /** Controls from all over their ranges. */
  static List<double[]> scanned(RecursiveModel model) {
    int m = model.controls.size();
    return m == 0
        ? List.of()
        : Stream.concat(
                DoubleStream.of(EDGES)
                    .mapToObj(share -> DoubleStream.generate(() -> share).limit(m).toArray()),
                CompletePolynomial.sobol(m, SCANNED_PER_CONTROL * m))
            .map(model::controlsAt)
            .toList();
  }

  /**
   * The best controls near some points.
   *
   * @param scans whether to start again from the best of many controls, in case there are several
   *     peaks
   * @param scale the size of the values
   */
  List<Optimum> improve(List<double[]> starts, boolean scans, double scale) {
    List<Optimum> optima = descended(starts, scale);
    if (scans && !scanned.isEmpty()) {
      List<Optimum> others = descended(bestScanned(starts), scale);
      for (int k = 0; k < optima.size(); k++) {
        Expansion own = optima.get(k).at;
        Expansion other = others.get(k).at;
        if (other.beats(own) && (!own.isFeasible() || !leaves(other) || leaves(own))) {
          optima.set(k, others.get(k));
        }
      }
    }
    return optima;
  }

  /** Outside the box the fit is a guess, so a peak there is not trusted. */
  private static boolean leaves(Expansion at) {
    return at.leaving > 0.5;
  }

  private List<double[]> bestScanned(List<double[]> starts) {
    List<double[]> best = new ArrayList<>(starts);
    Expansion[] leaders = new Expansion[starts.size()];
    Arrays.fill(leaders, Optimum.undefined());
    for (double[] controls : scanned) {
      List<double[]> points = starts.stream().map(double[]::clone).toList();
      points.forEach(point -> System.arraycopy(controls, 0, point, 0, controls.length));
      Expansion[] found = bellman.expand(joined(points), null);
      for (int k = 0; k < found.length; k++) {
        boolean byBox =
            found[k].isFeasible()
                && leaders[k].isFeasible()
                && leaves(found[k]) != leaves(leaders[k]);
        if (byBox ? leaves(leaders[k]) : found[k].beats(leaders[k])) {
          leaders[k] = found[k];
          best.set(k, points.get(k));
        }
      }
    }
    return best;
  }

  static double[] joined(List<double[]> points) {
    double[] all = new double[points.isEmpty() ? 0 : points.size() * points.get(0).length];
    for (int k = 0; k < points.size(); k++) {
      System.arraycopy(points.get(k), 0, all, k * points.get(0).length, points.get(0).length);
    }
    return all;
  }

  private List<Optimum> descended(List<double[]> starts, double scale) {
    List<Optimum> optima = new ArrayList<>();
    starts.forEach(start -> optima.add(new Optimum(start, model.formulation.constraints().size())));
    List<Optimum> open = optima;
    for (int steps = 0; steps < MOST_STEPS && !open.isEmpty(); steps++) {
      List<double[]> trials = open.stream().map(Optimum::trial).toList();
      Expansion[] found =
          bellman.expand(
              joined(trials),
              open.stream().map(optimum -> optimum.multipliers).toArray(double[][]::new));
      List<Optimum> left = new ArrayList<>();
      for (int k = 0; k < found.length; k++) {
        if (advance(open.get(k), trials.get(k), found[k], scale)) {
          left.add(open.get(k));
        }
      }
      open = left;
    }
    return optima;
  }

  /** Takes a trial or shortens the step, and returns whether there is another. */
  private boolean advance(Optimum optimum, double[] trial, Expansion found, double scale) {
    boolean isFirst = !optimum.at.isDefined();
    double rounding = NEGLIGIBLE * (scale + Math.abs((isFirst ? found : optimum.at).value()));
    if (!found.isDefined()
        || (!isFirst
            && optimum.merit(found)
                > optimum.merit(optimum.at)
                    - SUFFICIENT * optimum.share * optimum.foreseen
                    + rounding)) {
      optimum.share /= optimum.share > 0.3 ? 2 : 4;
      return !isFirst && optimum.share * optimum.foreseen > rounding;
    }
    optimum.point = trial;
    optimum.at = found;
    return plan(optimum, scale) && (optimum.foreseen > rounding || !found.isFeasible());
  }

  private boolean plan(Optimum optimum, double scale) {
    Expansion at = optimum.at;
    int m = at.gradient.length;
    System.arraycopy(at.gradient, 0, step.gradient, 0, m);
    for (int c = 0; c < m; c++) {
      System.arraycopy(at.hessian[c], 0, step.hessian[c], 0, m);
    }
    double[] limits = new double[at.rows.length];
    for (double removed : REMOVED) {
      for (int row = 0; row < limits.length; row++) {
        limits[row] = -at.rows[row] * (at.rows[row] > 0 ? removed : 1);
      }
      if (step.solve(
          Arrays.copyOf(optimum.point, m), model.lower, model.upper, at.rowSlopes, limits, 0)) {
        optimum.target = step.reached.clone();
        optimum.multipliers = step.multipliers;
        optimum.share = 1;
        optimum.binds = false;
        for (double multiplier : step.multipliers) {
          optimum.penalty = Math.max(optimum.penalty, 2 * multiplier / removed);
          optimum.binds |= multiplier > 0;
        }
        for (int c = 0; c < m; c++) {
          optimum.binds |=
              model.lower[c] < model.upper[c]
                  && (step.reached[c] == model.lower[c] || step.reached[c] == model.upper[c]);
        }
        // An infinite slope, as that of a root at 0, foresees any gain.
        optimum.foreseen =
            Math.min(step.gain, Math.max(1, scale + Math.abs(at.value())))
                + optimum.penalty * removed * at.violation();
        return true;
      }
    }
    return false;
  }
}
