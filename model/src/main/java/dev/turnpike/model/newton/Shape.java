package dev.turnpike.model.newton;

import dev.turnpike.model.kkt.KktSolver;
import dev.turnpike.model.kkt.Sparsity;

/**
 * What does not change in a {@link NonlinearProgram}.
 *
 * @param lower of each unknown, which may be infinite; those of states are
 * @param upper likewise
 * @param inequality whether each row is to be at most 0, rather than 0
 * @param solver the one that suits its stages
 */
public record Shape(
    Sparsity sparsity,
    double[] lower,
    double[] upper,
    boolean[] inequality,
    KktSolver.Kind solver) {

  public int unknowns() {
    return lower.length;
  }

  public int rows() {
    return inequality.length;
  }
}
