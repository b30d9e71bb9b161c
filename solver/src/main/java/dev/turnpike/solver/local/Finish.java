package dev.turnpike.solver.local;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Branch;
import dev.turnpike.model.problem.NewtonState;
import dev.turnpike.model.problem.Space;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Probe;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Staged;
import dev.turnpike.solver.search.Stop;
import java.util.Arrays;

/**
 * Makes a point fit to publish: scored on the true model, exactly on the bounds that bind, within
 * its constraints and clear of its events' thresholds.
 *
 * <p>That takes the shortest move that will do. If none will, or the model has equalities, it takes
 * a whole descent: a search by trial and error that meets an equality can hardly move along it.
 */
public final class Finish extends Staged {
  /** A relative change that undoes a tie, and nothing else. */
  private static final double LAST_DIGITS = 1e-13;

  private enum Phase {
    SCORE,
    SNAP,
    PROJECT,
    DESCEND,
    DONE
  }

  private final Space space;
  private final Probe probe;
  private Phase phase = Phase.SCORE;
  private Snap snap;
  private Descent descent;
  private Candidate best = Candidate.NONE;

  public Finish(Space space, double[] point) {
    this.space = space;
    probe = new Probe(point);
    snap = new Snap(space, Candidate.NONE, new int[0]);
    descent = Descent.blank(space);
  }

  @Override
  protected Search stage() {
    return switch (phase) {
      case SCORE -> probe;
      case SNAP -> snap;
      case PROJECT, DESCEND, DONE -> descent;
    };
  }

  @Override
  protected void advance() {
    phase =
        switch (phase) {
          case SCORE -> afterScore();
          case SNAP -> afterSnap();
          case PROJECT -> afterProjection();
          case DESCEND, DONE -> afterDescent();
        };
  }

  private Phase afterScore() {
    best = probe.best();
    snap = new Snap(space, best, probe.eventPeriods(space));
    return Phase.SNAP;
  }

  private Phase afterSnap() {
    best = snap.best();
    if (!space.differentiable() || best.score().failed()) {
      return Phase.DONE;
    }
    if (space.hasEqualities()) {
      return descend();
    }
    descent = Descent.projection(space, loosened(), probe.eventPeriods(space));
    return space.events() > 0 || !best.score().feasible() ? Phase.PROJECT : Phase.DONE;
  }

  private Phase afterProjection() {
    Candidate moved = descent.best();
    if (descent.isOptimal() && moved.score().feasible()) {
      best = best.score().feasible() && Arrays.equals(moved.point(), loosened()) ? best : moved;
    }
    return best.score().feasible() ? Phase.DONE : descend();
  }

  private Phase descend() {
    descent =
        new Descent(
            space,
            space.coordinates().settled(best.point()),
            Branch.of(probe.eventPeriods(space)),
            Goal.NEARBY,
            NewtonState.NONE);
    return Phase.DESCEND;
  }

  private Phase afterDescent() {
    best =
        descent.best().isCloseToOrBeats(best, descent.precision().uncertainty())
            ? descent.best()
            : best;
    return Phase.DONE;
  }

  /**
   * An exact tie with a threshold passes for clear, so any that a last digit can undo is undone.
   */
  private double[] loosened() {
    Box box = space.box();
    double[] point = space.coordinates().settled(best.point()).clone();
    for (int i : space.events() > 0 ? box.reals() : new int[0]) {
      if (point[i] != box.least()[i] && point[i] != box.most()[i]) {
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
    return phase == Phase.SCORE ? probe.best() : best;
  }

  @Override
  public void persist(Archive archive) {
    phase = archive.keep(phase);
    probe.persist(archive);
    snap.persist(archive);
    descent.persist(archive);
    best = archive.keep(best);
  }
}
