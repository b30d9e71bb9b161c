package dev.turnpike.solver.pins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Solver;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.run.Methods;
import dev.turnpike.solver.search.Archive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Masters, workers and stores of one {@link Archive#VERSION} must agree in every bit. */
class PinnedResultsTest {
  private static final Path FILE = Path.of("src/test/resources/pins.txt");

  @Test
  void bitsChangeOnlyWithTheVersion() throws IOException {
    Map<String, String> values = new TreeMap<>();
    PinnedJobs.all().forEach((name, job) -> measure(name, job, values));
    Pins actual = new Pins(Archive.VERSION, values);
    if (Boolean.getBoolean("pins.renew")) {
      actual.renew(FILE);
    }
    Pins pinned = Pins.read(FILE);
    assertThat(pinned.version())
        .as("the version of the pins; after raising Archive.VERSION, run .ci/renew-pins")
        .isEqualTo(Archive.VERSION);
    assertThat(pinned.brokenBy(actual))
        .as("changed bits; restore them, or raise Archive.VERSION and run .ci/renew-pins")
        .isEmpty();
    assertThat(values.keySet().stream().filter(name -> !pinned.values().containsKey(name)))
        .as("values without a pin; add them with .ci/renew-pins")
        .isEmpty();
  }

  private static void measure(String name, Job job, Map<String, String> values) {
    Result result = Solver.solve(job);
    assertThat(result.status()).as("%s: %s", name, result.message()).isNotEqualTo(Status.FAILED);
    values.put(
        name + ".result",
        Fingerprint.ofResult(result) + " (" + result.stop() + ", " + result.evaluations() + ")");
    values.put(name + ".saved", Fingerprint.ofSavedSearch(job));
    result
        .details()
        .forEach(
            (key, detail) -> values.put(name + ".details." + key, Fingerprint.ofDetail(detail)));
  }

  @Test
  void everyMethodIsPinned() {
    assertThat(PinnedJobs.all().values().stream().map(Job::method))
        .containsAll(Methods.all().stream().map(Method::name).toList());
  }

  @Test
  void renewalChangesAPinOnlyUnderAHigherVersion(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("pins.txt"), "version = 2\na = 1\n");
    assertThatThrownBy(() -> new Pins(2, Map.of("a", "9")).renew(file))
        .hasMessageContaining("a: 1");
    assertThatThrownBy(() -> new Pins(2, Map.of()).renew(file)).hasMessageContaining("a: 1");
    assertThatThrownBy(() -> new Pins(1, Map.of("a", "1")).renew(file))
        .hasMessageContaining("later");
    assertThat(Pins.read(file)).isEqualTo(new Pins(2, Map.of("a", "1")));

    Pins added = new Pins(2, Map.of("a", "1", "b", "2"));
    added.renew(file);
    assertThat(Pins.read(file)).isEqualTo(added);
    Pins raised = new Pins(3, Map.of("a", "9"));
    raised.renew(file);
    assertThat(Pins.read(file)).isEqualTo(raised);
  }
}
