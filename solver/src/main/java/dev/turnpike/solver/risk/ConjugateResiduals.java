package dev.turnpike.solver.risk;

import dev.turnpike.model.math.Vectors;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import java.util.ArrayList;
import java.util.List;

/**
 * Solves (I - M)x = b by generalized conjugate residuals, which needs only products with M, one at
 * a time.
 */
final class ConjugateResiduals implements Persistent {
  /** The directions that are kept. With more, it starts afresh. */
  private static final int MEMORY = 40;

  double[] solution;

  /** The next vector to multiply by M. */
  double[] residual;

  private List<double[]> directions = new ArrayList<>();

  /** Each direction times I - M. They are orthonormal. */
  private List<double[]> images = new ArrayList<>();

  ConjugateResiduals(double[] start, double[] residual) {
    solution = start.clone();
    this.residual = residual;
  }

  /** Takes M times the residual. */
  void step(double[] product) {
    double[] direction = residual.clone();
    double[] image = Vectors.minus(residual, product);
    for (int k = 0; k < images.size(); k++) {
      double along = Vectors.dot(image, images.get(k));
      Vectors.addScaled(image, -along, images.get(k));
      Vectors.addScaled(direction, -along, directions.get(k));
    }
    double length = Vectors.norm(image);
    if (length > 0) {
      images.add(Vectors.scaled(1 / length, image));
      directions.add(Vectors.scaled(1 / length, direction));
      double share = Vectors.dot(image, residual) / length / length;
      Vectors.addScaled(solution, share, direction);
      Vectors.addScaled(residual, -share, image);
    }
    if (images.size() == MEMORY || !(length > 0)) {
      images.clear();
      directions.clear();
    }
  }

  @Override
  public void persist(Archive archive) {
    solution = archive.keep(solution);
    residual = archive.keep(residual);
    directions = archive.keep(directions, new double[0], archive::keep);
    images = archive.keep(images, new double[0], archive::keep);
  }
}
