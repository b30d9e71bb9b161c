package dev.turnpike.bench.generated;

/** The kinds of generated model. */
public enum Family {
  CONVEX,
  NOT_CONVEX,
  FORMULA,
  INTEGER,
  KINKED,
  BADLY_SCALED,
  WIDE,
  UNSTABLE;

  /** The same number always gives the same model. */
  public KnownModel model(int number) {
    Draws draws = new Draws((long) name().hashCode() << 32 | number);
    int third = number % 3;
    return switch (this) {
      case CONVEX -> third == 0 ? EconomicModels.cake(draws) : Landscape.convex(draws).plain();
      case NOT_CONVEX -> Landscape.wells(draws).plain();
      case FORMULA -> Landscape.formula(draws).plain();
      case INTEGER ->
          third == 0
              ? IntegerModels.knapsack(draws)
              : third == 1 ? IntegerModels.plants(draws) : IntegerModels.mixed(draws);
      case KINKED -> Landscape.kinked(draws).plain();
      case BADLY_SCALED -> (draws.coin() ? Landscape.formula(draws) : exact(draws)).scaled(draws);
      case WIDE ->
          third == 0
              ? EconomicModels.prices(draws)
              : third == 1 ? EconomicModels.fit(draws) : exact(draws).wide(draws);
      case UNSTABLE -> EconomicModels.unstable(draws);
    };
  }

  private static Landscape exact(Draws draws) {
    return switch (draws.whole(0, 2)) {
      case 0 -> Landscape.convex(draws);
      case 1 -> Landscape.wells(draws);
      default -> Landscape.kinked(draws);
    };
  }
}
