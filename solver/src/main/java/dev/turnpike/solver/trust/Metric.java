package dev.turnpike.solver.trust;

import dev.turnpike.model.math.Vectors;
import dev.turnpike.solver.search.Archive;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * The shape of a trust region: a linear map from the unit ball to offsets. It slowly takes the
 * shape of the cost's contours, so that a narrow valley, or a badly scaled decision, looks round.
 *
 * @param axes the offset that each coordinate of the ball stands for. The longest is 1.
 * @param inverse the rows that take an offset back
 */
record Metric(double[][] axes, double[][] inverse) {
  /** The share of the way to the contours' shape that one step goes. */
  private static final double RATE = 0.08;

  /** Curvatures below this share of the largest are too uncertain to tell apart. */
  private static final double FLATTEST = 1e-3;

  private static final double MOST_ELONGATION = 1e4;

  static Metric round(int n) {
    double[][] identity = MatrixUtils.createRealIdentityMatrix(Math.max(1, n)).getData();
    return new Metric(identity, identity);
  }

  double[] offset(double[] z, double radius) {
    double[] offset = new double[z.length];
    for (int k = 0; k < z.length; k++) {
      Vectors.addScaled(offset, radius * z[k], axes[k]);
    }
    return offset;
  }

  double[] inBall(double[] offset, double radius) {
    double[] z = new double[offset.length];
    for (int k = 0; k < z.length; k++) {
      z[k] = Vectors.dot(inverse[k], offset) / radius;
    }
    return z;
  }

  /** How one coordinate of the offset changes with those of the ball. */
  double[] slope(int coordinate, double radius) {
    return Stream.of(axes).mapToDouble(axis -> radius * axis[coordinate]).toArray();
  }

  /**
   * A step nearer to the shape in which this Hessian, given in the ball's coordinates, is a
   * multiple of the identity.
   */
  Metric adapted(double[][] hessian) {
    RealMatrix given = MatrixUtils.createRealMatrix(hessian);
    double size = given.getFrobeniusNorm();
    if (!(size > Double.MIN_NORMAL && size < Double.MAX_VALUE)) {
      return this;
    }
    SingularValueDecomposition curvatures =
        new SingularValueDecomposition(given.scalarMultiply(1 / size));
    double[] stretches =
        DoubleStream.of(curvatures.getSingularValues())
            .map(each -> StrictMath.pow(each + FLATTEST, -RATE / 2))
            .toArray();
    SingularValueDecomposition shape =
        new SingularValueDecomposition(
            MatrixUtils.createRealDiagonalMatrix(stretches)
                .multiply(curvatures.getVT())
                .multiply(MatrixUtils.createRealMatrix(axes)));
    double[] lengths = shape.getSingularValues();
    double[][] newAxes = new double[lengths.length][];
    double[][] newInverse = new double[lengths.length][];
    for (int k = 0; k < lengths.length; k++) {
      double length = Math.max(lengths[k] / lengths[0], 1 / MOST_ELONGATION);
      newAxes[k] = Vectors.scaled(length, shape.getVT().getRow(k));
      newInverse[k] = Vectors.scaled(1 / length, shape.getVT().getRow(k));
    }
    return new Metric(newAxes, newInverse);
  }

  Metric keep(Archive archive) {
    return new Metric(archive.keep(axes), archive.keep(inverse));
  }
}
