package dev.turnpike.model.kkt;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The product A'PA for all stages whose dynamics A have one pattern, as two lists of terms. One
 * long loop over them costs much less than many loops over a few states each.
 */
final class Congruence {
  private final Sparsity sparsity;
  private final Stages stages;

  /** The stage that it was made from. */
  private final int model;

  /** For each term: the entry of A, the other factor, and where the product is added. */
  private final int[] timesP;

  private final int[] timesProduct;
  private final double[] product;

  Congruence(Sparsity sparsity, int stage) {
    this.sparsity = sparsity;
    stages = sparsity.stages();
    model = stage;
    int states = stages.states();
    int width = parentWidth(stage);
    IntStream.Builder first = IntStream.builder();
    IntStream.Builder second = IntStream.builder();
    for (int i = 0; i < states; i++) {
      for (int at = start(stage, i); at < start(stage, i + 1) - 1; at++) {
        int entry = at - start(stage, 0);
        int c = column(stage, at);
        for (int r = 0; r < states && c < width; r++) {
          first.add(entry).add(i * stages.width(stage) + r).add(r * width + c);
        }
        for (int j = 0; j <= c && c < width; j++) {
          second.add(entry).add(i * width + j).add(c * width + j);
        }
      }
    }
    timesP = first.build().toArray();
    timesProduct = second.build().toArray();
    product = new double[states * width];
  }

  private int start(int stage, int state) {
    return sparsity.rowStart()[stages.firstRow()[stage] + state];
  }

  private int parentWidth(int stage) {
    return stages.parent()[stage] == Stages.NONE ? 0 : stages.width(stages.parent()[stage]);
  }

  /** An entry's place among the parent's unknowns, or their number if it is none of those. */
  private int column(int stage, int entry) {
    int parent = stages.parent()[stage];
    return parent == Stages.NONE
        ? 0
        : Math.min(stages.width(parent), sparsity.column()[entry] - stages.firstUnknown()[parent]);
  }

  boolean suits(int stage) {
    boolean same =
        stages.width(stage) == stages.width(model) && parentWidth(stage) == parentWidth(model);
    int offset = start(stage, 0) - start(model, 0);
    for (int i = 1; i <= stages.states() && same; i++) {
      same = start(stage, i) - start(model, i) == offset;
    }
    for (int at = start(model, 0); at < start(model, stages.states()) && same; at++) {
      same = column(stage, at + offset) == column(model, at);
    }
    return same;
  }

  /** Adds to the lower triangle of the block at {@code to}. P is in the block at {@code from}. */
  void add(double[] jacobian, int firstEntry, double[] blocks, int from, int to) {
    Arrays.fill(product, 0);
    for (int k = 0; k + 2 < timesP.length; k += 3) {
      product[timesP[k + 2]] += jacobian[firstEntry + timesP[k]] * blocks[from + timesP[k + 1]];
    }
    for (int k = 0; k + 2 < timesProduct.length; k += 3) {
      blocks[to + timesProduct[k + 2]] +=
          jacobian[firstEntry + timesProduct[k]] * product[timesProduct[k + 1]];
    }
  }
}
