package dev.turnpike.solver.mcs;

import dev.turnpike.model.math.Vectors;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Score;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Oracle;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The penalized cost that MCS minimizes: the cost plus a penalty on the violation, and infinite for
 * a failure.
 */
record Costs(Oracle oracle, Box box, double penalty) {
  /** A point and its penalized cost. */
  record Valued(double[] point, double value) {
    Valued keep(Archive archive) {
      return new Valued(archive.keep(point), archive.keep(value));
    }

    Valued orLower(Valued other) {
      return other.value < value ? other : this;
    }

    double[] with(int i, double coordinate) {
      double[] changed = point.clone();
      changed[i] = coordinate;
      return changed;
    }

    /** The point so many steps further on. */
    double[] along(double[] step, double multiple) {
      double[] moved = point.clone();
      Vectors.addScaled(moved, multiple, step);
      return moved;
    }
  }

  static final Valued NONE = new Valued(new double[0], Double.POSITIVE_INFINITY);

  List<Valued> of(List<double[]> points) {
    List<Candidate> scored = oracle.score(points.stream().map(this::inBox).toList());
    return IntStream.range(0, points.size())
        .mapToObj(k -> new Valued(points.get(k), value(scored.get(k).score())))
        .toList();
  }

  Valued of(double[] point) {
    return of(List.of(point)).get(0);
  }

  double[] inBox(double[] point) {
    return IntStream.range(0, point.length)
        .mapToDouble(i -> box.clamp(i, box.rounded(i, point[i])))
        .toArray();
  }

  double value(Score score) {
    return score.failed()
        ? Double.POSITIVE_INFINITY
        : score.cost() + (score.feasible() ? 0 : penalty * score.violation());
  }
}
