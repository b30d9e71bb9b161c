package dev.turnpike.model.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FunctionsTest {
  private static final double[] SPECIAL = {
    0.0,
    -0.0,
    1,
    -1,
    Double.MIN_VALUE,
    Double.MIN_NORMAL,
    1e-310,
    -1e-310,
    Double.MAX_VALUE,
    -Double.MAX_VALUE,
    1e300,
    709.78,
    709.79,
    -708.4,
    -745.1,
    -745.2,
    Double.POSITIVE_INFINITY,
    Double.NEGATIVE_INFINITY,
    Double.NaN
  };

  private static double[] samples() {
    Random random = new Random(1);
    return Stream.of(
            DoubleStream.of(SPECIAL),
            random.longs(100_000).mapToDouble(Double::longBitsToDouble),
            random.doubles(100_000, -750, 750),
            random.doubles(200_000, -2, 4),
            random.doubles(100_000, 0.98, 1.02),
            random.doubles(10_000, -1e-9, 1e-9).map(x -> 1 + x))
        .flatMapToDouble(stream -> stream)
        .toArray();
  }

  private static void assertClose(
      double[] x, double[] batch, DoubleUnaryOperator single, DoubleUnaryOperator exact, int ulps) {
    for (int i = 0; i < x.length; i++) {
      double expected = exact.applyAsDouble(x[i]);
      boolean close =
          Double.compare(batch[i], expected) == 0
              || Math.abs(batch[i] - expected) <= ulps * Math.ulp(expected);
      if (!close || Double.compare(batch[i], single.applyAsDouble(x[i])) != 0) {
        throw new AssertionError(
            "at "
                + x[i]
                + ": "
                + batch[i]
                + " and "
                + single.applyAsDouble(x[i])
                + " against "
                + expected);
      }
    }
  }

  @Test
  void exponentialIsWithinTwoUlpsAndTheSameInBatches() {
    double[] x = samples();
    double[] out = new double[x.length];
    Exponential.NATURAL.of(1, x, out, new double[x.length], x.length);
    assertClose(x, out, Exponential.NATURAL::of, StrictMath::exp, 2);
    Exponential.BINARY.of(1, x, out, new double[x.length], x.length);
    assertClose(x, out, Exponential.BINARY::of, value -> StrictMath.pow(2, value), 2);
  }

  @Test
  void logarithmIsWithinThreeUlpsAndTheSameInBatches() {
    double[] x = samples();
    double[] out = new double[x.length];
    Logarithm.NATURAL.of(x, out, new double[x.length], x.length);
    assertClose(x, out, Logarithm.NATURAL::of, StrictMath::log, 3);
    Logarithm.BINARY.of(x, out, new double[x.length], x.length);
    assertClose(
        x, out, Logarithm.BINARY::of, value -> StrictMath.log(value) / StrictMath.log(2), 5);
  }

  @Test
  void binaryFunctionsAreExactAtPowersOfTwo() {
    for (int exponent = -900; exponent <= 900; exponent++) {
      assertThat(Logarithm.BINARY.of(Math.scalb(1.0, exponent))).isEqualTo(exponent);
      assertThat(Exponential.BINARY.of(exponent)).isEqualTo(Math.scalb(1.0, exponent));
    }
  }

  /** The expected values are from SciPy's ndtr and log_ndtr. */
  @ParameterizedTest
  @CsvSource({
    "-100, 0.0, -5005.524208694205",
    "-30, 4.906713927147908e-198, -454.32124395634327",
    "-5, 2.866515718791933e-07, -15.064998393988727",
    "-1, 0.15865525393145707, -1.841021645009264",
    "-0.3, 0.3820885778110474, -0.9621028181688499",
    "0.6, 0.7257468822499265, -0.32055397198751895",
    "2, 0.9772498680518208, -0.023012909328963486",
    "8, 0.9999999999999993, -6.220960574271743e-16"
  })
  void normalDistributionIsAccurateInBothTails(double x, double cdf, double logCdf) {
    assertThat(Normal.cdf(x)).isCloseTo(cdf, withinPercentage(1e-10));
    assertThat(Normal.logCdf(x)).isCloseTo(logCdf, withinPercentage(1e-10));
    double slope = (Normal.logCdf(x + 1e-6) - Normal.logCdf(x - 1e-6)) / 2e-6;
    assertThat(Normal.logCdfSlope(x)).isCloseTo(slope, withinPercentage(1e-4));
  }
}
