package dev.turnpike.model.analysis;

/**
 * What is known of a term as a function of the decisions. Whatever is claimed holds where the term
 * is defined, and implies that this set is convex.
 *
 * @param logConvex it is not negative, and its logarithm is convex
 * @param rootConvex it is not negative, and its square root is convex, as that of a sum of squares
 *     is
 * @param degree it is a concave function that is not negative, to this power; infinite if unknown
 */
record Curvature(
    boolean constant,
    boolean convex,
    boolean concave,
    boolean logConvex,
    boolean rootConvex,
    double degree) {
  static final double NO_DEGREE = Double.POSITIVE_INFINITY;
  static final Curvature UNKNOWN = of(false, false);
  static final Curvature AFFINE = of(true, true);
  static final Curvature CONSTANT = new Curvature(true, true, true, false, false, NO_DEGREE);

  /** Exponents such as 0.7 and 1 - 0.7 may add up to a rounding above 1. */
  private static final double LARGEST_CONCAVE_DEGREE = 1 + 1e-15;

  Curvature {
    rootConvex |= logConvex;
    convex |= rootConvex;
    concave |= degree <= LARGEST_CONCAVE_DEGREE;
  }

  static Curvature of(boolean convex, boolean concave) {
    return new Curvature(false, convex, concave, false, false, NO_DEGREE);
  }

  boolean affine() {
    return convex && concave;
  }

  Curvature negated() {
    return of(/* convex= */ concave, /* concave= */ convex);
  }

  /** What holds for both. */
  Curvature and(Curvature other) {
    return new Curvature(
        constant && other.constant,
        convex && other.convex,
        concave && other.concave,
        logConvex && other.logConvex,
        rootConvex && other.rootConvex,
        Math.max(degree, other.degree));
  }

  Curvature plus(Curvature other) {
    Curvature both = and(other);
    return new Curvature(
        false, both.convex, both.concave, both.logConvex, both.rootConvex, NO_DEGREE);
  }

  /** Times a constant of this sign, which is 0 if it may be either. */
  Curvature scaled(int sign) {
    return sign > 0 ? this : sign < 0 ? negated() : of(affine(), affine());
  }

  /** With what follows from the term's never being negative. */
  Curvature notNegative() {
    return constant
        ? new Curvature(true, true, true, true, true, 0)
        : new Curvature(
            false, convex, concave, logConvex, rootConvex, concave ? Math.min(1, degree) : degree);
  }
}
