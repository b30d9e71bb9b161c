package dev.turnpike.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SummaryTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"minimize cost, cost", "minimize 2 * cost, objective", "minimize x, objective"})
  void theObjectiveIsHeadedByItsOwnNameThoughAnotherHasItsValue(String objective, String heading)
      throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("tax.model"),
            "variable x in [0, 1]\ncost = 3 * x\ntax = 0.2 * x\n" + objective);
    assertThat(Outcome.of("run", model).out()).containsPattern("\n  " + heading + " +0\n");
    assertThat(Outcome.of("eval", model, "--at", "x=0").out())
        .containsPattern("\n  " + heading + " +0\n");
  }
}
