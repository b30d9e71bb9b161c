package dev.turnpike.solver.game;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.NewtonState;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.Subproblem;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.auto.AutoMethod;
import dev.turnpike.solver.equilibrium.Anderson;
import dev.turnpike.solver.local.Goal;
import dev.turnpike.solver.local.Walk;
import dev.turnpike.solver.plan.Sequential;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.CriteriaPoint;
import dev.turnpike.solver.search.Probe;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Staged;
import dev.turnpike.solver.search.Stop;
import dev.turnpike.solver.search.SubproblemSearch;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Sweeps in which each player in turn responds to the others' latest decisions, accelerated by
 * {@link Anderson}, until the payoffs stand still. Simultaneous responses would cycle in many
 * games.
 */
final class BestResponses extends Staged {
  static final int MOST_SWEEPS = 200;
  private static final int MEMORY = 5;

  /** So many runs look for a feasible point together, if no player finds one alone. */
  private static final int KINDS_OF_SEARCH = 3;

  /** A sweep at rest moves no payoff by more than this share of the scale. */
  private static final double PAYOFFS_STILL = 1e-10;

  /**
   * It also moves no decision by more than this share, unless rounding keeps the moves from
   * shrinking.
   */
  private static final double DECISIONS_STILL = 1e-8;

  private static final double PROGRESS = 0.9;

  /** A move of this share is rest, even if all payoffs are 0. */
  private static final double ROUNDING = 1e-14;

  private enum Phase {
    SCORE,
    RESPOND,
    COOPERATE
  }

  private final Problem game;
  private final Box box;
  private final Seed seed;
  private final Anderson mixer = new Anderson(MEMORY);

  /** Where each player's last response ended, to start the next from. */
  private final double[][] warm;

  private Phase phase = Phase.SCORE;
  private Probe probe;
  private int player;
  private boolean afar;
  private Optional<SubproblemSearch<Walk>> response = Optional.empty();
  private Optional<Sequential> cooperation = Optional.empty();
  private CriteriaPoint before = CriteriaPoint.NONE;
  private CriteriaPoint current = CriteriaPoint.NONE;
  private int sweeps;
  private double scale;
  private double lastResidual = Double.POSITIVE_INFINITY;
  private Stop stop = Stop.NONE;

  /** {@code sweeps} and {@code scale} are those so far. */
  BestResponses(Problem game, Seed seed, double[] start, int sweeps, double scale) {
    this.game = game;
    this.seed = seed;
    this.sweeps = sweeps;
    this.scale = scale;
    box = game.space().box();
    warm = new double[game.space().criteria()][];
    Arrays.fill(warm, NewtonState.NONE.packed());
    probe = new Probe(start);
  }

  /** A descent of one player from a whole point. */
  static SubproblemSearch<Walk> response(Problem game, int player, double[] point, Goal goal) {
    Subproblem own = game.subproblem(player);
    return new SubproblemSearch<>(
        game.space(),
        own,
        point,
        own.heldIn(point),
        new Walk(own.problem().space(), own.chosenIn(point), goal));
  }

  static boolean hasChoice(Problem game, int player) {
    return game.subproblem(player).chosen().length > 0;
  }

  /** The largest change in a decision, as a share of its range, or of its size if that is less. */
  static double distance(Box box, double[] from, double[] to) {
    return IntStream.range(0, from.length)
        .mapToDouble(i -> Math.abs(to[i] - from[i]) / Math.min(box.width(i), 1 + Math.abs(to[i])))
        .max()
        .orElse(0);
  }

  /** The sum of the payoffs' sizes. */
  static double size(CriteriaPoint point) {
    return DoubleStream.of(point.costs()).map(Math::abs).reduce(0, Double::sum);
  }

  CriteriaPoint current() {
    return current;
  }

  int sweeps() {
    return sweeps;
  }

  /** The largest {@link #size} after any sweep. */
  double scale() {
    return scale;
  }

  @Override
  protected Search stage() {
    return switch (phase) {
      case SCORE -> probe;
      case RESPOND -> response.orElseThrow();
      case COOPERATE -> cooperation.orElseThrow();
    };
  }

  @Override
  protected void advance() {
    switch (phase) {
      case SCORE -> beginSweep(probe.criteria(game.space()));
      case RESPOND -> {
        take(response.orElseThrow());
        respondFrom(player + 1);
      }
      case COOPERATE -> {
        double[] found = cooperation.orElseThrow().best().point();
        score(found.length > 0 ? found : current.point());
      }
    }
  }

  private void score(double[] point) {
    probe = new Probe(point);
    phase = Phase.SCORE;
  }

  private void beginSweep(CriteriaPoint from) {
    if (current.score().feasible() && !from.score().feasible()) {
      // The acceleration went too far.
      mixer.forget();
    } else {
      current = from;
    }
    before = current;
    if (cooperation.isPresent() && !current.score().feasible()) {
      stop = current.score().failed() ? Stop.FAILURES : Stop.STALLED;
    } else {
      respondFrom(0);
    }
  }

  private void respondFrom(int first) {
    player = first;
    while (player < warm.length && !hasChoice(game, player)) {
      player++;
    }
    if (player == warm.length) {
      response = Optional.empty();
      endSweep();
      return;
    }
    afar = current.score().failed() || (sweeps == 0 && !box.guessed());
    response = Optional.of(response(game, player, current.point(), goal()));
    response.get().inner().warmFrom(new NewtonState(warm[player]));
    phase = Phase.RESPOND;
  }

  private Goal goal() {
    return afar ? Goal.FROM_AFAR : Goal.NEARBY;
  }

  /** A descent can end in a worse valley than it began in. The player then stays. */
  private void take(SubproblemSearch<Walk> made) {
    Walk walk = made.inner();
    Score own = walk.best().score();
    double cost = current.costs()[player];
    boolean worse =
        current.score().feasible()
            && !(own.feasible()
                && own.cost()
                    <= cost + walk.precision().uncertainty() + PAYOFFS_STILL * Math.abs(cost));
    if (!own.failed() && !worse) {
      current = made.reached();
      warm[player] = walk.end().packed();
    }
  }

  private void endSweep() {
    sweeps++;
    if (!current.score().feasible() && cooperation.isEmpty() && box.dimension() > 0) {
      // No player alone could reach a feasible point, so all look for one together.
      cooperation = Optional.of(cooperate());
      phase = Phase.COOPERATE;
      return;
    }
    scale = current.score().failed() ? scale : Math.max(scale, size(current));
    double residual = distance(box, before.point(), current.point());
    boolean payoffsStill =
        IntStream.range(0, warm.length)
            .allMatch(
                p -> Math.abs(current.costs()[p] - before.costs()[p]) <= PAYOFFS_STILL * scale);
    if (residual <= ROUNDING
        || (payoffsStill && (residual <= DECISIONS_STILL || residual > PROGRESS * lastResidual))) {
      stop = Stop.CONVERGED;
    } else if (sweeps >= MOST_SWEEPS) {
      stop = Stop.ITERATIONS;
    } else {
      if (residual > lastResidual) {
        mixer.forget();
      }
      score(accelerated());
    }
    lastResidual = residual;
  }

  private Sequential cooperate() {
    return AutoMethod.nested(game, seed, KINDS_OF_SEARCH);
  }

  /** Mixed in shares of the box. Integers are left as the sweep has them. */
  private double[] accelerated() {
    double[] image = current.point();
    double[] mixed = mixer.next(shares(before.point()), shares(image));
    double[] next = image.clone();
    for (int i : box.reals()) {
      next[i] = box.clamp(i, image[i] + (mixed[i] - image[i] / box.width(i)) * box.width(i));
    }
    return next;
  }

  private double[] shares(double[] point) {
    return IntStream.range(0, point.length).mapToDouble(i -> point[i] / box.width(i)).toArray();
  }

  @Override
  public boolean isProvisional() {
    return true;
  }

  @Override
  public Stop stop() {
    return stop;
  }

  @Override
  public Candidate best() {
    return current.candidate();
  }

  @Override
  public void persist(Archive archive) {
    mixer.persist(archive);
    Arrays.setAll(warm, p -> archive.keep(warm[p]));
    phase = archive.keep(phase);
    probe.persist(archive);
    player = archive.keep(player);
    afar = archive.keep(afar);
    response = archive.keep(response, () -> response(game, player, box.guess(), goal()));
    cooperation = archive.keep(cooperation, this::cooperate);
    before = before.keep(archive);
    current = current.keep(archive);
    sweeps = archive.keep(sweeps);
    scale = archive.keep(scale);
    lastResidual = archive.keep(lastResidual);
    stop = archive.keep(stop);
  }
}
