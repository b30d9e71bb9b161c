package dev.turnpike.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.turnpike.model.DataFile;
import dev.turnpike.model.Evaluation;
import dev.turnpike.model.Model;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.data.DataFiles;
import dev.turnpike.model.front.Frontend;
import dev.turnpike.model.syntax.Statement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The gallery, and other models as their authors would write them. */
class PublishedModelsTest {
  private static final Path RICE = Path.of("../../shared/models/rice-2010.model");

  private static Result solve(ModelSource model) {
    return Solver.solve(Job.of(model).build());
  }

  private static void assertSolves(Result result, double value, double tolerance) {
    assertThat(result.status()).isEqualTo(Status.SUCCEEDED);
    assertThat(result.objective()).isCloseTo(value, within(tolerance * Math.abs(value)));
    assertThat(result.warnings()).isEmpty();
  }

  /**
   * The first five values are the published ones, to more digits. A wide tolerance is a grid's
   * error.
   */
  @ParameterizedTest
  @CsvSource({
    "otpop, 4217.79783848, 1e-9",
    "pak, 1075.54713918, 1e-9",
    "chenery, 1058.9198556, 1e-9",
    "chakra, 179.133557865, 1e-9",
    "bifunctional, 10.0941643747, 1e-8",
    "rocket, 1.012836339, 2e-6",
    "cstr, 0.133094, 5e-4",
    "shallow-lake, -75.33989, 3e-4"
  })
  void theGalleryReachesItsValues(String name, double value, double tolerance) throws IOException {
    assertSolves(
        solve(
            new ModelSource(
                name, Files.readString(Path.of("../examples/published/" + name + ".model")))),
        value,
        tolerance);
  }

  @ParameterizedTest
  @CsvSource({
    "free-time, 400, 1e-6",
    "whole-control, 7.976, 1e-9",
    "ode-data, 31418.469, 1e-4",
    "functions, 15.7754380205, 1e-8",
    "missing-cells, 0.000188571428571, 1e-9",
    "lag, 2.21, 1e-8"
  })
  void aModelNeedsNoWorkaround(String name, double value, double tolerance) {
    assertSolves(solve(Problems.file(name)), value, tolerance);
  }

  @Test
  void wholeControlsAreProvedOptimalOnceTheirLimitsAreRounded() {
    assertThat(Problems.evidence(solve(Problems.file("whole-control")))).isEqualTo("bound");
    Evaluation over =
        Model.compile(
                new ModelSource("m", "integer n in [0, 9]\nrequire 2 * n <= 5\nmaximize n"),
                Map.of())
            .evaluate(Map.of("n", new double[] {3}));
    assertThat(over.violation()).isEqualTo(1);
  }

  @Test
  void riceHasItsPublishedWelfareOnTheBasePath() throws IOException {
    assumeTrue(Files.exists(RICE), "RICE-2010's data are not part of the project");
    String text =
        Files.readString(RICE)
            .replaceFirst("(?m)^player .*", "maximize sum(W[r] for r in regions)");
    ModelSource model = new ModelSource("rice", text);
    for (Statement.FileName file : DataFiles.named(Frontend.namingFiles(model))) {
      model =
          model.withFile(
              file.path(),
              new DataFile(file.path(), Files.readString(RICE.resolveSibling(file.path()))));
    }
    assertThat(Solver.solve(Job.of(model).set("base", 1).build()).objective())
        .isCloseTo(2301.517999, within(5e-7));
  }
}
