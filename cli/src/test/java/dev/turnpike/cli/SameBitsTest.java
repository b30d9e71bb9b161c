package dev.turnpike.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Placement;
import dev.turnpike.solver.Solver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each kind of problem with a method of its own gives the same bits on workers, and across a
 * restart of the master.
 */
class SameBitsTest {
  @TempDir Path folder;

  private static Job.Builder test(String name) throws IOException {
    return file("solver/src/test/resources/models/" + name);
  }

  private static Job.Builder file(String path) throws IOException {
    return Job.of(
        new ModelSource("model", Files.readString(Processes.ROOT.resolve(path + ".model"))));
  }

  static Stream<Arguments> jobs() throws IOException {
    return Stream.of(
        Arguments.of(
            "games",
            List.of(
                Job.of(ModelSource.builtIn("six-regions")).coalition(List.of("usa", "china")),
                test("cournot").placement(Placement.TRIALS),
                test("chase"))),
        Arguments.of(
            "fronts",
            List.of(
                test("zdt3").option("points", "12"),
                test("zdt1").option("points", "8").placement(Placement.TRIALS),
                test("dtlz2"))),
        Arguments.of(
            "hazards",
            List.of(
                Job.of(ModelSource.builtIn("dice-1994-hazard")).option("branches", "2135"),
                test("hazard-small").set("max_carbon", 1000).placement(Placement.TRIALS),
                test("hazard-tiny"))),
        Arguments.of(
            "recursive",
            List.of(
                file("examples/recursive/brock-mirman"),
                file("examples/recursive/rbc").placement(Placement.SEARCH),
                file("examples/recursive/lq4"),
                file("examples/recursive/income"))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("jobs")
  void onWorkersAndAfterARestart(String kind, List<Job.Builder> jobs) {
    try (Cluster cluster = new Cluster(folder.resolve(kind))) {
      List<String> ids = jobs.stream().map(cluster::submit).toList();
      cluster.addWorker(1);
      cluster.addWorker(2);
      Await.until("the first is under way", () -> cluster.summary(ids.get(0)).getEvaluations() > 0);
      cluster.restartMaster();
      for (int k = 0; k < jobs.size(); k++) {
        assertThat(Cluster.bits(cluster.result(ids.get(k))))
            .isEqualTo(Cluster.bits(Solver.solve(jobs.get(k).build())));
      }
    }
  }
}
