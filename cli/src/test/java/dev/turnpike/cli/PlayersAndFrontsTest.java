package dev.turnpike.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Games and fronts through the commands. */
class PlayersAndFrontsTest {
  private static final String MODELS = "../solver/src/test/resources/models/";

  @TempDir Path folder;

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
