package dev.turnpike.model.findings;

import java.util.List;
import java.util.Map;

/**
 * For each path that differs between states of the world, or between simulations, its quantiles in
 * each period.
 */
public record Bands(Map<String, Band> bands) implements Finding {
  /** The share of the weight at or below each of a band's percentiles. */
  public static final List<Double> SHARES = List.of(0.05, 0.25, 0.5, 0.75, 0.95);

  /** A sum of weights reaches a share if it falls short by less than this. */
  public static final double ROUNDING = 1e-12;

  /** Weighted percentiles. */
  public record Band(double[] p5, double[] p25, double[] p50, double[] p75, double[] p95) {
    public static Band of(double[][] quantiles) {
      return new Band(quantiles[0], quantiles[1], quantiles[2], quantiles[3], quantiles[4]);
    }
  }
}
