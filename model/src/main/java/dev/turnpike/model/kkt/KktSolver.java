package dev.turnpike.model.kkt;

/** Factors and solves the systems of one {@link Sparsity}. For one thread at a time. */
public interface KktSolver {

  /** The ways to eliminate the unknowns. All give the same solution, but for rounding. */
  enum Kind {
    /** Stage by stage with dense blocks: for small stages. */
    RICCATI,
    /** By simulation and its adjoint: for many states, few shared unknowns and no free controls. */
    CONDENSED,
    /** By a general sparse factorization: for static models and very large stages. */
    SPARSE;

    public KktSolver of(Sparsity sparsity) {
      return switch (this) {
        case RICCATI -> new RiccatiSolver(sparsity);
        case CONDENSED -> new CondensedSolver(sparsity);
        case SPARSE -> new SparseSolver(sparsity);
      };
    }
  }

  /**
   * Returns whether the matrix has the inertia of a minimum: as many positive eigenvalues as there
   * are unknowns. Only then may it be solved. Its arrays are read until the next call.
   */
  boolean factor(KktMatrix matrix);

  /** Replaces the right-hand side, given for the unknowns and for the rows, by the solution. */
  void solve(double[] primal, double[] dual);

  /**
   * Sets the best change in a stage's controls, given a change in its states. Both are in {@code
   * change}, which is laid out as the stage's own unknowns. A solver with no gains leaves it at 0.
   */
  default void feedBack(int stage, double[] change) {}
}
