package dev.turnpike.solver.gradient;

import dev.turnpike.model.math.Vectors;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** The L-BFGS approximation of an inverse Hessian, on top of a diagonal. */
final class LimitedMemory implements Persistent {
  private static final int PAIRS = 20;

  private double[] diagonal = {};
  private List<double[]> steps = new ArrayList<>();
  private List<double[]> changes = new ArrayList<>();

  double[] diagonal() {
    return diagonal;
  }

  boolean isEmpty() {
    return steps.isEmpty();
  }

  /** Forgets all steps, and starts from this curvature of each coordinate. */
  void reset(double[] curvature) {
    diagonal = curvature;
    steps.clear();
    changes.clear();
  }

  void remember(double[] step, double[] change) {
    steps.add(step);
    changes.add(change);
    if (steps.size() > PAIRS) {
      steps.remove(0);
      changes.remove(0);
    }
  }

  /** The quasi-Newton step in the coordinates that are not pinned, by the two-loop recursion. */
  double[] direction(double[] gradient, BitSet pinned) {
    List<double[]> s = new ArrayList<>();
    List<double[]> y = new ArrayList<>();
    for (int k = 0; k < steps.size(); k++) {
      double[] step = without(steps.get(k), pinned);
      double[] change = without(changes.get(k), pinned);
      if (Vectors.dot(step, change) > 0) {
        s.add(step);
        y.add(change);
      }
    }
    double[] q = Vectors.scaled(-1, without(gradient, pinned));
    double[] along = new double[s.size()];
    double[] inverse = new double[s.size()];
    for (int k = s.size() - 1; k >= 0; k--) {
      inverse[k] = 1 / Vectors.dot(s.get(k), y.get(k));
      along[k] = inverse[k] * Vectors.dot(s.get(k), q);
      Vectors.addScaled(q, -along[k], y.get(k));
    }
    int last = s.size() - 1;
    double size =
        last < 0 ? 1 : 1 / (inverse[last] * Vectors.dot(y.get(last), divided(y.get(last))));
    q = Vectors.scaled(size, divided(q));
    for (int k = 0; k < s.size(); k++) {
      Vectors.addScaled(q, along[k] - inverse[k] * Vectors.dot(y.get(k), q), s.get(k));
    }
    return q;
  }

  private double[] divided(double[] x) {
    double[] quotient = new double[x.length];
    Arrays.setAll(quotient, i -> x[i] / diagonal[i]);
    return quotient;
  }

  private static double[] without(double[] x, BitSet pinned) {
    double[] masked = x.clone();
    for (int i = pinned.nextSetBit(0); i >= 0; i = pinned.nextSetBit(i + 1)) {
      masked[i] = 0;
    }
    return masked;
  }

  @Override
  public void persist(Archive archive) {
    diagonal = archive.keep(diagonal);
    steps = archive.keep(steps, new double[0], archive::keep);
    changes = archive.keep(changes, new double[0], archive::keep);
  }
}
