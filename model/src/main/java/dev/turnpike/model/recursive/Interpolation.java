package dev.turnpike.model.recursive;

import dev.turnpike.model.kernel.Lazy;
import dev.turnpike.model.math.Vectors;
import java.io.Reader;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Polynomials through the nested extrema of Chebyshev polynomials, on a full tensor grid or on
 * Smolyak's sparse one. The term of some degrees has the node with the same numbers.
 *
 * <p>Either set of terms holds all lower ones. So the fit needs only the LU factors of one axis's
 * matrix, applied along every line of terms.
 */
final class Interpolation implements Basis {
  private final int[][] terms;
  private final double[] abscissas;

  /** L below the diagonal, and U from it on. */
  private final double[][] factors;

  /** The terms that differ in one degree alone, axis by axis. */
  private final Lazy<List<int[]>> lines = new Lazy<>(this::findLines);

  private Interpolation(int[][] terms, int highest) {
    this.terms = terms;
    abscissas = IntStream.rangeClosed(0, highest).mapToDouble(Interpolation::abscissa).toArray();
    factors =
        DoubleStream.of(abscissas)
            .mapToObj(x -> ChebyshevSum.polynomials(x, highest))
            .toArray(double[][]::new);
    for (int pivot = 0; pivot <= highest; pivot++) {
      for (int row = pivot + 1; row <= highest; row++) {
        factors[row][pivot] /= factors[pivot][pivot];
        Vectors.addScaled(factors[row], -factors[row][pivot], factors[pivot], pivot + 1);
      }
    }
  }

  /** With 2^level + 1 nodes on each axis. */
  static Basis tensor(int axes, int level) {
    return new Interpolation(ChebyshevSum.terms(axes, 1 << level, degree -> 0, 0), 1 << level);
  }

  static Basis smolyak(int axes, int level) {
    return new Interpolation(
        ChebyshevSum.terms(axes, 1 << level, Interpolation::level, level), 1 << level);
  }

  /** The first level that has the node with this number. */
  private static int level(int node) {
    return node == 0 ? 0 : node <= 2 ? 1 : Integer.SIZE - Integer.numberOfLeadingZeros(node - 1);
  }

  /**
   * A level's new nodes come in bit-reversed order, which spreads them so that the factors need no
   * pivoting.
   */
  private static double abscissa(int node) {
    if (node <= 2) {
      return node == 0 ? 0 : 2 * node - 3;
    }
    int bits = level(node) - 1;
    int place = Integer.reverse(node - 1 - (1 << bits)) >>> (Integer.SIZE - bits);
    return -StrictMath.cos(Math.PI * (2 * place + 1) / (2 << bits));
  }

  private List<int[]> findLines() {
    List<int[]> found = new ArrayList<>();
    for (int axis = 0; axis < terms[0].length; axis++) {
      Map<IntBuffer, IntStream.Builder> along = new LinkedHashMap<>();
      for (int term = 0; term < terms.length; term++) {
        int[] others = terms[term].clone();
        others[axis] = 0;
        along.computeIfAbsent(IntBuffer.wrap(others), key -> IntStream.builder()).add(term);
      }
      along.values().stream()
          .map(line -> line.build().toArray())
          .filter(line -> line.length > 1)
          .forEachOrdered(found::add);
    }
    return found;
  }

  @Override
  public double[] fit(double[] values) {
    double[] fitted = values.clone();
    for (int[] line : lines.get()) {
      for (int i = 1; i < line.length; i++) {
        for (int j = 0; j < i; j++) {
          fitted[line[i]] -= factors[i][j] * fitted[line[j]];
        }
      }
    }
    for (int[] line : lines.get()) {
      for (int i = line.length - 1; i >= 0; i--) {
        for (int j = i + 1; j < line.length; j++) {
          fitted[line[i]] -= factors[i][j] * fitted[line[j]];
        }
        fitted[line[i]] /= factors[i][i];
      }
    }
    return fitted;
  }

  @Override
  public double[][] nodes() {
    return Stream.of(terms)
        .map(term -> IntStream.of(term).mapToDouble(k -> abscissas[k]).toArray())
        .toArray(double[][]::new);
  }

  @Override
  public int size() {
    return terms.length;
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
