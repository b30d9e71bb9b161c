package dev.turnpike.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.ModelSource;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against the published GAMS runs. */
class TodaysDiceTest {
  private static Result solve(String model, String settings) {
    Job.Builder job = Job.of(ModelSource.builtIn(model));
    Stream.of(settings.split(" "))
        .filter(each -> !each.isEmpty())
        .map(each -> each.split("="))
        .forEach(pair -> job.set(pair[0], Double.parseDouble(pair[1])));
    return Solver.solve(job.build());
  }

  /** Each row is a period, then mu, s and the social cost of carbon. */
  private static void assertTable(Evaluation best, double[][] rows) {
    for (double[] row : rows) {
      assertThat(best.quantity("mu").values()[(int) row[0]]).isCloseTo(row[1], within(1e-3));
      assertThat(best.quantity("s").values()[(int) row[0]]).isCloseTo(row[2], within(1e-3));
      assertThat(best.quantity("scc").values()[(int) row[0]])
          .isCloseTo(row[3], withinPercentage(0.1));
    }
  }

  @Test
  void theOptimalRunOf2016() {
    Evaluation best = solve("dice-2016r", "").best().orElseThrow();
    assertThat(best.objective()).isCloseTo(4517.3146811528, within(1e-5));
    assertTable(
        best,
        new double[][] {
          {0, 0.03, 0.2605918636, 30.6966588728},
          {1, 0.1871510076, 0.2571763885, 36.7175474833},
          {2, 0.2114650579, 0.2544543691, 43.5263538481},
          {7, 0.3629914827, 0.2461721042, 91.0384534614},
          {17, 0.8414826783, 0.2439201599, 271.3200735609}
        });
  }

  /** Not published: these are from sequential quadratic programming on the same equations. */
  @Test
  void theLatePeriodsThatDiscountingAlmostHides() {
    assertTable(
        solve("dice-2016r", "").best().orElseThrow(),
        new double[][] {
          {50, 1.2, 0.2482591568, 1865.300042},
          {78, 1.2, 0.2500544889, 2727.202687},
          {89, 1.2, 0.2449579719, 1695.983552},
          {97, 1.2, 0.2582781457, 203.3688887}
        });
    assertTable(
        solve("dice-2023", "").best().orElseThrow(),
        new double[][] {
          {30, 1.1, 0.2717608193, 1195.639305},
          {60, 1, 0.28, 3010.759427},
          {78, 1, 0.28, 2145.133603}
        });
  }

  @Test
  void theOptimalRunOf2023WithTheDerivativeFor2020() {
    Evaluation best = solve("dice-2023", "").best().orElseThrow();
    assertThat(best.objective()).isCloseTo(6659.4768547209, within(1e-5));
    assertTable(
        best,
        new double[][] {
          {0, 0.05, 0.2563687767, 9.2193},
          {1, 0.1, 0.2537331254, 59.0665492061},
          {2, 0.24, 0.2511465060, 69.4915776231},
          {6, 0.3919442683, 0.2470410003, 124.5398308848},
          {16, 0.8400367701, 0.2536065092, 393.3679274158}
        });
  }

  @ParameterizedTest
  @CsvSource({
    "dice-2016r, damage=0.00227, 4520.557774",
    "dice-2023, max_temperature=2, 6647.1152140550",
    "dice-2023, damage=0.01, 6517.7377593169",
    "dice-2023, paris=1, 6625.1939451619",
    "dice-2023, baseline=1, 6539.7828228821",
    "dice-2023, flat_rate=0.03 elasticity=0.001 first_capital=370, 86544.6970939571"
  })
  @Slow
  void theOfficialScenarios(String model, String settings, double welfare) {
    assertThat(solve(model, settings).objective()).isCloseTo(welfare, within(1e-5));
  }

  @Test
  void aBindingLimitEntersTheSocialCostOfCarbon() {
    Evaluation best = solve("dice-2016r", "max_temperature=2.5").best().orElseThrow();
    assertThat(best.objective()).isCloseTo(4439.616101, within(1e-5));
    assertThat(best.quantity("scc").values()[1]).isCloseTo(229.14, within(0.005));
  }

  @Test
  void twoDegreesAreOutOfReachIn2016() {
    Result result = solve("dice-2016r", "max_temperature=2");
    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(result.message()).contains("a peak of 2.32223 against 2", "lowest");
  }
}
