package dev.turnpike.solver.local;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Space;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;

/**
 * A descent on one branch, by the method that suits its size. Its saved state includes the branch.
 */
public final class Descent implements Search {
  /** Beyond this, factoring a dense Hessian costs more than the steps that it saves. */
  private static final int LARGEST_DENSE = 1000;

  private Branch branch;
  private Goal goal;
  private Descender method;

  public Descent(Branch branch, double[] start, Goal goal) {
    this.branch = branch;
    this.goal = goal;
    method = method(start);
  }

  /** A placeholder to restore a saved descent into. */
  public static Descent blank(Space space) {
    return new Descent(new Branch(space, new int[0], new int[0]), new double[0], Goal.optimum(0));
  }

  /** Roughly the most bytes that a descent holds, with a saved copy. */
  public static long memory(Space space) {
    long n = space.box().dimension();
    long vectors = n <= LARGEST_DENSE ? 6 * n + 3 * Math.min(space.rows(), 4 * n + 200) : 300;
    return Double.BYTES * (vectors * n + 40L * space.rows());
  }

  /** The cost that rounding, and the tolerance on constraints, can hide at the answer. */
  double uncertainty() {
    return method.iterate().uncertainty();
  }

  /** Those of the Lagrangian where it stands: of the cost, and then each row's multiplier. */
  public double[] weights() {
    return method.iterate().weights();
  }

  private Descender method(double[] start) {
    return branch.size() <= LARGEST_DENSE
        ? new Sqp(branch, start, goal)
        : new AugmentedLagrangian(branch, start, goal);
  }

  @Override
  public Batch<?> ask() {
    return method.ask();
  }

  @Override
  public void tell(double[][] outcomes) {
    method.tell(outcomes);
  }

  @Override
  public Stop stop() {
    return method.stop();
  }

  @Override
  public Candidate best() {
    return method.best();
  }

  @Override
  public void persist(Archive archive) {
    branch = new Branch(branch.space(), archive.keep(branch.free()), archive.keep(branch.held()));
    goal = goal.keep(archive);
    method = archive.keep(method, () -> method(new double[0]));
  }
}
