package dev.turnpike.model.newton;

/** Moves numbers into or out of one flat array, so that one list of fields serves both ways. */
final class Transfer {
  private final double[] flat;
  private final boolean loading;
  private int at;

  private Transfer(double[] flat, int from, boolean loading) {
    this.flat = flat;
    this.loading = loading;
    at = from;
  }

  static Transfer into(double[] flat, int from) {
    return new Transfer(flat, from, false);
  }

  static Transfer outOf(double[] flat, int from) {
    return new Transfer(flat, from, true);
  }

  /** Moves nothing, and only counts. */
  static Transfer counting() {
    return new Transfer(new double[0], 0, false);
  }

  int position() {
    return at;
  }

  double move(double value) {
    double[] one = {value};
    move(one);
    return one[0];
  }

  int move(int value) {
    return (int) move((double) value);
  }

  void move(double[] values) {
    move(values, 0);
  }

  void move(double[] values, int from) {
    int length = values.length - from;
    if (loading) {
      System.arraycopy(flat, at, values, from, length);
    } else if (flat.length > 0) {
      System.arraycopy(values, from, flat, at, length);
    }
    at += length;
  }

  boolean isLoading() {
    return loading;
  }
}
