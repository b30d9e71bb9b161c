package dev.turnpike.cli;

import static dev.turnpike.cli.Cluster.bits;
import static org.assertj.core.api.Assertions.assertThat;

import dev.turnpike.common.Version;
import dev.turnpike.common.wire.Packing;
import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Placement;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Solver;
import dev.turnpike.v1.ContinueJobRequest;
import dev.turnpike.v1.StopRules;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A master on a store whose rows have been marked as those of the engine before this one. */
@Timeout(120)
class EngineUpgradeTest {
  private static final int EARLIER = Version.ENGINE - 1;
  private static final double PLANTED_COST = -1000;

  @TempDir Path folder;

  private static Job.Builder job(long evaluations) {
    return Job.of(
            new ModelSource(
                "m",
                "param c = 1\nvariable x in [0, 4]\nvariable y in [0, 4]\nminimize (x - c)^2 + y^2"))
        .method("de")
        .option("variant", "rand1bin")
        .placement(Placement.TRIALS)
        .evaluations(evaluations);
  }

  private static Job.Builder sweep(long evaluations) {
    return job(evaluations).sweep("c", List.of(1.0, 2.0));
  }

  @ParameterizedTest
  @ValueSource(longs = {100, 400})
  void aContinuedJobStartsAgainUnderTheNewLimits(long budget) throws SQLException {
    Result before = solve(job(200));
    ageSnapshots();
    try (Cluster cluster = new Cluster(folder)) {
      String continued = resume(cluster, "1", budget);
      cluster.restartMaster();
      cluster.addWorker(1);
      assertRestarted(cluster.result(continued), job(budget));
      assertThat(bits(cluster.result("1"))).isEqualTo(bits(before));
      assertThat(bits(cluster.result(resume(cluster, continued, 600))))
          .as("the restarted job, continued in turn")
          .isEqualTo(bits(Solver.solve(job(600).build())));
    }
  }

  @Test
  void aContinuedSweepWarnsOnce() throws SQLException {
    Result before = solve(sweep(200));
    ageSnapshots();
    try (Cluster cluster = new Cluster(folder)) {
      cluster.addWorker(1);
      assertRestarted(cluster.result(resume(cluster, "1", 400)), sweep(400));
      assertThat(bits(cluster.result("1"))).isEqualTo(bits(before));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anUnfinishedJobStartsAgainWithoutItsOutcomes(boolean hasSnapshot) throws SQLException {
    queue(job(200));
    plantOutcome(EARLIER);
    if (hasSnapshot) {
      plantSnapshot();
    }
    try (Cluster cluster = new Cluster(folder)) {
      cluster.addWorker(1);
      assertRestarted(cluster.result("1"), job(200));
    }
  }

  /** Shows that the planted outcome would be noticed if it were replayed. */
  @Test
  void anOutcomeOfThisEngineIsReplayed() throws SQLException {
    queue(job(200));
    plantOutcome(Version.ENGINE);
    try (Cluster cluster = new Cluster(folder)) {
      cluster.addWorker(1);
      Result result = cluster.result("1");
      assertThat(result.progress().get(0).objective()).isEqualTo(PLANTED_COST);
      assertThat(result.warnings()).noneMatch(warning -> warning.contains("started again"));
    }
  }

  @Test
  void theWarningOutlivesTheMasterThatRestartedTheJob() throws SQLException {
    queue(Job.of(new ModelSource("m", Simulator.MODEL)).method("de").evaluations(200));
    plantSnapshot();
    try (Cluster cluster = new Cluster(folder)) {
      cluster.addWorker(1, Simulator.command("millis=10"));
      Await.until("the job is under way", () -> cluster.summary("1").getEvaluations() > 0);
      cluster.restartMaster();
      Result result = cluster.result("1");
      assertThat(result.evaluations()).isEqualTo(200);
      assertThat(result.warnings()).singleElement().asString().contains("started again");
    }
  }

  /** The result is that of a fresh run, with one more warning. */
  static void assertRestarted(Result result, Job.Builder job) {
    assertThat(result.warnings()).last().asString().contains("started again");
    String warning = result.warnings().get(result.warnings().size() - 1);
    assertThat(bits(result)).isEqualTo(bits(Solver.solve(job.build()).withWarning(warning)));
  }

  private Result solve(Job.Builder job) {
    try (Cluster cluster = new Cluster(folder)) {
      cluster.addWorker(1);
      return cluster.result(cluster.submit(job));
    }
  }

  private void queue(Job.Builder job) {
    try (Cluster cluster = new Cluster(folder)) {
      cluster.submit(job);
    }
  }

  private static String resume(Cluster cluster, String id, long evaluations) {
    return cluster
        .stub()
        .continueJob(
            ContinueJobRequest.newBuilder()
                .setId(id)
                .setStop(StopRules.newBuilder().setEvaluations(evaluations))
                .build())
        .getId();
  }

  /** A saved search starts with its version, and no other engine may read beyond that. */
  private static byte[] earlierState() {
    return ByteBuffer.allocate(64).order(ByteOrder.LITTLE_ENDIAN).putInt(EARLIER).array();
  }

  private void ageSnapshots() throws SQLException {
    update("UPDATE snapshots SET state = ?", earlierState());
  }

  private void plantSnapshot() throws SQLException {
    update("INSERT INTO snapshots VALUES (1, 0, 5, ?)", earlierState());
  }

  /** For the first point of the first job. */
  private void plantOutcome(int engine) throws SQLException {
    update(
        "INSERT INTO outcomes VALUES (1, 0, " + engine + ", 0, 0, 1, ?)",
        Packing.pack(new double[] {PLANTED_COST, 0}).getNumbers().toByteArray());
  }

  private void update(String sql, byte[] blob) throws SQLException {
    try (Connection store =
            DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("turnpike.db"));
        PreparedStatement statement = store.prepareStatement(sql)) {
      statement.setBytes(1, blob);
      assertThat(statement.executeUpdate()).isPositive();
    }
  }

  @Test
  void aProgramsPointsOutliveTheEngine() throws SQLException {
    try (Cluster cluster = new Cluster(folder)) {
      cluster.addWorker(1, Simulator.command("millis=50"));
      cluster.submit(Job.of(new ModelSource("m", Simulator.MODEL)));
      Await.until(
          "the optimum is near",
          () ->
              cluster.summary("1").getEvaluations() > 0
                  && cluster.summary("1").getObjective() < 1e-6);
    }
    ageSnapshots();
    try (Cluster cluster = new Cluster(folder)) {
      cluster.addWorker(1, Simulator.command());
      Result result = cluster.result("1");
      assertThat(result.progress().get(0).objective()).isLessThan(1e-6);
      assertThat(result.warnings())
          .singleElement()
          .asString()
          .contains("from the points that it had evaluated");
    }
  }
}
