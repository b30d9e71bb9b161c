package dev.turnpike.model.problem;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The outcome of {@link Batch.Normals}, for residuals r with Jacobian J. It is packed as the matrix
 * [r J]'[r J], row by row.
 *
 * @param squares r'r
 * @param gradient J'r
 * @param matrix J'J
 */
public record NormalsOutcome(double squares, double[] gradient, double[][] matrix) {
  static NormalsOutcome unpack(double[] packed) {
    int side = (int) Math.sqrt(packed.length);
    return new NormalsOutcome(
        packed[0],
        Arrays.copyOfRange(packed, 1, side),
        IntStream.range(1, side)
            .mapToObj(i -> Arrays.copyOfRange(packed, i * side + 1, (i + 1) * side))
            .toArray(double[][]::new));
  }

  static int width(Space space) {
    int side = space.box().dimension() + 1;
    return side * side;
  }

  double[] pack() {
    int side = gradient.length + 1;
    double[] packed = new double[side * side];
    packed[0] = squares;
    for (int i = 1; i < side; i++) {
      packed[i] = gradient[i - 1];
      packed[i * side] = gradient[i - 1];
      System.arraycopy(matrix[i - 1], 0, packed, i * side + 1, side - 1);
    }
    return packed;
  }
}
