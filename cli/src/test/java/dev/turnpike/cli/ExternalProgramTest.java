package dev.turnpike.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class ExternalProgramTest {
  @TempDir Path folder;

  private Outcome run(String command, Object... flags) throws IOException {
    Path model = Files.writeString(folder.resolve("sim.model"), Simulator.MODEL);
    return Outcome.of(
        "run", model, "--json", "--threads=2", "--program", "simulator=" + command, List.of(flags));
  }

  @Test
  void aProgramsOwnPrintingIsOnlyItsLog() throws IOException {
    Outcome run = run(Simulator.command("chatty"));
    assertThat(run.number("objective")).isLessThan(1e-9);
    assertThat(run.number("failures")).isZero();
  }

  @Test
  void objectiveAndConstraintsComeFromOneCallForEachPoint() throws IOException {
    Path log = folder.resolve("calls");
    Outcome run = run(Simulator.command("constrained", "log=" + log), "--method=de");
    assertThat(run.number("objective")).isCloseTo(0.04, within(1e-6));
    assertThat(Files.readAllLines(log)).hasSize((int) run.number("evaluations"));
  }

  @Test
  void aProgramThatHangsIsEndedWithItsChildrenAndCountedAsATimeout() throws IOException {
    Path pids = folder.resolve("pids");
    Files.writeString(
        folder.resolve("hang.model"),
        Simulator.MODEL.replace("a in [0, 1]", "a in [0, 0.91] guess 0.905"));
    Outcome run =
        Outcome.of(
            "run",
            folder.resolve("hang.model"),
            "--json",
            "--method=de",
            "--evaluations=20",
            "--option=timeout=2",
            "--program",
            "simulator=" + Simulator.command("hang=" + pids));
    assertThat(run.status()).isZero();
    assertThat(run.number("failures")).isPositive();
    assertThat(run.json().get("warnings").toString()).contains("running out of time", "within 2 s");
    for (String pid : Files.readAllLines(pids)) {
      Await.until(
          "process " + pid + " has ended",
          () ->
              ProcessHandle.of(Long.parseLong(pid))
                  .flatMap(process -> process.info().command())
                  .isEmpty());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"multistart --option=starts=5", "global"})
  void descentsWorkFromDifferences(String method) throws IOException {
    Outcome run = run(Simulator.command(), (Object[]) ("--method=" + method).split(" "));
    assertThat(run.number("objective")).isLessThan(1e-9);
    assertThat(run.json().getAsJsonArray("optima")).hasSize(1);
  }

  @Test
  void aCrashFailsItsPointAloneAndIsQuoted() throws IOException {
    Outcome run =
        run(
            Simulator.command("crash"),
            "--method=de",
            "--evaluations=100",
            "--option=population=50");
    assertThat(run.status()).isZero();
    assertThat(run.json().get("warnings").toString()).contains("status 3", "a is too large");
  }

  @Test
  void anAnswerThatIsNotANumberIsQuoted() throws IOException {
    Outcome run = run(Simulator.command("garbled"));
    assertThat(run.text("status")).isEqualTo("failed");
    assertThat(run.number("evaluations")).isLessThan(220);
    assertThat(run.json().get("warnings").toString()).contains("n/a");
  }

  @Test
  void aCommandThatCannotStartOrIsNotGivenEndsTheJobAtOnce() throws IOException {
    Outcome absent = run("./no-such-program");
    assertThat(absent.status()).isEqualTo(1);
    assertThat(absent.text("message")).contains("cannot be started", "no-such-program");
    Outcome unnamed = Outcome.of("run", folder.resolve("sim.model"));
    assertThat(unnamed.status()).isEqualTo(2);
    assertThat(unnamed.err()).contains("--program simulator=");
  }

  @Test
  void evalAsksTheProgramOnce() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("sim.model"), Simulator.MODEL.replace("minimize", "maximize"));
    assertThat(
            Outcome.of(
                    "eval",
                    model,
                    "--at",
                    "a=0.8",
                    "b=0.6",
                    "--json",
                    "--program",
                    "simulator=" + Simulator.command())
                .number("objective"))
        .isEqualTo(0.25);
  }

  @ParameterizedTest
  @ValueSource(strings = {"constrained", "noisy"})
  void theBitsDependNeitherOnThreadsNorOnTheOrderOfAnswers(String trait) throws IOException {
    Path model = Files.writeString(folder.resolve("sim.model"), Simulator.MODEL);
    Function<Integer, String> bits =
        threads ->
            Outcome.of(
                    "run",
                    model,
                    "--json",
                    "--threads=" + threads,
                    "--option=parallel=12",
                    "--evaluations=200",
                    "--program",
                    "simulator=" + Simulator.command(trait, "jitter"))
                .bits();
    assertThat(bits.apply(8)).isEqualTo(bits.apply(1));
  }
}
