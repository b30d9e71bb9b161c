package dev.turnpike.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.turnpike.cli.remote.MasterClient;
import dev.turnpike.common.Version;
import dev.turnpike.common.net.AccessToken;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Solver;
import dev.turnpike.v1.DeleteJobsRequest;
import dev.turnpike.v1.SubmitJobRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Opens what each released format wrote. Never write a fixture again: add one for a new format,
 * with the same jobs and one for whatever it adds.
 */
@Timeout(120)
@ParameterizedClass
@CsvSource({"1, 1", "2, 2"})
class StoredFormatsTest {
  /** Of a user who exists only in the fixtures. */
  private static final AccessToken STUDENT =
      new AccessToken(
          "49912dda9ab3dc063d34e485a146f9af5ede073562f88d6e24b9b5baf4f7bbd0", "the fixture");

  private final int format;
  private final Path fixture;
  private final int engine;

  @TempDir Path folder;

  /** {@code engine} is the {@link Version#ENGINE} that wrote the fixture. */
  StoredFormatsTest(int format, int engine) {
    this.format = format;
    this.engine = engine;
    fixture = Path.of("src/test/resources/stores", Integer.toString(format));
  }

  private Cluster open() throws IOException {
    Files.copy(fixture.resolve("turnpike.db"), folder.resolve("turnpike.db"));
    return new Cluster(folder);
  }

  private static Job job(Cluster cluster, String id) {
    return Specs.decode(cluster.stub().getJobSpec(MasterClient.request(id)));
  }

  @Test
  void endedJobsKeepTheirResultsSpecsAndKeys() throws IOException {
    try (Cluster cluster = open()) {
      Result path = cluster.result("1");
      assertThat(path.objective()).isCloseTo(26403.9887618, within(1e-6));
      assertThat(path.best().orElseThrow().dateOf("collapsed")).hasValue(2135);
      assertThat(cluster.result("2").details()).containsKey("standard_errors");
      assertThat(job(cluster, "2").model().data().orElseThrow().text()).contains("4.284");
      assertThat(cluster.result("3").runs())
          .hasSize(2)
          .allMatch(run -> run.result().details().containsKey("bands"));
      assertThat(job(cluster, "3").uncertainty().orElseThrow().lists())
          .containsOnlyKeys("sensitivity");
      assertThat(
              cluster
                  .stub()
                  .submitJob(
                      SubmitJobRequest.newBuilder()
                          .setJob(Specs.encode(job(cluster, "1")))
                          .setIdempotencyKey("first")
                          .build())
                  .getId())
          .isEqualTo("1");
    }
  }

  @Test
  void itsJobsAreTheAdminsAndCanBeDeleted() throws IOException {
    try (Cluster cluster = open()) {
      assertThat(cluster.summary("1").getOwner()).isEqualTo("admin");
      assertThat(
              cluster
                  .stub()
                  .deleteJobs(DeleteJobsRequest.newBuilder().setOlderThanSeconds(0).build())
                  .getIdsList())
          .endsWith("3", "2", "1")
          .doesNotContain("4", "5");
      assertThat(job(cluster, "4").evaluations()).isPresent();
    }
  }

  @Test
  void usersKeepTheirTokensLongFilesAndEvaluations() throws IOException {
    assumeTrue(format >= 2, "the first format has none of them");
    try (Cluster cluster = open()) {
      assertThat(cluster.stub(STUDENT).getJob(MasterClient.request("6")).getOwner())
          .isEqualTo("student");
      assertThat(job(cluster, "6").model().text())
          .hasLineCount(103)
          .endsWith("external(\"other\")\n");
      assertThat(
              cluster
                  .stub(STUDENT)
                  .getEvaluations(MasterClient.request("6"))
                  .next()
                  .getCsv()
                  .toStringUtf8())
          .hasLineCount(41);
    }
  }

  @Test
  void unfinishedJobsAreTakenUp() throws IOException {
    try (Cluster cluster = open()) {
      Job halfway = job(cluster, "4");
      assertThat(cluster.summary("4").getEvaluations())
          .isStrictlyBetween(0L, halfway.evaluations().orElseThrow());
      cluster.addWorker(1, Simulator.command());
      if (engine == Version.ENGINE) {
        assertThat(Cluster.bits(cluster.result("4")))
            .isEqualTo(Cluster.bits(Solver.solve(halfway)));
      } else {
        EngineUpgradeTest.assertRestarted(cluster.result("4"), halfway.toBuilder());
      }
      assertThat(cluster.result("5").evaluations()).isEqualTo(100);
    }
  }

  @Test
  void aResultFolderIsEvaluatedAndRunAgain() {
    Path job = fixture.resolve("out/job.yaml");
    for (Outcome outcome :
        List.of(
            Outcome.of("eval", job, "--from", fixture.resolve("out/result.json"), "--json"),
            Outcome.of("run", job, "--json"))) {
      assertThat(outcome.number("objective")).isCloseTo(16.0817301330, within(1e-9));
    }
  }
}
