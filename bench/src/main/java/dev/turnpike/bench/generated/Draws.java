package dev.turnpike.bench.generated;

import dev.turnpike.model.text.Numbers;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Random numbers, and their text. */
final class Draws {
  private final SplittableRandom random;

  Draws(long seed) {
    random = new SplittableRandom(seed);
  }

  /** To three decimals, as people write them. */
  double real(double from, double to) {
    return Math.rint(1000 * random.nextDouble(from, to)) / 1000;
  }

  double[] reals(int count, double from, double to) {
    return DoubleStream.generate(() -> real(from, to)).limit(count).toArray();
  }

  /** Both ends included. */
  int whole(int from, int to) {
    return random.nextInt(from, to + 1);
  }

  boolean coin() {
    return random.nextBoolean();
  }

  double powerOfTen(int from, int to) {
    return Double.parseDouble("1e" + whole(from, to));
  }

  static String text(double value) {
    return "(" + Numbers.exact(value) + ")";
  }

  static String sum(int count, IntFunction<String> term) {
    return IntStream.range(0, count).mapToObj(term).collect(Collectors.joining(" + ", "(", ")"));
  }

  /** The weights times the distances of z0, z1 and so on from the origin. */
  static String linear(double[] weights, double[] origin) {
    return sum(weights.length, i -> text(weights[i]) + " * (z" + i + " - " + text(origin[i]) + ")");
  }
}
