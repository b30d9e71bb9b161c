package dev.turnpike.model.random;

import dev.turnpike.model.math.Logarithm;
import dev.turnpike.model.problem.Box;
import java.util.stream.DoubleStream;

/** SplitMix64. The JDK does not promise that its distributions keep their bits across versions. */
public final class RandomStream {
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;
  private static final int CHANCE_BITS = 12;

  private static final double OFF_MIDDLE = 1e-3;

  private long state;

  RandomStream(long seed) {
    state = seed;
  }

  static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  public long bits() {
    state += GOLDEN_GAMMA;
    return mix(state);
  }

  /** Uniform from 0 up to 1. */
  public double uniform() {
    return (bits() >>> 11) * 0x1p-53;
  }

  /** Uniform from 0 up to the bound. */
  public int below(int bound) {
    return (int) (((bits() >>> 32) * bound) >>> 32);
  }

  /** Standard normal, by Marsaglia's polar method. */
  public double normal() {
    while (true) {
      double x = 2 * uniform() - 1;
      double y = 2 * uniform() - 1;
      double square = x * x + y * y;
      if (square < 1 && square > 0) {
        return x * Math.sqrt(-2 * Logarithm.NATURAL.of(square) / square);
      }
    }
  }

  /** Standard Cauchy: the slope of a random direction. */
  public double cauchy() {
    while (true) {
      double x = 2 * uniform() - 1;
      double y = uniform();
      if (x * x + y * y < 1 && y > 0) {
        return x / y;
      }
    }
  }

  /** 64 independent bits, each set with this probability, to 12 binary places. */
  public long bitsWithChance(double probability) {
    int chance = (int) Math.rint(probability * (1 << CHANCE_BITS));
    if (chance >= 1 << CHANCE_BITS) {
      return -1L;
    }
    long mask = 0;
    for (int place = Integer.numberOfTrailingZeros(chance); place < CHANCE_BITS; place++) {
      long random = bits();
      long digit = -(long) ((chance >> place) & 1);
      mask = (mask & random) | (digit & (mask | random));
    }
    return mask;
  }

  /** Shuffles the array in place, and returns it. */
  public int[] shuffled(int[] values) {
    for (int i = values.length - 1; i > 0; i--) {
      int other = below(i + 1);
      int moved = values[other];
      values[other] = values[i];
      values[i] = moved;
    }
    return values;
  }

  /** The box's guess, with each real coordinate moved this share of the way to a random value. */
  public double[] pointNearGuess(Box box, double share) {
    double[] point = box.guess().clone();
    for (int i : box.reals()) {
      point[i] = box.clamp(i, point[i] + share * (box.at(i, uniform()) - point[i]));
    }
    return point;
  }

  /**
   * A uniform point of the box, shrunk to this share about the guess if there is one, and else
   * about the point nearest 0.
   */
  public double[] pointNearZero(Box box, double share) {
    double[] point = point(box);
    for (int i : box.reals()) {
      double centre = box.guessed() ? box.guess()[i] : box.clamp(i, 0);
      point[i] = box.clamp(i, centre + share * (point[i] - centre));
    }
    return point;
  }

  /** A point at which each control runs straight between so many random levels, evenly spaced. */
  public double[] coarsePoint(Box box, int levels) {
    double[] point = new double[box.dimension()];
    for (int[] path : box.paths()) {
      double[] knots = DoubleStream.generate(this::uniform).limit(levels).toArray();
      for (int t = 0; t < path.length; t++) {
        double place = (double) t * (levels - 1) / path.length;
        int knot = (int) place;
        point[path[t]] =
            box.at(path[t], knots[knot] + (place - knot) * (knots[knot + 1] - knots[knot]));
      }
    }
    return point;
  }

  /** The guess, or else a point just off the middle of the box, which often has no slope. */
  public double[] guessOrMiddle(Box box) {
    double[] point = box.guess().clone();
    for (int i : box.guessed() ? new int[0] : box.reals()) {
      double reach = OFF_MIDDLE * Math.min(box.width(i), 1 + Math.abs(point[i]));
      point[i] = box.clamp(i, point[i] + reach * (uniform() - 0.5));
    }
    return point;
  }

  /** A point drawn uniformly from the box. */
  public double[] point(Box box) {
    double[] point = new double[box.dimension()];
    for (int i = 0; i < point.length; i++) {
      point[i] = box.at(i, uniform());
    }
    return point;
  }
}
