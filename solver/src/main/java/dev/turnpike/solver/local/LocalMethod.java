package dev.turnpike.solver.local;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.text.Option;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.plan.SingleSearch;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Staged;
import dev.turnpike.solver.search.Stop;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The method {@code local}: one walk downhill from a start at which the model is defined. */
public final class LocalMethod extends Staged implements SingleSearch.Concluding {
  private static final Option START =
      new Option("start", "guess", "guess (the model's, or else the middle of the box) or random");
  private static final Option ITERATIONS =
      new Option(
          "iterations", Integer.toString(Goal.ITERATIONS), "most steps on one smooth branch");

  public static final Option NEAR =
      new Option(
          "near",
          "false",
          "keeps to the valley of the start, though a distant optimum then takes more steps");

  public static final Method METHOD =
      new Method(
          "local",
          "Newton's method with bounds and constraints, over states and controls. Stops at a local optimum.",
          List.of(START, NEAR, ITERATIONS),
          Set.of(Capability.VALUES, Capability.OPTIMUM, Capability.DERIVATIVES),
          setup -> plan(setup, Optional.empty()));

  private static final int MOST_STARTS = 1000;

  /** Of each control, in a random start. */
  private static final int LEVELS = 3;

  /** Where the guess is undefined, all decisions are tried at these shares of their ranges. */
  private static final double[] CORNERS = {0, 1};

  /** After so many starts, one at which the simulation is undefined is dropped at once. */
  private static final int STARTS_FROM_AFAR = 8;

  private final Setup setup;
  private final Optional<double[]> given;
  private final boolean fromGuess;
  private final Goal goal;
  private int starts;
  private Walk walk;
  private Finish finish;
  private boolean finishing;

  private LocalMethod(Setup setup, Optional<double[]> given, boolean fromGuess, Goal goal) {
    this.given = given;
    this.setup = setup;
    this.fromGuess = fromGuess;
    this.goal = goal;
    walk = walk();
    finish = new Finish(setup.space(), new double[0]);
  }

  /** A {@code given} point is the first start, in place of the guess. */
  public static Plan plan(Setup setup, Optional<double[]> given) {
    setup.requireOneIsland("local");

    boolean fromGuess = setup.options().choice(START, "guess", "random").equals("guess");
    Goal goal =
        (setup.options().flag(NEAR) ? Goal.NEARBY : Goal.FROM_AFAR)
            .within(setup.options().whole(ITERATIONS, 1, 1_000_000));
    return new SingleSearch(
        () -> new LocalMethod(setup, given, fromGuess, goal), Descent.memory(setup.space()));
  }

  private Walk walk() {
    return new Walk(
        setup.space(),
        start(),
        starts < STARTS_FROM_AFAR ? goal : Goal.NEARBY.within(goal.iterations()));
  }

  private double[] start() {
    Box box = setup.space().box();
    RandomStream random = setup.seed().stream("start", starts);
    if (!fromGuess || starts > CORNERS.length) {
      return starts % 2 == 0 ? random.point(box) : random.coarsePoint(box, LEVELS);
    }
    return starts > 0
        ? box.level(CORNERS[starts - 1])
        : given.orElseGet(() -> random.guessOrMiddle(box));
  }

  @Override
  protected Search stage() {
    return finishing ? finish : walk;
  }

  @Override
  protected void advance() {
    if (walk.best().score().failed() && ++starts < MOST_STARTS) {
      walk = walk();
    } else if (!walk.isOptimal()) {
      finish = new Finish(setup.space(), walk.best().point());
      finishing = true;
    }
  }

  @Override
  public Stop stop() {
    return finish.finished() || walk.isOptimal() ? walk.stop() : Stop.NONE;
  }

  @Override
  public Conclusion conclusion() {
    Conclusion ended = Conclusion.of(stop(), best());
    if (walk.isOptimal()) {
      return ended.stationary(walk.precision().stationarity());
    }
    return best().score().feasible()
        ? ended.withWarning(
            "The descent ended before it met the first-order conditions, so this may not be even a local optimum. Try another guess, more iterations, or another method.")
        : ended;
  }

  @Override
  public Candidate best() {
    return finish.finished() ? finish.best() : walk.best();
  }

  @Override
  public void persist(Archive archive) {
    starts = archive.keep(starts);
    walk = archive.keep(walk, this::walk);
    finish.persist(archive);
    finishing = archive.keep(finishing);
  }
}
