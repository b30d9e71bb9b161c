package dev.turnpike.model.recursive;

import java.nio.DoubleBuffer;
import java.util.Arrays;

/**
 * A value function and its policy, at the nodes of a level. Both go by combination of the chains,
 * and then by node. Values are costs.
 *
 * @param wall the cost of the squared distance, in half widths, by which the controls take a state
 *     out of its box
 * @param rounds of improvement, at all levels so far
 * @param error the estimate; NaN if it has not been made
 * @param tolerated the error that the job allows
 * @param seed of the simulations
 */
public record Fit(
    Level level,
    double[] values,
    double[] controls,
    double wall,
    int rounds,
    double error,
    double tolerated,
    long seed) {
  private static final int HEADER = 8;

  public double[] pack() {
    double[] header = {
      level.code(),
      values.length,
      rounds,
      error,
      tolerated,
      (int) (seed >> Integer.SIZE),
      (int) seed,
      wall
    };
    return DoubleBuffer.allocate(HEADER + values.length + controls.length)
        .put(header)
        .put(values)
        .put(controls)
        .array();
  }

  public static Fit unpack(double[] packed) {
    int firstControl = HEADER + (int) packed[1];
    return new Fit(
        Level.of((int) packed[0]),
        Arrays.copyOfRange(packed, HEADER, firstControl),
        Arrays.copyOfRange(packed, firstControl, packed.length),
        packed[7],
        (int) packed[2],
        packed[3],
        packed[4],
        ((long) packed[5] << Integer.SIZE) | Integer.toUnsignedLong((int) packed[6]));
  }
}
