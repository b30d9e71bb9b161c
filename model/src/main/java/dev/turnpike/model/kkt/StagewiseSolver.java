package dev.turnpike.model.kkt;

import dev.turnpike.model.math.Cholesky;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Eliminates the stages' own unknowns first, and then solves a dense system in the shared ones. */
abstract class StagewiseSolver implements KktSolver {
  final Sparsity sparsity;
  final Stages stages;
  final int firstShared;
  final int shared;
  KktMatrix matrix = new KktMatrix(new double[0], new double[0], new double[0], new double[0]);

  private final double[] scales;
  private final double[] savedPrimal;
  private final double[] savedDual;
  private final double[] change;
  private @Nullable Cholesky complement;

  StagewiseSolver(Sparsity sparsity) {
    this.sparsity = sparsity;
    stages = sparsity.stages();
    firstShared = stages.firstShared();
    shared = sparsity.unknowns() - firstShared;
    scales = new double[shared];
    savedPrimal = new double[shared == 0 ? 0 : sparsity.unknowns()];
    savedDual = new double[shared == 0 ? 0 : sparsity.rows()];
    change = new double[savedPrimal.length];
  }

  /** The Schur complement on the shared unknowns; null if a stage is not convex. */
  abstract double @Nullable [][] eliminateStages();

  /** As {@link #solve}, with the shared unknowns held at 0. */
  abstract void solveStages(double[] primal, double[] dual);

  @Override
  public final boolean factor(KktMatrix matrix) {
    this.matrix = matrix;
    double[][] rest = eliminateStages();
    if (rest == null) {
      return false;
    }
    Arrays.setAll(scales, i -> 1 / Math.sqrt(rest[i][i]));
    for (int i = 0; i < shared; i++) {
      for (int j = 0; j < shared; j++) {
        rest[i][j] *= scales[i] * scales[j];
      }
    }
    complement = Cholesky.of(rest, 0, 0);
    return complement != null;
  }

  @Override
  public final void solve(double[] primal, double[] dual) {
    if (shared == 0 || complement == null) {
      solveStages(primal, dual);
      return;
    }
    System.arraycopy(primal, 0, savedPrimal, 0, savedPrimal.length);
    System.arraycopy(dual, 0, savedDual, 0, savedDual.length);
    solveStages(primal, dual);
    double[] rest = onShared(primal, dual);
    Arrays.setAll(rest, i -> scales[i] * (savedPrimal[firstShared + i] - rest[i]));
    double[] solved = complement.solve(rest);
    Arrays.setAll(solved, i -> scales[i] * solved[i]);
    System.arraycopy(savedPrimal, 0, primal, 0, savedPrimal.length);
    System.arraycopy(savedDual, 0, dual, 0, savedDual.length);
    solveStagesGiven(solved, primal, dual);
  }

  /** As {@link #solve}, with the shared unknowns held at these values. */
  final void solveStagesGiven(double[] values, double[] primal, double[] dual) {
    Arrays.fill(change, 0, firstShared, 0);
    System.arraycopy(values, 0, change, firstShared, shared);
    sparsity.addHessianTimes(matrix.hessian(), -1, change, primal);
    for (int row = 0; row < dual.length; row++) {
      dual[row] -= sparsity.rowTimes(row, matrix.jacobian(), change);
    }
    solveStages(primal, dual);
    System.arraycopy(values, 0, primal, firstShared, shared);
  }

  /** The shared unknowns' part of the matrix, but for its added diagonal, times a vector. */
  final double[] onShared(double[] primal, double[] dual) {
    Arrays.fill(change, 0);
    sparsity.addHessianTimes(matrix.hessian(), 1, primal, change);
    for (int row = 0; row < dual.length; row++) {
      sparsity.addRow(row, matrix.jacobian(), dual[row], change);
    }
    return Arrays.copyOfRange(change, firstShared, change.length);
  }
}
