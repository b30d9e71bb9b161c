package dev.turnpike.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Programs that are started once for each point, here as shell scripts. */
@Timeout(120)
class OneShotProgramTest {
  private static final String BOWL =
      "awk -v a=\"$1\" -v b=\"$2\" 'BEGIN { printf \"%.17g\\n\", (a - 0.3)^2 + (b - 0.6)^2 }'";

  @TempDir Path folder;

  private Outcome with(String verb, String script, String arguments, Object... flags)
      throws IOException {
    return Outcome.of(
        verb,
        Files.writeString(folder.resolve("sim.model"), Simulator.MODEL),
        "--program",
        "simulator=sh '"
            + Files.writeString(folder.resolve("my script.sh"), script)
            + "' "
            + arguments,
        List.of(flags));
  }

  @Test
  void eachPointGetsAFolderThatIsRemovedAndALineOfTheTable() throws IOException {
    Path log = folder.resolve("log");
    Path out = folder.resolve("out");
    Outcome run =
        with(
            "run",
            "echo \"$3 $PWD\" >> '" + log + "'; touch litter; echo starting; " + BOWL,
            "{x.a} {x.b} {seed}",
            "--json",
            "--out",
            out);
    assertThat(run.number("objective")).isLessThan(1e-12);
    List<String[]> calls =
        Files.readAllLines(log).stream().map(line -> line.split(" ", 2)).toList();
    assertThat(calls)
        .extracting(call -> Path.of(call[1]))
        .hasSize((int) run.number("evaluations"))
        .doesNotHaveDuplicates()
        .noneMatch(Files::exists);
    assertThat(
            Files.readAllLines(out.resolve("evaluations.csv")).stream()
                .skip(1)
                .map(line -> line.split(",", -1)[3]))
        .containsExactlyInAnyOrderElementsOf(calls.stream().map(call -> call[0]).toList());
    assertThat(Files.readString(out.resolve("report.html"))).contains("\"calls\":{");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
     grep -q '"a":0.5' "$1" && echo 0.25 > "$2" | {input} {output} | objective 0.25,
     printf '{\\n "residuals": [3, 4],\\n "constraints": {"c": -1}\\n}' > "$1" | {output} | objective 25, 1 constraint, 2 residuals
     echo '[1] 1.5e-3' | {input} | objective 0.0015,
     echo '{"objective": [2]}'; echo | {seed} | objective 2,
     test "$1" = 'a=0.5; b' && echo 1 | "a={x.a}; b" | objective 1,
     """)
  void anAnswerMayTakeManyForms(String script, String arguments, String shown) throws IOException {
    Outcome check = with("check", script, arguments);
    assertThat(check.out()).as(check.err()).contains(shown);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
     echo 7; echo 'no licence' >&2; exit 3 | {input} | status 3; its last lines were: 7
     echo 7 | {output} | did not write {output}
     echo 'loss = 0,5' | {input} | loss = 0,5
     echo NaN > "$1" | {output} | neither JSON nor one finite number
     echo '{"loss": 1}' | {input} | no finite objective
     echo 1 | {x.c} | no such decision
     echo 1 | {input} > {output} | needs a shell
     echo 1 | "{input} | never closed
     """)
  void checkSaysWhatIsWrong(String script, String arguments, String message) throws IOException {
    Outcome check = with("check", script, arguments);
    assertThat(check.status()).isNotZero();
    assertThat(check.err()).contains(message);
  }

  @Test
  void aTimeLimitEndsEvenOrphans() throws IOException {
    Path pids = folder.resolve("pids");
    Outcome check =
        with(
            "check",
            "(sleep 600 & echo $! >> '" + pids + "'); sleep 600 & echo $! >> '" + pids + "'; wait",
            "{input}",
            "--option=timeout=0.5");
    assertThat(check.err()).contains("within 0.5 s");
    assertThat(Files.readAllLines(pids))
        .hasSize(2)
        .allSatisfy(
            pid ->
                Await.until(
                    "process " + pid + " has ended",
                    () ->
                        ProcessHandle.of(Long.parseLong(pid))
                            .flatMap(process -> process.info().command())
                            .isEmpty()));
  }

  @Test
  void aCommandThatCannotStartEndsTheJobAtOnce() throws IOException {
    Outcome run =
        Outcome.of(
            "run",
            Files.writeString(folder.resolve("sim.model"), Simulator.MODEL),
            "--program",
            "simulator=no-such-program {input}",
            "--json");
    assertThat(run.text("message")).contains("cannot be started", "no-such-program");
  }

  @Test
  void noMorePointsAreOutThanTheJobAllows() throws IOException {
    Path running = Files.createDirectory(folder.resolve("running"));
    Path counts = folder.resolve("counts");
    String script =
        "touch '%1$s'/$$; ls '%1$s' | wc -l >> '%2$s'; sleep 0.05; rm '%1$s'/$$; "
                .formatted(running, counts)
            + BOWL;
    Outcome run =
        with(
            "run",
            script,
            "{x.a} {x.b}",
            "--method=de",
            "--evaluations=40",
            "--threads=8",
            "--option=parallel=3");
    assertThat(
            Files.readAllLines(counts).stream()
                .mapToInt(line -> Integer.parseInt(line.strip()))
                .max())
        .hasValue(3);
    assertThat(run.err()).contains("3 of 8 threads", "parallel");
  }
}
