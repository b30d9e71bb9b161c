package dev.turnpike.solver.local;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Space;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Probe;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Staged;
import dev.turnpike.solver.search.Stop;
import java.util.Arrays;

/**
 * Makes a point fit to publish: scored on the true model, within its constraints and clear of its
 * events' thresholds if a short move can do that, and exactly on the bounds that bind.
 *
 * <p>With equalities the move is a whole descent, since a search by trial and error that meets one
 * at all can hardly move along it.
 */
public final class Finish extends Staged {
  private static final Goal CLEARANCE = new Goal(20, Double.POSITIVE_INFINITY, true);

  private static final double LAST_DIGITS = 1e-13;

  private enum Phase {
    SCORE,
    CLEAR,
    SNAP,
    DONE
  }

  private final Space space;
  private final Probe probe;
  private Phase phase = Phase.SCORE;
  private Descent clearing;
  private Snap snap;

  public Finish(Space space, double[] point) {
    this.space = space;
    probe = new Probe(point);
    clearing = Descent.blank(space);
    snap = new Snap(space, Candidate.NONE, new int[0]);
  }

  @Override
  protected Search stage() {
    return switch (phase) {
      case SCORE -> probe;
      case CLEAR -> clearing;
      case SNAP, DONE -> snap;
    };
  }

  @Override
  protected void advance() {
    Candidate scored = probe.best();
    int[] held = scored.score().failed() ? new int[0] : probe.eventPeriods(space);
    if (phase == Phase.SCORE
        && space.differentiable()
        && space.rows() > 0
        && !scored.score().failed()) {
      clearing =
          new Descent(
              new Branch(space, space.box().reals(), held),
              loosened(),
              space.hasEqualities() ? Goal.optimum(Goal.ITERATIONS) : CLEARANCE);
      phase = Phase.CLEAR;
    } else if (phase != Phase.SNAP) {
      boolean cleared = clearing.best().score().feasible();
      boolean nearer = held.length == 0 && clearing.best().beats(scored);
      boolean moved =
          cleared
              ? !(scored.score().feasible() && Arrays.equals(clearing.best().point(), loosened()))
              : nearer;
      snap = new Snap(space, moved ? clearing.best() : scored, cleared ? held : new int[0]);
      phase = Phase.SNAP;
    } else {
      phase = Phase.DONE;
    }
  }

  /**
   * An exact tie with a threshold passes for clear, so any that a last digit can undo is undone.
   */
  private double[] loosened() {
    Box box = space.box();
    double[] point = space.coordinates().settled(probe.best().point()).clone();
    for (int i : space.events() > 0 ? box.reals() : new int[0]) {
      if (point[i] != box.lower()[i] && point[i] != box.upper()[i]) {
        point[i] = box.clamp(i, point[i] * (1 + LAST_DIGITS));
      }
    }
    return point;
  }

  @Override
  public Stop stop() {
    return phase == Phase.DONE ? Stop.CONVERGED : Stop.NONE;
  }

  @Override
  public Candidate best() {
    return phase == Phase.DONE ? snap.best() : probe.best();
  }

  @Override
  public void persist(Archive archive) {
    phase = archive.keep(phase);
    probe.persist(archive);
    clearing.persist(archive);
    snap.persist(archive);
  }
}
