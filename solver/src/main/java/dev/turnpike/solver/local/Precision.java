package dev.turnpike.solver.local;

import dev.turnpike.solver.search.Archive;

/**
 * How exactly a descent that met the first-order conditions has ended.
 *
 * @param uncertainty the cost that rounding, and the tolerance on constraints, can hide
 * @param stationarity the scaled error in those conditions
 */
public record Precision(double uncertainty, double stationarity) {
  /** Of a search that has not met them. */
  public static final Precision NONE = new Precision(0, Double.NaN);

  public Precision keep(Archive archive) {
    return new Precision(archive.keep(uncertainty), archive.keep(stationarity));
  }
}
