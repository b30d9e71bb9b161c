package dev.turnpike.model.kernel;

import dev.turnpike.model.graph.Op;
import java.util.Arrays;

/** Recent values of a slow function. On a grid, the same few angles come again and again. */
final class Memo {
  private static final int BITS = 10;

  private final Op op;
  private final long[] arguments = new long[1 << BITS];
  private final double[] values = new double[1 << BITS];

  Memo(Op op) {
    this.op = op;
    Arrays.fill(values, op.apply(0, 0, 0));
  }

  void apply(double[] out, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      long bits = Double.doubleToRawLongBits(x[i]);
      int slot = (int) ((bits * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - BITS));
      if (arguments[slot] != bits) {
        arguments[slot] = bits;
        values[slot] = op.apply(x[i], 0, 0);
      }
      out[i] = values[slot];
    }
  }
}
