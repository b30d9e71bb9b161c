package dev.turnpike.solver.local;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Branch;
import dev.turnpike.model.problem.NewtonState;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Question;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Staged;
import dev.turnpike.solver.search.Stop;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A descent across a model's switches: its tests on decisions, and its kinks. It first leaves them
 * to the model, which will do wherever the optimum is not on one. Then it holds each to the side
 * where that ended, and crosses the nearest ones for as long as that gains.
 */
final class PiecewiseDescent extends Staged {
  /** A point this near a switch is on it. */
  private static final double BINDING = 1e-7;

  /** The moves from a point: to hold the sides, to cross all that bind, and to cross one. */
  private static final int HOLD = 0;

  private static final int CROSS_BINDING = 1;
  private static final int CROSS_NEAREST = 2;

  private static final int MOST_BINDING = 16;
  private static final int MOST_DESCENTS = 200;

  private final Space space;
  private int[] events;
  private Goal goal;

  /** How many switches to try crossing that the point is not on. */
  private int distant;

  /** Shuffles the crossings, or else runs from all starts would take one greedy road. */
  private long order;

  private Descent descent;
  private Question survey = new Question(Batch.Switches::new);
  private int descents = 1;
  private int move;

  /** The sides of the present descent, of the best one, and of the best before that. */
  private int[] tried = {};

  private int[] held = {};
  private int[] left = {};

  private Descent leader;
  private boolean surveying;
  private boolean done;

  PiecewiseDescent(
      Space space,
      double[] start,
      int[] events,
      Goal goal,
      NewtonState earlier,
      int distant,
      long order) {
    this.order = order;
    this.space = space;
    this.events = events;
    this.goal = goal;
    this.distant = distant;
    descent = new Descent(space, start, Branch.of(events), goal, earlier);
    leader = Descent.blank(space);
  }

  /** A placeholder to restore a saved one into. */
  static PiecewiseDescent blank(Space space) {
    return new PiecewiseDescent(
        space, new double[0], new int[0], Goal.NEARBY, NewtonState.NONE, 0, 0);
  }

  /** The descent that ended best. */
  Descent leader() {
    return leader;
  }

  @Override
  protected Search stage() {
    return surveying ? survey : descent;
  }

  @Override
  protected void advance() {
    if (!surveying && (descents == 1 || gains())) {
      leader = descent;
      descent = Descent.blank(space);
      left = held;
      held = tried;
      done = space.switches() == 0 || best().score().failed();
      surveying = true;
      survey = done ? survey : new Question(Batch.Switches::new, best().point());
      move = leader.isOptimal() || held.length > 0 ? CROSS_BINDING : HOLD;
    } else {
      surveying = false;
      cross();
    }
  }

  private boolean gains() {
    double noise = 10 * (descent.precision().uncertainty() + leader.precision().uncertainty());
    return !leader.best().isCloseToOrBeats(descent.best(), noise)
        || (descent.isOptimal()
            && !leader.isOptimal()
            && descent.best().isCloseToOrBeats(leader.best(), noise));
  }

  private void cross() {
    Optional<int[]> sides = nextSides();
    done = sides.isEmpty() || descents++ >= MOST_DESCENTS;
    if (!done) {
      tried = sides.get();
      Goal nearby = Goal.NEARBY.within(Math.min(goal.iterations(), Goal.ITERATIONS / 5));
      descent =
          new Descent(
              space,
              space.coordinates().settled(best().point()),
              Branch.of(events).withSides(tried),
              move == HOLD + 1 ? nearby : nearby.against(best().score()),
              NewtonState.NONE);
    }
  }

  private Optional<int[]> nextSides() {
    double[] distances = survey.outcomes()[0];
    int[] nearest =
        IntStream.range(0, distances.length)
            .filter(s -> !Double.isNaN(distances[s]))
            .boxed()
            .sorted(Comparator.comparingDouble(s -> Math.abs(distances[s])))
            .mapToInt(Integer::intValue)
            .toArray();
    int binding =
        (int) IntStream.of(nearest).filter(s -> Math.abs(distances[s]) <= BINDING).count();
    int[] singly =
        Arrays.copyOf(nearest, Math.min(nearest.length, Math.min(binding, MOST_BINDING) + distant));
    if (distant > 0) {
      singly = new Seed(order).stream("crossings", Arrays.hashCode(held)).shuffled(singly);
    }
    int firstSwap = CROSS_NEAREST + singly.length;
    while (move < firstSwap + (distant > 0 ? singly.length : 0)) {
      int now = move++;
      int[] sides = new int[distances.length];
      for (int s : nearest) {
        // On a switch, rounding says nothing of which side was tried.
        boolean asHeld = held.length > 0 && held[s] != 0 && Math.abs(distances[s]) <= BINDING;
        sides[s] = asHeld ? held[s] : distances[s] < 0 ? -1 : 1;
      }
      IntStream crossed = IntStream.empty();
      if (now == CROSS_BINDING) {
        crossed = IntStream.of(nearest).limit(binding);
      } else if (now >= firstSwap) {
        // Moves what happens in one period to the next, or back.
        int s = singly[now - firstSwap];
        if (s + 1 == sides.length || sides[s] * sides[s + 1] >= 0) {
          continue;
        }
        crossed = IntStream.of(s, s + 1);
      } else if (now >= CROSS_NEAREST) {
        crossed = IntStream.of(singly[now - CROSS_NEAREST]);
      }
      crossed.forEach(s -> sides[s] = -sides[s]);
      if ((now != CROSS_BINDING || binding > 1) && !Arrays.equals(sides, left)) {
        return Optional.of(sides);
      }
    }
    return Optional.empty();
  }

  @Override
  public Stop stop() {
    return !done ? Stop.NONE : descents > MOST_DESCENTS ? Stop.STALLED : leader.stop();
  }

  @Override
  public Candidate best() {
    return leader.best();
  }

  @Override
  public void persist(Archive archive) {
    events = archive.keep(events);
    goal = goal.keep(archive);
    distant = archive.keep(distant);
    order = archive.keep(order);
    descent = archive.keep(descent, () -> Descent.blank(space));
    survey.persist(archive);
    descents = archive.keep(descents);
    move = archive.keep(move);
    tried = archive.keep(tried);
    held = archive.keep(held);
    left = archive.keep(left);
    leader = archive.keep(leader, () -> Descent.blank(space));
    surveying = archive.keep(surveying);
    done = archive.keep(done);
  }
}
