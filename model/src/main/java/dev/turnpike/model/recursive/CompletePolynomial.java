package dev.turnpike.model.recursive;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.kernel.Lazy;
import dev.turnpike.model.math.Cholesky;
import dev.turnpike.model.math.Vectors;
import java.io.Reader;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.random.SobolSequenceGenerator;

/**
 * All terms up to a total degree, fitted by least squares at Sobol points that crowd towards the
 * sides. It is less exact than interpolation, but steadier outside the box.
 */
final class CompletePolynomial implements Basis {
  private static final int NODES_PER_TERM = 4;

  /** Each term at each node, and the factored normal equations. */
  private record Design(double[][] byTerm, Cholesky normal) {}

  private final int[][] terms;
  private final int degree;
  private final Lazy<Design> design = new Lazy<>(this::design);

  CompletePolynomial(int axes, int degree) {
    this.degree = degree;
    terms = ChebyshevSum.terms(axes, degree, own -> own, degree);
  }

  /** The first so many points of Sobol's sequence in the unit cube. */
  static Stream<double[]> sobol(int axes, int count) {
    return Stream.generate(new SobolSequenceGenerator(axes)::nextVector).limit(count);
  }

  @Override
  public double[][] nodes() {
    return sobol(terms[0].length, size())
        .map(point -> DoubleStream.of(point).map(x -> -StrictMath.cos(Math.PI * x)).toArray())
        .toArray(double[][]::new);
  }

  private Design design() {
    double[][] nodes = nodes();
    double[][] byTerm = new double[terms.length][nodes.length];
    for (int node = 0; node < nodes.length; node++) {
      double[][] tables =
          DoubleStream.of(nodes[node])
              .mapToObj(x -> ChebyshevSum.polynomials(x, degree))
              .toArray(double[][]::new);
      for (int term = 0; term < terms.length; term++) {
        byTerm[term][node] = 1;
        for (int axis = 0; axis < tables.length; axis++) {
          byTerm[term][node] *= tables[axis][terms[term][axis]];
        }
      }
    }
    double[][] normal = new double[terms.length][terms.length];
    for (int i = 0; i < terms.length; i++) {
      for (int j = i; j < terms.length; j++) {
        normal[i][j] = Vectors.dot(byTerm[i], byTerm[j]);
      }
    }
    return new Design(byTerm, requireNonNull(Cholesky.of(normal, 0, 0)));
  }

  @Override
  public double[] fit(double[] values) {
    return design
        .get()
        .normal()
        .solve(
            Stream.of(design.get().byTerm())
                .mapToDouble(term -> Vectors.dot(term, values))
                .toArray());
  }

  /** A power of 2, for which Sobol's points are balanced. */
  @Override
  public int size() {
    return 2 * Integer.highestOneBit(NODES_PER_TERM * terms.length - 1);
  }

  @Override
  public int work() {
    return terms.length;
  }

  @Override
  public Reader reader(int lanes) {
    return new ChebyshevSum(terms, lanes);
  }
}
