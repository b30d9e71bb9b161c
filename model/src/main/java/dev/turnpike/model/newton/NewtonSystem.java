package dev.turnpike.model.newton;

import dev.turnpike.model.kkt.KktMatrix;
import dev.turnpike.model.kkt.KktSolver;
import dev.turnpike.model.kkt.Sparsity;
import dev.turnpike.model.kkt.Stages;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The first-order conditions of a program, linearized at an iterate. */
final class NewtonSystem {
  /** The inertia correction of Wächter and Biegler, with their constants. */
  private static final double FIRST_SHIFT = 1e-4;

  private static final double LEAST_SHIFT = 1e-12;
  private static final double MOST_SHIFT = 1e30;
  private static final double SHIFT_DECAY = 1.0 / 3;
  private static final double SHIFT_GROWTH = 8;
  private static final double FIRST_SHIFT_GROWTH = 100;

  final NonlinearProgram program;
  final Shape shape;
  final Sparsity sparsity;
  final Inequalities inequalities;
  final Iterate at;
  final Derivatives derivatives;
  final KktSolver solver;

  /** The gradient of the Lagrangian without its bounds. */
  final double[] lagrangian;

  /** The matrix's own parts, for the caller to fill in before {@link #factor}. */
  final double[] diagonal;

  final double[] stiffness;

  /** The right-hand side, and then the solution. */
  final double[] dx;

  final double[] dy;

  /** What the last factorization had to add to the scaled diagonal. */
  double shift;

  /** The row of each entry of the Jacobian, which makes one long loop of many short ones. */
  private final int[] rowOf;

  private final double[] terms;
  private boolean hasTerms;
  private final KktMatrix matrix;
  private final Derivatives ofCost;

  /** The unknowns that were last fixed, and their entries of the Jacobian and of the Hessian. */
  private final boolean[] fixed;

  private int[] fixedSlopes = {};
  private int[] fixedCurvatures = {};

  NewtonSystem(NonlinearProgram program) {
    this.program = program;
    shape = program.shape();
    sparsity = shape.sparsity();
    inequalities = new Inequalities(shape);
    at = new Iterate(shape, inequalities);
    derivatives = new Derivatives(sparsity);
    ofCost = new Derivatives(derivatives);
    solver = shape.solver().of(sparsity);
    lagrangian = new double[shape.unknowns()];
    fixed = new boolean[shape.unknowns()];
    terms = new double[shape.unknowns()];
    rowOf = new int[sparsity.column().length];
    for (int row = 0; row < shape.rows(); row++) {
      Arrays.fill(rowOf, sparsity.rowStart()[row], sparsity.rowStart()[row + 1], row);
    }
    diagonal = new double[shape.unknowns()];
    stiffness = new double[shape.rows()];
    dx = new double[shape.unknowns()];
    dy = new double[shape.rows()];
    matrix = new KktMatrix(derivatives.hessian, diagonal, derivatives.jacobian, stiffness);
  }

  /** Sets the derivatives at the iterate, and returns whether the program is defined there. */
  boolean linearize() {
    program.differentiate(at.x, 1, at.y, derivatives);
    updateLagrangian();
    return tidy(derivatives.rows) && Double.isFinite(derivatives.cost);
  }

  /** Scales the iterate afresh, by the cost's own derivatives. It overwrites the step. */
  void rescale() {
    Arrays.fill(dy, 0);
    program.differentiate(at.x, 1, dy, ofCost);
    tidy(ofCost.rows);
    at.scaling.measure(at.x, ofCost);
  }

  /** For new multipliers at the same point. */
  void updateLagrangian() {
    System.arraycopy(derivatives.gradient, 0, lagrangian, 0, lagrangian.length);
    int[] column = sparsity.column();
    double[] jacobian = derivatives.jacobian;
    double[] y = at.y;
    for (int entry = 0; entry < column.length; entry++) {
      lagrangian[column[entry]] += y[rowOf[entry]] * jacobian[entry];
    }
    hasTerms = false;
  }

  /** The sum of the magnitudes of the terms in an entry of the Lagrangian's gradient. */
  double terms(int j) {
    if (!hasTerms) {
      int[] column = sparsity.column();
      for (int i = 0; i < terms.length; i++) {
        terms[i] = Math.abs(derivatives.gradient[i]);
      }
      for (int entry = 0; entry < column.length; entry++) {
        terms[column[entry]] += Math.abs(at.y[rowOf[entry]] * derivatives.jacobian[entry]);
      }
      hasTerms = true;
    }
    return terms[j];
  }

  /** Returns the cost, and sets the rows; NaN if anything that matters is not finite. */
  double values(double[] x, double[] rows) {
    double cost = program.values(x, rows);
    return tidy(rows) && Double.isFinite(cost) ? cost : Double.NaN;
  }

  /** Constant rows become 0, and an inequality that is switched off by -inf merely holds. */
  private boolean tidy(double[] rows) {
    double[] rowSize = at.scaling.rowSize;
    boolean finite = true;
    for (int row = 0; row < rows.length; row++) {
      if (rowSize[row] == 0) {
        rows[row] = 0;
      } else if (!Double.isFinite(rows[row])) {
        finite &= rows[row] < 0 && shape.inequality()[row];
        rows[row] = -rowSize[row];
      }
    }
    return finite;
  }

  /** Takes the unknowns whose entry here is 0 out of the matrix. */
  void fix(double[] free) {
    boolean same = true;
    for (int j = 0; j < free.length; j++) {
      if (free[j] == 0) {
        diagonal[j] = 1;
        lagrangian[j] = 0;
      }
      same &= fixed[j] == (free[j] == 0);
      fixed[j] = free[j] == 0;
    }
    if (!same) {
      int[] column = sparsity.column();
      int[] rows = sparsity.hessianRow();
      int[] columns = sparsity.hessianColumn();
      fixedSlopes = IntStream.range(0, column.length).filter(e -> fixed[column[e]]).toArray();
      fixedCurvatures =
          IntStream.range(0, rows.length)
              .filter(e -> fixed[rows[e]] || fixed[columns[e]])
              .toArray();
    }
    for (int entry : fixedSlopes) {
      derivatives.jacobian[entry] = 0;
    }
    for (int entry : fixedCurvatures) {
      derivatives.hessian[entry] = 0;
    }
  }

  /** The curvature that is 1 in an unknown's own units; 0 if it is fixed. */
  double unitCurvature(int j) {
    double size = at.scaling.size[j];
    return size == 0 ? 0 : at.scaling.weight[j] / (size * size);
  }

  /**
   * Factors the matrix with the least shift that gives it the inertia of a minimum, if any does.
   */
  boolean factor() {
    shift = 0;
    while (!solver.factor(matrix)) {
      double first = at.shift == 0 ? FIRST_SHIFT : Math.max(LEAST_SHIFT, SHIFT_DECAY * at.shift);
      double next = Math.max(first, shift * (at.shift == 0 ? FIRST_SHIFT_GROWTH : SHIFT_GROWTH));
      if (next > MOST_SHIFT) {
        return false;
      }
      shiftTo(next);
    }
    at.shift = shift > 0 ? shift : at.shift;
    return true;
  }

  private void shiftTo(double next) {
    for (int j = 0; j < diagonal.length; j++) {
      diagonal[j] += (next - shift) * unitCurvature(j);
    }
    shift = next;
  }

  /**
   * Factors the matrix of a least-squares problem instead: in place of the Hessian, a unit
   * curvature in the free unknowns that are not states.
   */
  boolean factorLeastSquares(double[] free) {
    Arrays.fill(derivatives.hessian, 0);
    Arrays.setAll(diagonal, this::unitCurvature);
    Stages stages = sparsity.stages();
    for (int k = 0; k < stages.count(); k++) {
      int first = stages.firstUnknown()[k];
      Arrays.fill(diagonal, first, first + stages.states(), 0);
    }
    fix(free);
    return factor();
  }

  void solve() {
    solver.solve(dx, dy);
  }
}
