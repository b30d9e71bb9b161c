package dev.turnpike.model.syntax;

/** The largest model that the compiler takes. */
public final class Limits {
  public static final int FILE_BYTES = 4 << 20;
  public static final int DATA_BYTES = 256 << 20;
  public static final int INDEXED_TERMS = 500_000;
  public static final int NESTING = 200;
  public static final int PERIODS = 2_000_000;
  public static final int PLAYERS = 100;
  public static final int OBJECTIVES = 10;
  public static final int DECISIONS = 1_000_000;

  /** Periods times the quantities that vary with time: the numbers that a result may hold. */
  public static final long PATH_VALUES = 50_000_000;

  private Limits() {}
}
