package dev.turnpike.solver.equilibrium;

import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * Anderson's acceleration of z = F(z): the next z mixes the last few images so as to cancel their
 * errors. It also finds fixed points that plain iteration would circle.
 */
public final class Anderson implements Persistent {
  private final int depth;

  private List<double[]> images = new ArrayList<>();
  private List<double[]> errors = new ArrayList<>();

  /** It remembers so many steps. */
  public Anderson(int depth) {
    this.depth = depth;
  }

  public void forget() {
    images.clear();
    errors.clear();
  }

  public double[] next(double[] z, double[] image) {
    RealVector error = new ArrayRealVector(image).subtract(new ArrayRealVector(z));
    RealVector next = new ArrayRealVector(image);
    if (!errors.isEmpty()) {
      RealMatrix errorChanges = MatrixUtils.createRealMatrix(z.length, errors.size());
      RealMatrix imageChanges = MatrixUtils.createRealMatrix(z.length, errors.size());
      for (int k = 0; k < errors.size(); k++) {
        RealVector change = error.subtract(new ArrayRealVector(errors.get(k)));
        double size = Math.max(change.getNorm(), Double.MIN_NORMAL);
        errorChanges.setColumnVector(k, change.mapDivide(size));
        imageChanges.setColumnVector(
            k, next.subtract(new ArrayRealVector(images.get(k))).mapDivide(size));
      }
      next =
          next.subtract(
              imageChanges.operate(
                  new SingularValueDecomposition(errorChanges).getSolver().solve(error)));
    }
    images.add(image);
    errors.add(error.toArray());
    if (errors.size() > depth) {
      images.remove(0);
      errors.remove(0);
    }
    return next.isNaN() || next.isInfinite() ? image : next.toArray();
  }

  @Override
  public void persist(Archive archive) {
    images = archive.keep(images, new double[0], archive::keep);
    errors = archive.keep(errors, new double[0], archive::keep);
  }
}
