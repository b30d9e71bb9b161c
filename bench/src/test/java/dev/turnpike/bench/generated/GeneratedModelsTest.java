package dev.turnpike.bench.generated;

import static org.assertj.core.api.Assertions.assertThat;

import dev.turnpike.solver.Solver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A quick sample of what the benchmark {@code generated} tries by the thousand. */
class GeneratedModelsTest {
  private static final int SAMPLE = 9;

  @ParameterizedTest
  @EnumSource(Family.class)
  void autoIsRight(Family family) {
    for (int number = 0; number < SAMPLE; number++) {
      KnownModel model = family.model(number);

      assertThat(model.judge(Solver.solve(model.job(number + 1))))
          .as(model.text())
          .isIn(KnownModel.Outcome.PROVED, KnownModel.Outcome.RIGHT);
    }
  }

  @Test
  void aProvedValueThatIsNotTheOptimumIsCaught() {
    KnownModel model = Family.CONVEX.model(1);
    KnownModel mistaken = new KnownModel(model.text(), model.optimum() - 1e-4, 1, true);

    assertThat(mistaken.judge(Solver.solve(model.job(1))))
        .isEqualTo(KnownModel.Outcome.FALSE_PROOF);
  }

  /** Two that were once answered wrongly. */
  @ParameterizedTest
  @ValueSource(ints = {23, 191})
  void aVastBoxDoesNotHideTheOptimum(int number) {
    KnownModel model = Family.WIDE.model(number);
    assertThat(model.judge(Solver.solve(model.job(number + 1))))
        .isIn(KnownModel.Outcome.PROVED, KnownModel.Outcome.RIGHT);
  }
}
