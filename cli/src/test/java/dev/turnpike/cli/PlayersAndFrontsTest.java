package dev.turnpike.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Placement;
import dev.turnpike.solver.Solver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Games and fronts through the commands, and through a master. */
class PlayersAndFrontsTest {
  private static final String MODELS = "../solver/src/test/resources/models/";

  @TempDir Path folder;

  private static ModelSource model(String path) throws IOException {
    return new ModelSource("model", Files.readString(Path.of(path)));
  }

  @Test
  void theBitsAreTheSameOnWorkersAndAfterARestart() throws IOException {
    List<Job.Builder> jobs =
        List.of(
            Job.of(ModelSource.builtIn("six-regions")).coalition(List.of("usa", "china")),
            Job.of(model(MODELS + "cournot.model")).placement(Placement.TRIALS),
            Job.of(model(MODELS + "chase.model")),
            Job.of(model(MODELS + "zdt3.model")).option("points", "12"),
            Job.of(model(MODELS + "zdt1.model")).option("points", "8").placement(Placement.TRIALS),
            Job.of(model(MODELS + "dtlz2.model")));
    try (Cluster cluster = new Cluster(folder)) {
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

  @Test
  void aGamesFolderRepeatsItAndEvalGivesItsPayoffs() throws IOException {
    Outcome run =
        Outcome.of(
            "run",
            MODELS + "cournot.model",
            "--coalition",
            "b, a",
            "--threads=2",
            "--out",
            folder,
            "--json");
    assertThat(Outcome.of("run", folder.resolve("job.yaml"), "--threads=1", "--json").bits())
        .isEqualTo(run.bits());
    assertThat(Files.readAllLines(folder.resolve("players.csv")))
        .hasSize(5)
        .first()
        .isEqualTo("player,objective,gain");
    Outcome again =
        Outcome.of(
            "eval", folder.resolve("job.yaml"), "--from", folder.resolve("result.json"), "--json");
    JsonObject players = run.json().getAsJsonObject("players");
    players.asMap().values().forEach(player -> player.getAsJsonObject().remove("gain"));
    assertThat(again.json().get("players")).isEqualTo(players);
    assertThat(again.number("objective")).isEqualTo(run.number("objective"));
    Outcome unknown = Outcome.of("run", "six-regions", "--coalition", "usa,chine");
    assertThat(unknown.status()).isEqualTo(2);
    assertThat(unknown.err()).contains("--coalition", "china");
  }

  @Test
  void aProgramAnswersSeveralObjectives() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("two.model"), Simulator.MODEL + "maximize external(\"simulator\")");
    Path out = folder.resolve("out");
    String program = "--program=simulator=" + Simulator.command("two");
    Outcome run =
        Outcome.of(
            "run",
            model,
            program,
            "--option=points=20",
            "--evaluations=800",
            "--out",
            out,
            "--json");
    JsonArray front = run.json().getAsJsonArray("front");
    assertThat(front.size()).isBetween(15, 20);
    for (JsonElement point : front) {
      JsonArray objectives = point.getAsJsonObject().getAsJsonArray("objectives");
      assertThat(objectives.get(0).getAsDouble())
          .isCloseTo(Math.pow(objectives.get(1).getAsDouble() - 0.6, 2), within(0.01));
      assertThat(objectives.get(1).getAsDouble()).isGreaterThan(0.55);
    }
    assertThat(Files.readAllLines(out.resolve("front.csv")))
        .hasSize(front.size() + 1)
        .first()
        .isEqualTo("objective_1,objective_2,a,b");
    assertThat(Files.readAllLines(out.resolve("evaluations.csv")))
        .hasSize(801)
        .first()
        .asString()
        .contains("objective,violation,objective_2,a,b");
    assertThat(
            Outcome.of("eval", model, program, "--from", out.resolve("result.json"), "--json")
                .json()
                .get("objectives"))
        .isEqualTo(front.get(0).getAsJsonObject().get("objectives"));
    Outcome single =
        Outcome.of(
            "run",
            model,
            "--program=simulator=" + Simulator.command(),
            "--option=points=4",
            "--option=generations=2");
    assertThat(single.status()).isEqualTo(1);
    assertThat(single.out() + single.err()).contains("where the model has 2 objectives");
  }
}
