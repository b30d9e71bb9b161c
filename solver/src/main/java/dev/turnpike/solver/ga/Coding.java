package dev.turnpike.solver.ga;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.random.RandomStream;
import java.util.Arrays;

/** Points as strings of bits: one gene for each coordinate, its most significant bit first. */
final class Coding {
  static final int MOST_BITS = 52;

  private final Box box;
  private final boolean gray;

  /** Where each gene starts in the string, and last the string's length. */
  private final int[] starts;

  /** An integer gets just the bits that its range needs. */
  Coding(Box box, int bits, boolean gray) {
    this.box = box;
    this.gray = gray;
    starts = new int[box.dimension() + 1];
    for (int i = 0; i < box.dimension(); i++) {
      starts[i + 1] =
          starts[i]
              + (box.isInteger(i)
                  ? Long.SIZE - Long.numberOfLeadingZeros((long) box.width(i))
                  : bits);
    }
  }

  int length() {
    return starts[box.dimension()];
  }

  long[] random(RandomStream random) {
    long[] genes = new long[box.dimension()];
    Arrays.setAll(genes, i -> random.bits() & largest(i));
    return genes;
  }

  double[] decode(long[] genes) {
    double[] point = new double[genes.length];
    for (int i = 0; i < genes.length; i++) {
      point[i] = decode(i, genes[i]);
    }
    return point;
  }

  /** The same, for genes that differ little from those of a known point. */
  double[] decode(long[] genes, long[] knownGenes, double[] known) {
    double[] point = known.clone();
    for (int i = 0; i < genes.length; i++) {
      if (genes[i] != knownGenes[i]) {
        point[i] = decode(i, genes[i]);
      }
    }
    return point;
  }

  private double decode(int i, long gene) {
    long level = gene;
    for (int shift = 1; gray && shift < Long.SIZE; shift *= 2) {
      level ^= level >>> shift;
    }
    return level == largest(i) ? box.upper()[i] : box.at(i, (double) level / largest(i));
  }

  /** The genes of the nearest point that can be coded. */
  long[] encode(double[] point) {
    long[] genes = new long[point.length];
    for (int i = 0; i < genes.length; i++) {
      long level = Math.round((point[i] - box.lower()[i]) / box.width(i) * largest(i));
      genes[i] = gray ? level ^ (level >>> 1) : level;
    }
    return genes;
  }

  void flip(long[] genes, int position) {
    int found = Arrays.binarySearch(starts, position);
    int gene = found >= 0 ? found : -found - 2;
    genes[gene] ^= 1L << (starts[gene + 1] - 1 - position);
  }

  /** Exchanges the bits from {@code from} up to {@code to} between two strings. */
  void swap(long[] first, long[] second, int from, int to) {
    for (int i = 0; i < first.length && starts[i] < to; i++) {
      if (starts[i + 1] > from) {
        long mask =
            (largest(i) >>> Math.max(0, from - starts[i]))
                & -(1L << Math.max(0, starts[i + 1] - to));
        long different = (first[i] ^ second[i]) & mask;
        first[i] ^= different;
        second[i] ^= different;
      }
    }
  }

  private long largest(int gene) {
    return (1L << (starts[gene + 1] - starts[gene])) - 1;
  }
}
