package dev.turnpike.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.common.wire.Json;
import dev.turnpike.common.wire.ResultReader;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void theMainJobPrintsWelfareTheCollapseYearAndThePolicy() {
    Outcome run = Outcome.of("run", "dice-1994");
    assertThat(run.status()).isZero();
    assertThat(run.out())
        .containsPattern("welfare +26403.98876")
        .containsPattern("collapsed +2135")
        .containsPattern("year +mu +s")
        .containsPattern("1965 +0.0697 +0.2193");
    assertThat(run.out().lines()).hasSizeLessThan(35);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--method=auto",
        "--method=local",
        "--method=de --evaluations=30000",
        "--method=de --islands=3 --option=migration=5 --evaluations=20000",
        "--target=26403.9"
      })
  void threadsAndPlacementDoNotChangeABit(String flags) {
    List<String> job = List.of(("run dice-1994 --json --seed=3 " + flags).split(" "));
    String expected = Outcome.of(job, "--threads=1").bits();
    assertThat(Outcome.of(job, "--threads=2").bits()).isEqualTo(expected);
    assertThat(Outcome.of(job, "--threads=5", "--placement=trials").bits()).isEqualTo(expected);
  }

  @Test
  void theResultFolderRepeatsTheRunAndEvaluatesToTheSameObjective() throws IOException {
    Path out = folder.resolve("my results");
    Outcome run =
        Outcome.of(
            "run",
            "dice-1994",
            "--set",
            "theta3=0.02",
            "--method",
            "de",
            "--option",
            "population=20",
            "--seed",
            "9007199254740993",
            "--evaluations",
            "2e3",
            "--out",
            out,
            "--json");
    assertThat(Files.readString(out.resolve("result.json"))).isEqualTo(run.out());
    assertThat(Files.readAllLines(out.resolve("paths.csv")))
        .hasSize(48)
        .first()
        .asString()
        .startsWith("year,mu,s,K,");
    assertThat(Files.readAllLines(out.resolve("progress.csv")))
        .last()
        .asString()
        .startsWith("2000," + run.text("objective"));
    assertThat(Outcome.of("run", out.resolve("job.yaml"), "--json", "--out", out).bits())
        .isEqualTo(run.bits());
    assertThat(
            Outcome.of(
                    "eval", out.resolve("job.yaml"), "--from", out.resolve("result.json"), "--json")
                .text("objective"))
        .isEqualTo(run.text("objective"));
    assertThat(Json.text(ResultReader.read(new StringReader(run.out())).fields()))
        .isEqualTo(run.out());
  }

  @Test
  void anUncertainSweepIsTabledAndRepeatedByItsFolder() throws IOException {
    file(
        "m.model",
        "param a = 1\nparam b = 1\nvariable x in [0, 4]\nminimize (x - a)^2\nrequire x >= b");
    Path job =
        file(
            "j.yaml",
            "model: m.model\nsweep: {b: [0, 3, 5]}\nuncertain:\n  a: uniform(1, 3)\n  draws: 4");
    Path out = folder.resolve("out");
    Outcome run = Outcome.of("run", job, "--out", out, "--json");
    assertThat(run.status()).isZero();
    assertThat(Files.readAllLines(out.resolve("sweep.csv")))
        .map(line -> line.replaceAll("(\\.\\d{4})\\d+", "$1"))
        .containsExactly(
            "b,status,objective,x",
            "0,succeeded,0.3125,2",
            "3,succeeded,1.3125,3",
            "5,infeasible,4.3125,4");
    assertThat(Outcome.of("run", out.resolve("job.yaml"), "--json").bits()).isEqualTo(run.bits());
  }

  @Test
  void aResultNeverOverwritesTheUsersOwnFiles() throws IOException {
    Path own = file("job.yaml", "model: dice-1994 # my notes\n");
    Outcome run = Outcome.of("run", own, "--out", folder);
    assertThat(run.status()).isEqualTo(2);
    assertThat(own).content().contains("my notes");
  }

  @Test
  void evalTakesOneValueForAllPeriods() {
    assertThat(
            Outcome.of("eval", "dice-1994", "--at", "mu=0.2", "--at", "s=0.2", "--json")
                .number("objective"))
        .isCloseTo(26374.35135418, within(1e-7));
    assertThat(Outcome.of("eval", "--at", "mu=1", "s=0.2", "dice-1994").out())
        .containsPattern("collapsed +never");
  }

  @Test
  void aTinyNegativeValueIsTabledAsZero() throws IOException {
    Path model = file("m.model", "periods 2\ncontrol u in [-1, 1]\nminimize sum(u)");
    assertThat(Outcome.of("eval", model, "--at", "u=1,-1e-9").out()).containsPattern("1 +0.000\n");
  }

  @Test
  void aTimeLimitEndsWithTheBestSoFar() {
    Outcome run =
        Outcome.of(
            "run", "dice-1994", "--method=de", "--option=variant=de2", "--seconds=0.3", "--json");
    assertThat(run.text("stop")).isEqualTo("seconds");
    assertThat(run.number("objective")).isGreaterThan(15_000);
  }

  @Test
  void noFeasiblePointAndNoDefinedPointExitWithOne() throws IOException {
    Outcome infeasible =
        Outcome.of(
            "run", file("a.model", "variable x in [0, 1]\nminimize x\nrequire x >= 2"), "--json");
    assertThat(infeasible.status()).isEqualTo(1);
    assertThat(infeasible.text("status")).isEqualTo("infeasible");
    assertThat(infeasible.number("violation")).isEqualTo(1);
    Outcome failed =
        Outcome.of("run", file("b.model", "variable x in [0, 1]\nminimize ln(-1 - x)"), "--json");
    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.json().keySet()).doesNotContain("objective", "decisions");
  }

  @Test
  void aShownModelCanBeCheckedAndTheCatalogsListWhatIsBuiltIn() throws IOException {
    Outcome check = Outcome.of("check", file("mine.model", Outcome.of("show", "dice-1994").out()));
    assertThat(check.out()).contains("94 free decisions over 47 periods", "theta3");
    assertThat(Outcome.of("check", "../examples/feedback/4-point.model").out())
        .contains("is valid: a feedback rule");
    assertThat(Outcome.of("models").out()).contains("dice-1994");
    assertThat(Outcome.of("methods").out()).contains("auto:", "de:", "local:", "population");
  }

  @Test
  void everyCommandHasHelp() {
    for (String command : Main.commandLine("").getSubcommands().keySet()) {
      Outcome help = Outcome.of(command, "--help");
      assertThat(help.status()).as(command).isZero();
      assertThat(help.out()).contains("Usage: turnpike " + command);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          rnu dice-1994; Did you mean 'run'
          run dice1994; Did you mean 'dice-1994'
          run absent.yaml; neither a file nor
          run dice-1994 --sed 3; Did you mean '--se
          run dice-1994 --set theta=1; --set theta=1: the model has no parameter
          run dice-1994 --set theta3=0,1; Use a point
          run dice-1994 --set theta3; expected NAME=VALUE
          run dice-1994 --method dee; Did you mean 'de'
          run dice-1994 --method de --option populaton=9; Did you mean 'population'
          run dice-1994 --evaluations 0; --evaluations 0: a budget
          run dice-1994 --evaluations -1; --evaluations -1: a budget
          run dice-1994 --method de --evaluations 10; less than one population
          run dice-1994 --threads 0; --threads 0
          run dice-1994 --placement trails; Did you mean 'trials'
          eval dice-1994 --at mu=0.2; Add --at s=VALUE
          eval dice-1994 --at mu=2 s=0.2; outside its bounds
          show dice; Did you mean 'dice-1994'
          worker --master a:b; not an address
          """)
  void aWrongCommandGetsOneMessageAndExitsWithTwo(String command, String message) {
    Outcome run = Outcome.of(List.of(command.split(" ")));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).startsWith("error: ").contains(message).doesNotContain("Exception");
  }

  /** A slash with spaces around it stands for a line end. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          model: dice-1994 / methd: de; 2:1; Did you mean 'method'
          model: dice-1994 / set: {thetta3: 1}; 2:7; Did you mean 'theta3'
          model: dice-1994 / set: {theta3: 0,5}; 2:17; decimals with a point
          model: dice-1994 / method: de / options: /   populaton: 5; 4:3; Did you mean 'population'
          model: dice-1994 / stop: {evaluations: 0}; 2:8; allows no search
          model: dice-1994 / evaluations: 5; 2:1; under 'stop'
          model: dice-1994 / seed: 1 / seed: 2; 3:1; already given on line 2
          model: dice-1994 / seed: [1; 2:9; Check the indentation
          model: dice-1994 / format: 2; 2:1; format 1
          model: absent.model; 1:1; neither a file nor
          model: dice-1994 / sweep: {theta: [1, 2]}; 2:9; Did you mean 'theta3'
          model: dice-1994 / uncertain: {sensitivty: [1, 2]}; 2:13; Did you mean 'sensitivity'
          model: dice-1994 / uncertain: /   sensitivity: normol(3, 1) /   draws: 4; 3:3; Did you mean 'normal'
          model: dice-1994 / uncertain: /   sensitivity: normal(3, -1) /   draws: 4; 3:3; not a valid distribution
          model: dice-1994 / uncertain: [{theta3: 0, weight: 0.5}, {theta3: 1, weight: 0.4}]; 2:1; add up to 0.9
          model: dice-1994 / uncertain: {theta3: [0, 1], learning: 1900}; 2:29; from 1965 to 2425
          """)
  void aWrongJobFileGetsItsLineAndColumn(String lines, String place, String message)
      throws IOException {
    Outcome run = Outcome.of("run", file("job.yaml", lines.replace(" / ", "\n")));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("job.yaml:" + place + ": ", message, "^");
  }

  @Test
  void aJobFileReadsTheSameHoweverItWasSavedAndFlagsOverrideIt() throws IOException {
    file("my.model", "param é = 0\nvariable x in [-9, 9]\nminimize (x - 1)^2 + é");
    String yaml = "model: \"my.model\"\nset:\n  é: -2.5\nmethod: local\n";
    List<Path> forms =
        List.of(
            file("tabs.yaml", "\uFEFF" + yaml.replace("  ", "\t").replace("\n", "\r\n")),
            file(
                "typeset.yml",
                yaml.replace('-', '−')
                    .replace("\"my.model\"", "“my.model”")
                    .replace(' ', '\u00A0')),
            Files.writeString(folder.resolve("wide.yaml"), yaml, StandardCharsets.UTF_16),
            file("job.json", "{\n\t\"model\":\"my.model\",\n\t\"set\":{\"\\u00e9\":-25e-1}\n}"));
    for (Path form : forms) {
      assertThat(Outcome.of("run", form, "--json").number("objective"))
          .as("%s", form)
          .isEqualTo(-2.5);
    }
    assertThat(Outcome.of("run", forms.get(0), "--set", "é=4", "--json").number("objective"))
        .isEqualTo(4);
  }

  @Test
  void aSweepShowsReportsAndTheFinalChanceOfAnEventRatherThanControls() throws IOException {
    String model =
        "periods 4\nparam p = 0.5\nparam a = 1\ncontrol u in [0, 9]\nreport price = 2 * u + t\nminimize sum((u - p)^2 + hit)\n";
    file("hazard.model", model + "event hit with probability p");
    file("worlds.model", model + "event hit when t > a / p");
    String sweep = ".model\nsweep: {p: [0.25, 0.5]}\n";
    assertThat(Outcome.of("run", file("h.yaml", "model: hazard" + sweep)).out())
        .containsPattern("objective +chance_hit +first_price\n")
        .containsPattern("0.25 +succeeded +\\S+ +0.578125 +0.5\n")
        .containsPattern("0.5 +succeeded +\\S+ +0.875 +1\n");
    Path out = folder.resolve("out");
    Path worlds = file("w.yaml", "model: worlds" + sweep + "uncertain: {a: [0.1, 0.6, 1.1, 9]}");
    assertThat(Outcome.of("run", worlds, "--out", out).out())
        .containsPattern("0.25 +succeeded +\\S+ +0.5 +0.5\n")
        .containsPattern("0.5 +succeeded +\\S+ +0.75 +1\n");
    assertThat(Files.readAllLines(out.resolve("sweep.csv")).get(0))
        .isEqualTo("p,status,objective,first_u,first_price,first_hit,chance_hit");
  }
}
