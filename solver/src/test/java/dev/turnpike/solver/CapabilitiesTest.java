package dev.turnpike.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.turnpike.model.InputException;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.solver.run.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CapabilitiesTest {
  @Test
  void aProblemSaysWhatItOffers() {
    assertThat(study("judge", "auto").problem().offers())
        .containsExactlyInAnyOrder(
            Capability.VALUES,
            Capability.OPTIMUM,
            Capability.DERIVATIVES,
            Capability.ONE_BRANCH,
            Capability.RESIDUALS);
    assertThat(study("ramsey", "value-iteration").problem().offers())
        .containsExactly(Capability.GRID);
  }

  @ParameterizedTest
  @CsvSource({
    "lucas, de, finds an optimum",
    "lucas, cmaes, finds an optimum",
    "lucas, local, finds an optimum",
    "judge, equilibrium, needs a forecast",
    "ramsey, srsp, needs a finite horizon"
  })
  void aMethodRefusesAProblemThatLacksWhatItNeeds(String model, String method, String cause) {
    assertThatThrownBy(() -> study(model, method))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the method " + method + " " + cause);
  }

  private static Study study(String model, String method) {
    return Study.of(Job.of(ModelSource.builtIn(model)).method(method).build());
  }
}
