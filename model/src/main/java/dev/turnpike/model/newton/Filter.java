package dev.turnpike.model.newton;

/** Pairs of infeasibility and merit, on one of which a trial point must improve. */
final class Filter {
  /** The oldest pair gives way, so that a saved iterate has a fixed size. */
  private static final int CAPACITY = 32;

  private final double[] infeasibilities = new double[CAPACITY];
  private final double[] merits = new double[CAPACITY];
  private int added;

  void clear() {
    added = 0;
  }

  void add(double infeasibility, double merit) {
    infeasibilities[added % CAPACITY] = infeasibility;
    merits[added++ % CAPACITY] = merit;
  }

  boolean accepts(double infeasibility, double merit) {
    for (int k = 0; k < Math.min(added, CAPACITY); k++) {
      if (infeasibility > infeasibilities[k] && merit > merits[k]) {
        return false;
      }
    }
    return true;
  }

  void transfer(Transfer transfer) {
    added = transfer.move(added);
    for (int k = 0; k < CAPACITY; k++) {
      boolean used = k < added;
      infeasibilities[k] = transfer.move(used ? infeasibilities[k] : 0);
      merits[k] = transfer.move(used ? merits[k] : 0);
    }
  }
}
