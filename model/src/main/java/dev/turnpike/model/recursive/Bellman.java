package dev.turnpike.model.recursive;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.math.Vectors;
import dev.turnpike.model.period.OnePeriod;
import dev.turnpike.model.problem.Score;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates the right-hand side of the Bellman equation at many points, for one combination of the
 * chains. Points lie in one array, each as its controls and then its states. For one thread at a
 * time.
 */
final class Bellman {
  private static final int[] NONE = {};

  final RecursiveModel model;
  private final int m;
  private final int n;
  private final OnePeriod.Lanes present;
  private final OnePeriod.Lanes motion;
  private final Map<Basis, Basis.Reader> readers = new HashMap<>();

  /** The next states on the basis's cube, and the fit there. */
  private final double[][] placed;

  private final double[][] fitted;
  private final double[] perUnit;
  private final double[][] jacobian;
  private final double[] column;

  private Basis.@Nullable Reader reader;
  private double[] coefficients = {};
  private int from;
  private double wall;
  private Shocks.Quadrature quadrature = new Shocks.Quadrature(new double[0][], new double[0]);

  Bellman(RecursiveModel model) {
    this.model = model;
    m = model.controls.size();
    n = model.states.size();
    present = model.present.lanes();
    motion = model.motion.lanes();
    placed = new double[n][motion.size];
    fitted = new double[Basis.outputs(model.moved.length)][motion.size];
    perUnit =
        model.states.stream()
            .mapToDouble(state -> 2 / (state.upper()[0] - state.lower()[0]))
            .toArray();
    jacobian = new double[n][m];
    column = new double[m];
  }

  /**
   * The coefficients, from a place on, are those of the value that is expected given this
   * combination. {@code wall} is as for {@link Fit}.
   */
  void use(
      Basis basis,
      double[] expected,
      int place,
      int combination,
      Shocks.Quadrature rule,
      double wall) {
    this.wall = wall;
    reader = readers.computeIfAbsent(basis, key -> basis.reader(motion.size));
    coefficients = expected;
    from = place;
    quadrature = rule;
    double[] chains = model.shocks.combinations[combination];
    for (int k = 0; k < chains.length; k++) {
      Arrays.fill(present.inputs[m + n + k], chains[k]);
      Arrays.fill(motion.inputs[m + n + k], chains[k]);
    }
  }

  /** With {@code multipliers}, one array for each point, there are derivatives too. */
  Expansion[] expand(double[] points, double @Nullable [][] multipliers) {
    Expansion[] all = present(points, multipliers);
    double[] later = new double[all.length];
    expect(points, 0, later, all, multipliers != null);
    for (int k = 0; k < all.length; k++) {
      all[k].later = later[k];
    }
    return all;
  }

  /** The same, without what follows the period. */
  Expansion[] present(double[] points, double @Nullable [][] multipliers) {
    int constraints = present.weights.length - 1;
    Expansion[] all = new Expansion[points.length / (m + n)];
    Arrays.fill(present.weights[0], 1);
    for (int first = 0; first < all.length; first += present.size) {
      int count = Math.min(present.size, all.length - first);
      for (int lane = 0; lane < count; lane++) {
        Expansion own = new Expansion(constraints);
        all[first + lane] = own;
        for (int j = 0; j < m + n; j++) {
          present.inputs[j][lane] = points[(first + lane) * (m + n) + j];
          own.size = Math.max(own.size, Math.abs(present.inputs[j][lane]));
        }
        for (int row = 0; row < constraints && multipliers != null; row++) {
          present.weights[1 + row][lane] = multipliers[first + lane][row];
        }
      }
      double[][] terms = multipliers == null ? present.values(count) : present.differentiate(count);
      for (int lane = 0; lane < count; lane++) {
        store(terms, lane, all[first + lane], multipliers != null);
      }
    }
    return all;
  }

  private void store(double[][] terms, int lane, Expansion own, boolean derivatives) {
    own.cost = terms[0][lane];
    for (int row = 0; row < own.rows.length; row++) {
      own.rows[row] = terms[1 + row][lane];
    }
    if (derivatives) {
      double[][] slopes = new double[1 + own.rows.length][m];
      present.slopes(lane, slopes);
      own.gradient = slopes[0];
      own.rowSlopes = Arrays.copyOfRange(slopes, 1, slopes.length);
      own.hessian = new double[m][m];
      present.curvature(lane, own.hessian);
    }
  }

  /**
   * Sets the discounted expected cost after each of the points, which begin at a place in their
   * array.
   */
  void expect(double[] points, int place, double[] later) {
    expect(points, place, later, new Expansion[0], false);
  }

  /** A lane is one point with one outcome of the shocks. */
  private void expect(
      double[] points, int place, double[] later, Expansion[] all, boolean derivatives) {
    int outcomes = quadrature.weights().length;
    int firstShock = motion.inputs.length - model.shocks.shockNames.size();
    int lanes = later.length * outcomes;
    for (int first = 0; first < lanes; first += motion.size) {
      int count = Math.min(motion.size, lanes - first);
      for (int lane = 0, point = first / outcomes, q = first % outcomes; lane < count; lane++) {
        for (int j = 0; j < m + n; j++) {
          motion.inputs[j][lane] = points[place + point * (m + n) + j];
        }
        for (int s = firstShock; s < motion.inputs.length; s++) {
          motion.inputs[s][lane] = quadrature.points()[q][s - firstShock];
        }
        if (++q == outcomes) {
          q = 0;
          point++;
        }
      }
      readNext(count, derivatives);
      if (wall > 0 && all.length > 0) {
        addWall(first, count, all, derivatives);
      }
      if (derivatives) {
        differentiate(first, count);
      }
      for (int lane = 0, point = first / outcomes, q = first % outcomes; lane < count; lane++) {
        double weight = quadrature.weights()[q];
        later[point] += model.discount * weight * fitted[0][lane];
        if (all.length > 0) {
          all[point].leaving += leaves(lane) ? weight : 0;
        }
        if (derivatives) {
          addDerivatives(lane, model.discount * weight, all[point]);
        }
        if (++q == outcomes) {
          q = 0;
          point++;
        }
      }
    }
  }

  private void readNext(int count, boolean derivatives) {
    double[][] next = motion.values(count);
    for (int i = 0; i < n; i++) {
      double lower = model.states.get(i).lower()[0];
      for (int lane = 0; lane < count; lane++) {
        placed[i][lane] = (next[i][lane] - lower) * perUnit[i] - 1;
      }
    }
    requireNonNull(reader)
        .read(coefficients, from, placed, count, derivatives ? model.moved : NONE, fitted);
  }

  /**
   * The penalty counts as a cost of the period, so that what follows it stays linear in the fit.
   */
  private void addWall(int first, int count, Expansion[] all, boolean derivatives) {
    double[] weights = quadrature.weights();
    for (int a = 0; a < model.moved.length; a++) {
      for (int lane = 0; lane < count; lane++) {
        double x = placed[model.moved[a]][lane];
        if (Math.abs(x) > 1) {
          double beyond = x - Math.signum(x);
          all[(first + lane) / weights.length].cost +=
              model.discount * weights[(first + lane) % weights.length] * wall * beyond * beyond;
          fitted[1 + a][lane] += derivatives ? 2 * wall * beyond : 0;
          fitted[Basis.curvature(model.moved.length, a, a)][lane] += derivatives ? 2 * wall : 0;
        }
      }
    }
  }

  private boolean leaves(int lane) {
    for (int i : model.moved) {
      if (Math.abs(placed[i][lane]) > 1 + Score.TOLERANCE) {
        return true;
      }
    }
    return false;
  }

  private void differentiate(int first, int count) {
    double[] weights = quadrature.weights();
    for (int a = 0; a < model.moved.length; a++) {
      for (int lane = 0; lane < count; lane++) {
        motion.weights[model.moved[a]][lane] =
            model.discount
                * weights[(first + lane) % weights.length]
                * fitted[1 + a][lane]
                * perUnit[model.moved[a]];
      }
    }
    motion.differentiate(count);
  }

  private void addDerivatives(int lane, double weight, Expansion into) {
    int[] moved = model.moved;
    motion.slopes(lane, jacobian);
    motion.curvature(lane, into.hessian);
    for (int a = 0; a < moved.length; a++) {
      Vectors.addScaled(into.gradient, motion.weights[moved[a]][lane], jacobian[moved[a]]);
      Arrays.fill(column, 0);
      for (int b = 0; b < moved.length; b++) {
        Vectors.addScaled(
            column,
            fitted[Basis.curvature(moved.length, Math.max(a, b), Math.min(a, b))][lane]
                * perUnit[moved[b]],
            jacobian[moved[b]]);
      }
      for (int c = 0; c < m; c++) {
        Vectors.addScaled(
            into.hessian[c], weight * perUnit[moved[a]] * jacobian[moved[a]][c], column);
      }
    }
  }
}
