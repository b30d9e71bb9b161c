package dev.turnpike.model.kernel;

/**
 * {@code scale * register + offset}. Loops are bound by memory, so this product and sum come free,
 * and they round just as the two separate operations would.
 *
 * @param scale one number, or one for each period
 * @param offset likewise
 */
record Operand(int register, double[] scale, double[] offset) {
  /** The register that holds 1 in every lane; a known value is a multiple of it. */
  static final int ONES = 0;

  private static final double[] UNSCALED = {1};

  /** Adding -0 changes no number, where adding 0 would change -0. */
  private static final double[] UNSHIFTED = {-0.0};

  static final Operand NONE = of(ONES);

  static Operand of(int register) {
    return new Operand(register, UNSCALED, UNSHIFTED);
  }

  static Operand known(double[] values) {
    return new Operand(ONES, values, UNSHIFTED);
  }

  boolean isKnown() {
    return register == ONES;
  }

  boolean isShifted() {
    return offset != UNSHIFTED;
  }

  boolean isPlain() {
    return scale == UNSCALED && !isShifted();
  }

  double scale(int period) {
    return scale[scale.length == 1 ? 0 : period];
  }

  double offset(int period) {
    return offset[offset.length == 1 ? 0 : period];
  }

  Operand in(int otherRegister) {
    return new Operand(otherRegister, scale, offset);
  }
}
