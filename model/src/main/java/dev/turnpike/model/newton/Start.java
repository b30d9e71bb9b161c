package dev.turnpike.model.newton;

import java.util.Arrays;

/**
 * A point of a program, within its bounds, and what may move from there.
 *
 * @param freeRows those that some free unknown may move; the others are ignored
 * @param possible whether those others all hold
 */
public record Start(double[] x, boolean[] freeUnknowns, boolean[] freeRows, boolean possible) {

  void copyInto(Iterate at) {
    System.arraycopy(x, 0, at.x, 0, x.length);
    at.scaling.free(freeUnknowns, freeRows);
  }

  /** Also linearizes and scales there, with no multipliers. */
  void scaleInto(NewtonSystem system) {
    copyInto(system.at);
    Arrays.fill(system.at.y, 0);
    system.at.shift = 0;
    system.linearize();
    system.at.scaling.measure(system.at.x, system.derivatives);
  }
}
