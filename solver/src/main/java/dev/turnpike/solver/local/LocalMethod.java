package dev.turnpike.solver.local;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.text.Option;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Method;
import dev.turnpike.solver.search.Plan;
import dev.turnpike.solver.search.RandomStream;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Setup;
import dev.turnpike.solver.search.SingleSearch;
import dev.turnpike.solver.search.Staged;
import dev.turnpike.solver.search.Stop;
import java.util.List;
import java.util.Set;

/** The method {@code local}: one walk downhill from a start at which the model is defined. */
public final class LocalMethod extends Staged {
  private static final Option START =
      new Option("start", "guess", "guess (the model's, or else the middle of the box) or random");
  private static final Option ITERATIONS =
      new Option(
          "iterations", Integer.toString(Goal.ITERATIONS), "most steps on one smooth branch");

  public static final Method METHOD =
      new Method(
          "local",
          "Scaled quasi-Newton descent with bounds and constraints. Stops at the nearest optimum.",
          List.of(START, ITERATIONS),
          Set.of(Capability.VALUES, Capability.OPTIMUM, Capability.DERIVATIVES),
          LocalMethod::plan);

  private static final int MOST_STARTS = 1000;

  private final Setup setup;
  private final boolean fromGuess;
  private final Goal goal;
  private int starts;
  private Walk walk;
  private Finish finish;
  private boolean finishing;

  private LocalMethod(Setup setup, boolean fromGuess, Goal goal) {
    this.setup = setup;
    this.fromGuess = fromGuess;
    this.goal = goal;
    walk = new Walk(setup.space(), start(), goal);
    finish = new Finish(setup.space(), new double[0]);
  }

  private static Plan plan(Setup setup) {
    setup.requireOneIsland("local");

    boolean fromGuess = setup.options().choice(START, "guess", "random").equals("guess");
    Goal goal = Goal.optimum(setup.options().whole(ITERATIONS, 1, 1_000_000));
    return new SingleSearch(
        () -> new LocalMethod(setup, fromGuess, goal), Descent.memory(setup.space()));
  }

  /**
   * The middle of a box is often a point of symmetry with no slope, so the start is just off it.
   */
  private double[] start() {
    Box box = setup.space().box();
    RandomStream random = setup.seed().stream("start", starts);
    if (!fromGuess || starts > 0) {
      return random.point(box);
    }
    double[] point = box.guess().clone();
    for (int i : box.guessed() ? new int[0] : box.reals()) {
      point[i] =
          box.clamp(
              i,
              point[i]
                  + 1e-3
                      * (random.uniform() - 0.5)
                      * Math.min(box.width(i), 1 + Math.abs(point[i])));
    }
    return point;
  }

  @Override
  protected Search stage() {
    return finishing ? finish : walk;
  }

  @Override
  protected void advance() {
    if (walk.best().score().failed() && ++starts < MOST_STARTS) {
      walk = new Walk(setup.space(), start(), goal);
    } else {
      finish = new Finish(setup.space(), walk.best().point());
      finishing = true;
    }
  }

  @Override
  public Stop stop() {
    return finish.finished() ? walk.stop() : Stop.NONE;
  }

  @Override
  public Candidate best() {
    return finish.finished() ? finish.best() : walk.best();
  }

  @Override
  public void persist(Archive archive) {
    starts = archive.keep(starts);
    walk.persist(archive);
    finish.persist(archive);
    finishing = archive.keep(finishing);
  }
}
