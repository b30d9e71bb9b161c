package dev.turnpike.solver.gradient;

import dev.turnpike.model.math.Vectors;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.Space;
import dev.turnpike.solver.local.Walk;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Oracle;
import dev.turnpike.solver.search.Scripted;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** BFGS on forward differences, within the bounds, for an objective that has no derivatives. */
public final class QuasiNewton extends Scripted {
  private static final int MOST_ITERATIONS = 200;
  private static final int MOST_HALVINGS = 30;
  private static final double SUFFICIENT_SHARE = 1e-4;
  private static final double LEAST_GAIN = 1e-12;

  private final Reals reals;
  private final LimitedMemory memory = new LimitedMemory();
  private Candidate at;
  private double[] lastGradient = {};
  private double[] lastStep = {};
  private double gained;

  private QuasiNewton(Space space, double[] start) {
    super(space, Long.MAX_VALUE);
    reals = new Reals(space.box(), space.box().reals());
    at = new Candidate(start, Score.WORST);
  }

  /** A descent to the nearest optimum, on exact derivatives if the model has them. */
  public static Search descent(Space space, double[] start) {
    return space.differentiable() ? Walk.nearest(space, start) : new QuasiNewton(space, start);
  }

  @Override
  protected Stop step(Oracle oracle) {
    if (steps() == 0) {
      at = oracle.score(at.point());
      return at.score().failed() ? Stop.FAILURES : Stop.NONE;
    }
    if (steps() > 2 * MOST_ITERATIONS) {
      return Stop.ITERATIONS;
    }
    return steps() % 2 == 1 ? measure(oracle) : move(oracle);
  }

  /** Until the point is feasible, it is the violation that is lowered. */
  private double level(Candidate candidate) {
    return candidate.score().failed()
        ? Double.NaN
        : at.score().feasible() ? candidate.score().cost() : candidate.score().violation();
  }

  private Stop measure(Oracle oracle) {
    double[] x = at.point();
    List<Candidate> beside =
        oracle.score(
            IntStream.range(0, reals.size())
                .mapToObj(
                    i -> {
                      double[] point = x.clone();
                      point[reals.free()[i]] += reals.differenceStep(x, i);
                      return point;
                    })
                .toList());
    double[] gradient =
        IntStream.range(0, reals.size())
            .mapToDouble(i -> (level(beside.get(i)) - level(at)) / reals.differenceStep(x, i))
            .map(slope -> Double.isFinite(slope) ? slope : 0)
            .toArray();
    if (lastStep.length > 0) {
      memory.remember(lastStep, Vectors.minus(gradient, lastGradient));
    } else {
      // The first step goes a tenth of the way across the box.
      double steepest =
          IntStream.range(0, gradient.length)
              .mapToDouble(i -> Math.abs(gradient[i]) * reals.reach(x, i))
              .max()
              .orElse(0);
      memory.reset(
          IntStream.range(0, gradient.length)
              .mapToDouble(i -> 10 * steepest / reals.reach(x, i) / reals.reach(x, i))
              .toArray());
    }
    lastGradient = gradient;
    return Stop.NONE;
  }

  private Stop move(Oracle oracle) {
    BitSet pinned = new BitSet();
    IntStream.range(0, reals.size())
        .filter(i -> reals.isPinned(at.point(), i, lastGradient[i]))
        .forEach(pinned::set);
    double[] direction = memory.direction(lastGradient, pinned);
    for (int halvings = 0;
        halvings < MOST_HALVINGS && Vectors.dot(direction, lastGradient) < 0;
        halvings++) {
      Candidate trial =
          oracle.score(
              reals.moved(at.point(), Vectors.scaled(Math.scalb(1.0, -halvings), direction)));
      double[] step = Vectors.minus(reals.pick(trial.point()), reals.pick(at.point()));
      double gain = level(at) - level(trial);
      if (trial.beats(at) && gain >= -SUFFICIENT_SHARE * Vectors.dot(step, lastGradient)) {
        lastStep = trial.score().feasible() == at.score().feasible() ? step : new double[0];
        gained += gain;
        at = trial;
        return gain <= LEAST_GAIN * gained ? Stop.CONVERGED : Stop.NONE;
      }
    }
    return Stop.CONVERGED;
  }

  @Override
  protected void keep(Archive archive) {
    memory.persist(archive);
    at = archive.keep(at);
    lastGradient = archive.keep(lastGradient);
    lastStep = archive.keep(lastStep);
    gained = archive.keep(gained);
  }
}
