package dev.turnpike.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs what the manual and the examples show. */
class ManualTest {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w+) ?(\\S*)\n(.*?)^```");
  private static final Pattern LINK = Pattern.compile("]\\((?!http)([^)#]*)#?([^)]*)\\)");
  private static final Pattern OWN_COMMAND = Pattern.compile("(?m)^# +turnpike run \\S+ (.*)");

  private static final Pattern WORD = Pattern.compile("(\"[^\"]*\"|\\S)+");

  @TempDir Path folder;

  private static List<Path> files(String under, String pattern) throws IOException {
    try (Stream<Path> all = Files.walk(Processes.ROOT.resolve(under))) {
      return all.filter(file -> file.toString().matches(pattern)).sorted().toList();
    }
  }

  static Stream<Path> pages() throws IOException {
    return Stream.concat(
        Stream.of("README.md", "CONTRIBUTING.md").map(Processes.ROOT::resolve),
        files("docs", ".*\\.md").stream());
  }

  static List<Path> examples() throws IOException {
    return files("examples", ".*\\.(model|yaml)");
  }

  /** A name after a block's language is the file that it stands for. */
  @ParameterizedTest
  @MethodSource("pages")
  void modelsAndJobsAreSolvedAndCommandsPrintWhatIsShown(Path page) throws IOException {
    for (MatchResult block : BLOCK.matcher(Files.readString(page)).results().toList()) {
      String language = block.group(1);
      Path file =
          Files.writeString(
              folder.resolve(block.group(2).isEmpty() ? "shown." + language : block.group(2)),
              block.group(3));
      if (language.equals("console")) {
        Stream.of(block.group(3).split("(?m)^\\$ ", -1)).skip(1).forEach(this::replay);
      } else if (language.matches("model|yaml")) {
        solve(file);
      }
    }
  }

  private void solve(Path file) throws IOException {
    Outcome run = Outcome.of("run", file, "--program", "simulator=" + Simulator.command());
    assertThat(run.status()).as(Files.readString(file) + run.out() + run.err()).isZero();
  }

  /** A command, and then its output, in which three dots stand for lines left out. */
  private void replay(String transcript) {
    List<String> words = List.of(transcript.lines().findFirst().orElseThrow().split(" "));
    Outcome run =
        Outcome.of(
            IntStream.range(1, words.size())
                .mapToObj(
                    i ->
                        Files.exists(folder.resolve(words.get(i)))
                                || words.get(i - 1).equals("--out")
                            ? folder.resolve(words.get(i))
                            : words.get(i))
                .toList());
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(withoutTimes(run.out().replace(folder + "/", "")))
        .matches(
            withoutTimes(transcript)
                .lines()
                .skip(1)
                .map(line -> line.strip().equals("...") ? "(?s:.*)" : Pattern.quote(line) + "\n")
                .collect(Collectors.joining()));
  }

  private static String withoutTimes(String output) {
    return output.replaceAll(" in [\\d.]+ s;", ";");
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadToFilesAndHeadings(Path page) throws IOException {
    for (MatchResult link : LINK.matcher(Files.readString(page)).results().toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (!link.group(2).isEmpty()) {
        assertThat(Files.readAllLines(target))
            .filteredOn(line -> line.startsWith("##"))
            .map(
                line ->
                    line.toLowerCase(Locale.ROOT).replaceAll("^#+ |[^\\w -]", "").replace(' ', '-'))
            .contains(link.group(2));
      }
    }
  }

  /** With the flags that its opening comment gives, if it gives any. */
  @ParameterizedTest
  @MethodSource("examples")
  @EnabledIfEnvironmentVariable(named = "TURNPIKE_TEST_SLOW", matches = "true")
  void anExampleIsSolved(Path example) throws IOException {
    Matcher own = OWN_COMMAND.matcher(Files.readString(example));
    String flags = own.find() ? own.group(1) : "--seed 1";
    if (flags.contains("python3")) {
      assumeTrue(
          Stream.of(System.getenv("PATH").split(":"))
              .anyMatch(bin -> Files.exists(Path.of(bin, "python3"))),
          "there is no python3");
      flags = flags.replaceFirst("\\w+\\.py", "'" + example.getParent() + "/$0'");
    }
    Outcome run =
        Outcome.of(
            "run",
            example,
            "--json",
            WORD.matcher(flags).results().map(word -> word.group().replace("\"", "")).toList());
    assertThat(run.text("status")).as(run.err()).isEqualTo("succeeded");
  }
}
