package dev.turnpike.model.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.turnpike.model.graph.Op;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class LoopsTest {
  private static final double[] VALUES = {
    Double.NEGATIVE_INFINITY,
    -Double.MAX_VALUE,
    -1,
    -Double.MIN_VALUE,
    -0.0,
    0,
    Double.MIN_VALUE,
    1,
    Math.nextUp(1.0),
    Double.MAX_VALUE,
    Double.POSITIVE_INFINITY,
    Double.NaN
  };

  @Test
  void comparisonsHaveTheBitsOfTheirDefinitions() {
    for (double x : VALUES) {
      for (double y : VALUES) {
        double[] left = {x, 0, 1};
        double[] right = {y, 1, 0};
        double[] out = new double[3];
        Loops.less(out, left, right, 3);
        assertThat(Arrays.toString(out))
            .as(x + " < " + y)
            .isEqualTo("[" + Op.LESS.apply(x, y, 0) + ", 1.0, 0.0]");
        Loops.atMost(out, left, right, 3);
        assertThat(Arrays.toString(out))
            .as(x + " <= " + y)
            .isEqualTo("[" + Op.AT_MOST.apply(x, y, 0) + ", 1.0, 0.0]");
      }
    }
  }
}
