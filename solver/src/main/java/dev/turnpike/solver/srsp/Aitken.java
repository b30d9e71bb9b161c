package dev.turnpike.solver.srsp;

import dev.turnpike.model.math.Vectors;
import dev.turnpike.model.problem.Box;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Forced convergence: when three successive iterates draw apart, start again from their
 * extrapolated limit.
 */
final class Aitken implements Persistent {
  private List<double[]> iterates = new ArrayList<>();

  /** The point to record at next, given the last one and the optimum of its reduced system. */
  double[] next(double[] point, double[] image, Box box) {
    iterates.add(point);
    if (iterates.size() < 2) {
      return image;
    }
    double[] oldest = iterates.remove(0);
    double[] first = Vectors.minus(point, oldest);
    double[] second = Vectors.minus(image, point);
    double[] bend = Vectors.minus(second, first);
    if (Vectors.norm(second) < Vectors.norm(first) || Vectors.norm(bend) == 0) {
      return image;
    }
    iterates.clear();
    double share = Vectors.dot(first, bend) / Vectors.dot(bend, bend);
    return IntStream.range(0, point.length)
        .mapToDouble(i -> box.clamp(i, oldest[i] - share * first[i]))
        .toArray();
  }

  @Override
  public void persist(Archive archive) {
    iterates = archive.keep(iterates, new double[0], archive::keep);
  }
}
