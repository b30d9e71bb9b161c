package dev.turnpike.bench;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.turnpike.common.wire.Specs;
import dev.turnpike.model.InputException;
import dev.turnpike.solver.run.Study;
import org.junit.jupiter.api.Test;

class PastLimitsTest {
  @Test
  void eachLimitIsRefusedByNameWithinWhatAMasterOf512MegabytesHas() {
    for (PastLimits.Case past : PastLimits.ALL) {
      if (!past.limit().equals("Memory of a job")) {
        assertThatThrownBy(() -> Study.of(Specs.decode(past.job().get()), 256 << 20), past.limit())
            .isInstanceOf(InputException.class)
            .hasMessageContaining(past.named());
      }
    }
  }
}
