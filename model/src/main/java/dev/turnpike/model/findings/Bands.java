package dev.turnpike.model.findings;

import java.util.Map;

/** For each path that differs between states of the world, its quantiles in each period. */
public record Bands(Map<String, Band> bands) implements Finding {
  /** Weighted percentiles. */
  public record Band(double[] p5, double[] p25, double[] p50, double[] p75, double[] p95) {}
}
