package dev.turnpike.solver.mcs;

import dev.turnpike.model.math.Vectors;
import dev.turnpike.model.problem.Box;
import dev.turnpike.solver.mcs.Costs.Valued;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import dev.turnpike.solver.search.Scripted;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The local search of MCS: quadratic models from triples of points along each coordinate, minimized
 * within a trust box.
 */
final class LocalSearch implements Persistent {
  private static final double OFFSET = 6e-6;
  private static final int COORDINATE_POINTS = 6;
  private static final int LINE_POINTS = 15;
  private static final double GAMMA = 0x1p-52;

  /** A step stalls if it gains less than this share of the gain since the initialization. */
  private static final double LEAST_GAIN = 1e-13;

  /** The trust box halves below this ratio of actual to predicted gain. */
  private static final double POOR_RATIO = 0.25;

  /** It doubles above this one. */
  private static final double GOOD_RATIO = 0.75;

  /** The full model is fitted again if that ratio is further than this from 1. */
  private static final double MODEL_ERROR = 0.25;

  /** A minimum along the step that is this near its end is not worth a trial. */
  private static final double NEAR_FULL_STEP = 0.2;

  /** How the model is being rebuilt, one coordinate a step. */
  private enum Model {
    SEARCHED,
    FULL,
    DIAGONAL
  }

  private final Box box;
  private final int mostSteps;
  private final Quadratic quadratic;
  private Valued at;
  private Model model = Model.SEARCHED;
  private int coordinate;

  /**
   * For each coordinate, the offset to a good point beside the centre; at first, the scale of the
   * cell.
   */
  private double[] offsets;

  private double[] trust = {};
  private double reference;
  private double lastValue;
  private int steps;

  /** {@code reference} is the best value of the initialization. */
  LocalSearch(Box box, Valued start, double[] scales, double reference, int mostSteps) {
    this.box = box;
    this.reference = reference;
    this.mostSteps = mostSteps;
    at = start;
    lastValue = start.value();
    offsets = scales;
    quadratic = new Quadratic(box.dimension());
  }

  Valued best() {
    return at;
  }

  /** Takes a step as {@link Scripted} asks, and returns whether the search has ended. */
  boolean step(Costs costs) {
    if (coordinate == box.dimension()) {
      return move(costs);
    }
    measure(costs, coordinate);
    coordinate++;
    return false;
  }

  private void measure(Costs costs, int i) {
    Valued centre = at;
    List<Valued> beside;
    boolean onBound = at.point()[i] == box.lower()[i] || at.point()[i] == box.upper()[i];
    if (model == Model.SEARCHED || (model == Model.FULL && onBound && !box.isInteger(i))) {
      double[] direction = new double[box.dimension()];
      direction[i] =
          (at.point()[i] == box.upper()[i] ? -1 : 1)
              * (model == Model.SEARCHED
                  ? Math.max(Math.abs(offsets[i]), smallOffset(i))
                  : 0.01 * reach(i));
      Line line = new Line(costs, at, direction);
      line.visit(1);
      line.refine(COORDINATE_POINTS);
      centre = line.best();
      beside = line.neighbours();
    } else {
      double x = at.point()[i];
      double offset = smallOffset(i);
      double first = x - offset < box.lower()[i] ? x + 2 * offset : x - offset;
      double second = x + offset > box.upper()[i] ? x - 2 * offset : x + offset;
      beside = costs.of(List.of(at.with(i, box.clamp(i, first)), at.with(i, box.clamp(i, second))));
    }
    if (beside.size() == 2) {
      fit(costs, i, centre, beside.get(0), beside.get(1));
    }
  }

  /**
   * A parabola along the coordinate, and its coupling with each earlier one from one point a pair.
   */
  private void fit(Costs costs, int i, Valued centre, Valued first, Valued second) {
    double x = at.point()[i];
    Parabola near =
        Parabola.through(
            centre.point()[i],
            first.point()[i],
            first.value() - centre.value(),
            second.point()[i],
            second.value() - centre.value());
    Valued other = centre.point()[i] != x ? centre : first.orLower(second);
    double offset = other.point()[i] - x;
    List<Valued> corners =
        costs.of(
            IntStream.range(0, model == Model.DIAGONAL ? 0 : i)
                .mapToObj(k -> other.with(k, cornerOf(k)))
                .toList());
    for (int k = 0; k < corners.size(); k++) {
      double along = cornerOf(k) - at.point()[k];
      double coupling =
          (corners.get(k).value()
                  - other.value()
                  - new Parabola(0, quadratic.gradient[k], quadratic.hessian[k][k]).rise(along))
              / (along * offset);
      quadratic.hessian[i][k] = Double.isFinite(coupling) ? coupling : 0;
      quadratic.hessian[k][i] = quadratic.hessian[i][k];
    }
    quadratic.gradient[i] = near.slope();
    quadratic.hessian[i][i] = near.curvature();
    Valued lowest = corners.stream().reduce(at.orLower(other), Valued::orLower);
    quadratic.shift(Vectors.minus(lowest.point(), at.point()));
    // The parabola was fitted about the centre, not about the point that the model had.
    quadratic.gradient[i] -= near.curvature() * (centre.point()[i] - x);
    offsets[i] = first.orLower(second).point()[i] - centre.point()[i];
    at = lowest;
  }

  private double cornerOf(int k) {
    double x = at.point()[k];
    return box.clamp(
        k, x + offsets[k] == box.clamp(k, x + offsets[k]) ? x + offsets[k] : x - offsets[k]);
  }

  private double smallOffset(int i) {
    return box.isInteger(i)
        ? 1
        : Math.min(box.width(i) / 4, OFFSET * Math.max(Math.abs(at.point()[i]), 0.01 * reach(i)));
  }

  private double reach(int i) {
    return Math.min(box.width(i), 1 + Math.abs(at.point()[i] - box.clamp(i, 0)));
  }

  private boolean move(Costs costs) {
    int n = box.dimension();
    double[] x = at.point();
    double[] size =
        trust.length > 0
            ? trust
            : IntStream.range(0, n).mapToDouble(i -> box.isInteger(i) ? 0 : reach(i) / 4).toArray();
    double[] step =
        quadratic.minimizer(
            IntStream.range(0, n)
                .mapToDouble(i -> Math.max(-size[i], box.lower()[i] - x[i]))
                .toArray(),
            IntStream.range(0, n)
                .mapToDouble(i -> Math.min(size[i], box.upper()[i] - x[i]))
                .toArray());
    double promised = -quadratic.change(step);
    Valued reached = at;
    if (promised > 0) {
      Line line = new Line(costs, at, step);
      double rise = line.visit(1) - at.value();
      // The slope at the start is known, so the first parabola needs no third point.
      double slope = Vectors.dot(quadratic.gradient, step);
      double lowest =
          Double.isFinite(rise) ? new Parabola(0, slope, 2 * (rise - slope)).lowest(0.1, 4) : 0.25;
      if (Math.abs(lowest - 1) > NEAR_FULL_STEP) {
        line.visit(lowest);
        line.refine(LINE_POINTS);
      }
      reached = line.best();
    }
    double ratio = promised > 0 ? (at.value() - reached.value()) / promised : 0;
    double pull =
        IntStream.range(0, n)
            .mapToDouble(i -> Math.abs(quadratic.gradient[i] * x[i]))
            .reduce(0, Double::sum);
    boolean stalled =
        !(lastValue - reached.value() > LEAST_GAIN * (reference - reached.value()))
            || pull < GAMMA * (reference - reached.value());
    boolean ended = (stalled && model == Model.FULL) || ++steps >= mostSteps;
    trust = Vectors.scaled(ratio < POOR_RATIO ? 0.5 : ratio > GOOD_RATIO ? 2 : 1, size);
    model = stalled || Math.abs(ratio - 1) > MODEL_ERROR ? Model.FULL : Model.DIAGONAL;
    at = reached;
    lastValue = at.value();
    coordinate = 0;
    return ended;
  }

  @Override
  public void persist(Archive archive) {
    quadratic.persist(archive);
    at = at.keep(archive);
    model = archive.keep(model);
    coordinate = archive.keep(coordinate);
    offsets = archive.keep(offsets);
    trust = archive.keep(trust);
    reference = archive.keep(reference);
    lastValue = archive.keep(lastValue);
    steps = archive.keep(steps);
  }
}
