package dev.turnpike.model.newton;

import dev.turnpike.model.kkt.Sparsity;
import dev.turnpike.model.kkt.Stages;
import java.util.Arrays;

/**
 * The problem of the restoration phase: to minimize the largest excess of another program's rows,
 * with its dynamics and bounds held. That excess is one more shared unknown, and an equality
 * becomes two inequalities.
 */
final class LeastExcess implements NonlinearProgram {
  private final NonlinearProgram inner;
  private final Derivatives innerDerivatives;
  private final Shape shape;

  /** For each row, the inner one that it is made of, and with which sign; 0 for dynamics. */
  private final int[] source;

  private final int[] sign;
  private final double[] innerX;
  private final double[] innerMultipliers;

  /** For each inner row, the amount of it that counts as an excess of 1. */
  final double[] units;

  /** It borrows the inner program's derivatives as working memory. */
  LeastExcess(NonlinearProgram inner, Derivatives innerDerivatives) {
    this.inner = inner;
    this.innerDerivatives = innerDerivatives;
    Shape of = inner.shape();
    Stages stages = of.sparsity().stages();
    int[] sources = new int[2 * of.rows()];
    int[] signs = new int[sources.length];
    int[] firstRow = new int[stages.count() + 1];
    int count = 0;
    for (int k = 0; k < stages.count(); k++) {
      for (int row = stages.firstRow()[k]; row < stages.firstRow()[k + 1]; row++) {
        boolean dynamics = row < stages.firstRow()[k] + stages.states();
        sources[count] = row;
        signs[count++] = dynamics ? 0 : 1;
        if (!dynamics && !of.inequality()[row]) {
          sources[count] = row;
          signs[count++] = -1;
        }
      }
      firstRow[k + 1] = count;
    }
    source = Arrays.copyOf(sources, count);
    sign = Arrays.copyOf(signs, count);
    shape = widened(of, firstRow);
    innerX = new double[of.unknowns()];
    innerMultipliers = new double[of.rows()];
    units = new double[of.rows()];
  }

  private Shape widened(Shape of, int[] firstRow) {
    Sparsity sparsity = of.sparsity();
    int excess = of.unknowns();
    int[] rowStart = new int[source.length + 1];
    boolean[] inequality = new boolean[source.length];
    for (int row = 0; row < source.length; row++) {
      inequality[row] = sign[row] != 0;
      rowStart[row + 1] = rowStart[row] + length(sparsity, row) + Math.abs(sign[row]);
    }
    int[] column = new int[rowStart[source.length]];
    Arrays.fill(column, excess);
    for (int row = 0; row < source.length; row++) {
      int from = sparsity.rowStart()[source[row]];
      System.arraycopy(sparsity.column(), from, column, rowStart[row], length(sparsity, row));
    }
    double[] lower = Arrays.copyOf(of.lower(), excess + 1);
    double[] upper = Arrays.copyOf(of.upper(), excess + 1);
    lower[excess] = -1;
    upper[excess] = Double.POSITIVE_INFINITY;
    Stages stages = sparsity.stages();
    return new Shape(
        new Sparsity(
            excess + 1,
            rowStart,
            column,
            sparsity.hessianRow(),
            sparsity.hessianColumn(),
            new Stages(
                stages.parent(),
                stages.states(),
                stages.firstUnknown(),
                firstRow,
                stages.firstHessianEntry())),
        lower,
        upper,
        inequality,
        of.solver());
  }

  private int length(Sparsity of, int row) {
    return of.rowStart()[source[row] + 1] - of.rowStart()[source[row]];
  }

  /** The inner row that a row is made of. */
  int sourceOf(int row) {
    return source[row];
  }

  /** The largest excess among these values of the inner rows, in {@link #units}. */
  double largest(double[] innerRows) {
    double largest = Double.NEGATIVE_INFINITY;
    for (int row = 0; row < source.length; row++) {
      if (sign[row] != 0 && units[source[row]] > 0) {
        largest = Math.max(largest, sign[row] * innerRows[source[row]] / units[source[row]]);
      }
    }
    return largest;
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public double values(double[] x, double[] rows) {
    System.arraycopy(x, 0, innerX, 0, innerX.length);
    double cost = inner.values(innerX, innerDerivatives.rows);
    copyRows(x, rows);
    // The point must stay where the cost is defined, or there would be no way back.
    return Double.isFinite(cost) ? x[innerX.length] : Double.NaN;
  }

  private void copyRows(double[] x, double[] rows) {
    for (int row = 0; row < rows.length; row++) {
      double value = innerDerivatives.rows[source[row]];
      rows[row] =
          sign[row] == 0 ? value : sign[row] * value - units[source[row]] * x[innerX.length];
    }
  }

  @Override
  public void differentiate(double[] x, double costWeight, double[] multipliers, Derivatives into) {
    System.arraycopy(x, 0, innerX, 0, innerX.length);
    Arrays.fill(innerMultipliers, 0);
    for (int row = 0; row < source.length; row++) {
      innerMultipliers[source[row]] += sign[row] < 0 ? -multipliers[row] : multipliers[row];
    }
    inner.differentiate(innerX, 0, innerMultipliers, innerDerivatives);
    into.cost = x[innerX.length];
    into.gradient[innerX.length] = 1;
    copyRows(x, into.rows);
    System.arraycopy(innerDerivatives.hessian, 0, into.hessian, 0, into.hessian.length);
    Sparsity of = inner.shape().sparsity();
    for (int row = 0; row < source.length; row++) {
      int to = shape.sparsity().rowStart()[row];
      for (int at = of.rowStart()[source[row]]; at < of.rowStart()[source[row] + 1]; at++) {
        double slope = innerDerivatives.jacobian[at];
        into.jacobian[to++] = sign[row] < 0 ? -slope : slope;
      }
      if (sign[row] != 0) {
        into.jacobian[to] = -units[source[row]];
      }
    }
  }
}
