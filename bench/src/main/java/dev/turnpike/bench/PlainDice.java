package dev.turnpike.bench;

/** dice-1994 as one would write it in Java, with the paths that no policy changes made once. */
final class PlainDice {
  private static final int PERIODS = 47;
  private static final double CAPITAL_KEPT = Math.pow(0.9, 10);
  private static final double LN_2 = Math.log(2);

  private final double[] population = new double[PERIODS];
  private final double[] outputScale = new double[PERIODS];
  private final double[] intensity = new double[PERIODS];
  private final double[] otherForcing = new double[PERIODS];
  private final double[] weight = new double[PERIODS];

  PlainDice() {
    for (int t = 0; t < PERIODS; t++) {
      population[t] = 3369 * Math.exp(0.223 / 0.195 * (1 - Math.exp(-0.195 * t)));
      outputScale[t] =
          0.00963
              * Math.exp(0.15 / 0.11 * (1 - Math.exp(-0.11 * t)))
              * Math.pow(population[t], 0.75);
      intensity[t] = 0.519 * Math.exp(-0.1168 / 0.11 * (1 - Math.exp(-0.11 * t)));
      otherForcing[t] = t <= 13 ? 0.2604 + 0.125 * (t + 1) - 0.0034 * (t + 1) * (t + 1) : 1.42;
      weight[t] = Math.pow(1.03, -10.0 * t) * population[t];
    }
  }

  double welfare(double[] policy) {
    double capital = 16.03;
    double carbon = 677;
    double warming = 0.2;
    double ocean = 0.1;
    double collapsed = 0;
    double welfare = 0;
    for (int t = 0; t < PERIODS; t++) {
      double abatement = policy[t];
      double saving = policy[PERIODS + t];
      double forcing = 4.1 * Math.log(carbon / 590) / LN_2 + otherForcing[t];
      if (280 * Math.pow(2, forcing / 4.1) > 840) {
        collapsed = 1;
      }
      double gross = outputScale[t] * Math.pow(capital, 0.25);
      double net =
          gross
              * (1 - 0.0686 * Math.pow(abatement, 2.887))
              / (1 + 0.0133 / 9 * warming * warming + 0.015 * collapsed);
      welfare += weight[t] * Math.log(1000 / population[t] * (1 - saving) * net);
      capital = CAPITAL_KEPT * capital + 10 * saving * net;
      carbon =
          590 + 0.64 * 10 * intensity[t] * (1 - abatement) * gross + (1 - 0.0833) * (carbon - 590);
      double gap = warming - ocean;
      warming += 0.226 * (forcing - 4.1 / 3.6 * warming - 0.44 * gap);
      ocean += 0.02 * gap;
    }
    return welfare;
  }
}
