package dev.turnpike.solver.local;

import dev.turnpike.model.problem.NewtonState;
import dev.turnpike.model.problem.Space;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Probe;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Staged;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Descends from a point on its own branch, then on neighbouring branches for as long as they gain.
 * A branch is a position: the period of each event, followed by the value of each integer.
 */
public final class Walk extends Staged {
  /** Any walk may visit so many branches, and one with few events and integers so many. */
  private static final int FEWEST_VISITS = 12;

  private static final int VISITS_ON_FEW_AXES = 200;
  private static final int FEW_AXES = 4;

  /** Beyond those, the visits times the operations of one evaluation stay below this. */
  private static final double MOST_WORK = 6e6;

  /**
   * A walk with scouts also crosses switches that it is not on: a few, and more if that is cheap.
   */
  private static final int FEWEST_DISTANT = 2;

  private static final int MOST_DISTANT = 40;
  private static final double DISTANT_WORK = 1e4;

  private final Space space;
  private final int[] integers;
  private final Goal goal;

  /** Far periods to try for each event once no neighbour gains, as shares of the horizon. */
  private final double[] scouts;

  private final Probe start;
  private final boolean movesEvents;
  private PiecewiseDescent descent;
  private List<double[]> visited = new ArrayList<>();
  private double[] centre = {};
  private Candidate best = Candidate.NONE;
  private Stop bestStop = Stop.FAILURES;
  private Precision precision = Precision.NONE;

  /** Where the best descent ended, from which the next starts warm. */
  private NewtonState warm = NewtonState.NONE;

  private Stop stop = Stop.NONE;

  /** The last move that gained. */
  private int axis;

  private double stride = 1;

  public Walk(Space space, double[] from, Goal goal, double... scouts) {
    this(space, from, goal, scouts, true);
  }

  /**
   * A walk that leaves each event in the period where it starts, and so ends at a local optimum of
   * the true model.
   */
  public static Walk nearest(Space space, double[] from) {
    return new Walk(space, from, Goal.NEARBY.within(Goal.ITERATIONS / 5), new double[0], false);
  }

  private Walk(Space space, double[] from, Goal goal, double[] scouts, boolean movesEvents) {
    this.movesEvents = movesEvents;
    this.space = space;
    this.goal = goal;
    this.scouts = scouts;
    integers = space.box().integers();
    start = new Probe(from);
    descent = PiecewiseDescent.blank(space);
  }

  /** Starts from where a walk on a like problem ended. */
  public Walk warmFrom(NewtonState earlier) {
    warm = earlier;
    return this;
  }

  public NewtonState end() {
    return warm;
  }

  /** Whether the answer meets the first-order conditions, and no neighbour is left to try. */
  public boolean isOptimal() {
    return stop == Stop.CONVERGED && best.score().feasible();
  }

  public Precision precision() {
    return precision;
  }

  @Override
  protected Search stage() {
    return visited.isEmpty() ? start : descent;
  }

  @Override
  protected void advance() {
    if (visited.isEmpty()) {
      begin();
      return;
    }
    double[] position = visited.get(visited.size() - 1);
    boolean gained = descent.best().beats(best);
    if (gained) {
      for (int i = 0; i < position.length; i++) {
        if (position[i] != centre[i]) {
          axis = i;
          stride = position[i] - centre[i];
        }
      }
      centre = position;
      best = descent.best();
      bestStop = descent.stop();
      precision = descent.leader().precision();
      warm = descent.leader().end();
    }
    Stream<double[]> onward =
        gained && visited.size() > 1
            ? Stream.of(moved(axis, centre[axis] + 2 * stride))
            : Stream.empty();
    descent = PiecewiseDescent.blank(space);
    Optional<double[]> next =
        best.score().failed()
            ? Optional.empty()
            : Stream.concat(onward, moves()).filter(this::isNew).findFirst();
    if (next.isPresent() && visited.size() >= mostVisits()) {
      stop = Stop.STALLED;
      return;
    }
    next.ifPresentOrElse(move -> visit(move, best.point()), () -> stop = bestStop);
  }

  /** Hundreds of states of the world have more branches than any walk can try. */
  private double mostVisits() {
    return Math.max(
        centre.length <= FEW_AXES ? VISITS_ON_FEW_AXES : FEWEST_VISITS,
        MOST_WORK / (double) space.work());
  }

  private void begin() {
    double[] point = start.best().point();
    int[] periods = start.eventPeriods(space);
    if (start.best().score().failed() && !goal.isFromAfar()) {
      stop = Stop.FAILURES;
      return;
    }
    if (start
        .best()
        .score()
        .failed()) { // Other states than the simulated ones may be defined. No event is known to
      // fire on them.
      Arrays.fill(periods, space.periods());
    }
    centre =
        DoubleStream.concat(
                IntStream.of(periods).asDoubleStream(),
                IntStream.of(integers).mapToDouble(i -> point[i]))
            .toArray();
    visit(centre, space.coordinates().settled(point));
  }

  /** The neighbours of the centre, those that last gained first, and then the scouts. */
  private Stream<double[]> moves() {
    double ahead = Math.signum(stride);
    Stream<double[]> neighbours =
        IntStream.range(0, 2 * centre.length)
            .mapToObj(
                k -> {
                  int along = (axis + k / 2) % centre.length;
                  return moved(along, centre[along] + (k % 2 == 0 ? ahead : -ahead));
                });
    Stream<double[]> far =
        IntStream.range(0, space.events() * scouts.length)
            .mapToObj(
                k ->
                    moved(
                        k / scouts.length, Math.rint(scouts[k % scouts.length] * space.periods())));
    return Stream.of(neighbours, diagonals(), far).flatMap(moves -> moves);
  }

  /** One policy sets off the events of several states of the world, so they often move together. */
  private Stream<double[]> diagonals() {
    int events = space.events() <= FEW_AXES && movesEvents ? space.events() : 0;
    return IntStream.range(0, 1 << events)
        .filter(set -> Integer.bitCount(set) > 1)
        .boxed()
        .flatMap(set -> Stream.of(shifted(set, 1), shifted(set, -1)));
  }

  private double[] shifted(int events, int periods) {
    return IntStream.range(0, centre.length)
        .mapToDouble(
            i ->
                i < space.events() && (events >> i & 1) == 1
                    ? moved(i, centre[i] + periods)[i]
                    : centre[i])
        .toArray();
  }

  private double[] moved(int along, double to) {
    double[] position = centre.clone();
    int events = space.events();
    position[along] =
        0.0
            + (along < events
                ? (movesEvents ? Math.max(0, Math.min(space.periods(), to)) : centre[along])
                : space.box().clamp(integers[along - events], to));
    return position;
  }

  private boolean isNew(double[] position) {
    return visited.stream().noneMatch(earlier -> Arrays.equals(earlier, position));
  }

  private void visit(double[] position, double[] from) {
    double[] point = from.clone();
    for (int k = 0; k < integers.length; k++) {
      point[integers[k]] = position[space.events() + k];
    }
    int[] held = IntStream.range(0, space.events()).map(event -> (int) position[event]).toArray();
    visited.add(position);
    int distant =
        scouts.length > 0 && visited.size() == 1
            ? (int) Math.min(MOST_DISTANT, FEWEST_DISTANT + DISTANT_WORK / (double) space.work())
            : 0;
    descent =
        new PiecewiseDescent(
            space, point, held, goal.against(best.score()), warm, distant, Arrays.hashCode(scouts));
  }

  @Override
  public Stop stop() {
    return stop;
  }

  /** The best on any branch; the start itself if none was feasible and it is no worse. */
  @Override
  public Candidate best() {
    return best.score().feasible() ? best : start.best().orBetter(best);
  }

  @Override
  public void persist(Archive archive) {
    start.persist(archive);
    descent.persist(archive);
    visited = archive.keep(visited, new double[0], archive::keep);
    centre = archive.keep(centre);
    best = archive.keep(best);
    bestStop = archive.keep(bestStop);
    precision = precision.keep(archive);
    warm = new NewtonState(archive.keep(warm.packed()));
    stop = archive.keep(stop);
    axis = archive.keep(axis);
    stride = archive.keep(stride);
  }
}
