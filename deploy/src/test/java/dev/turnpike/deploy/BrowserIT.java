package dev.turnpike.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Keys;

@NeedsServices
@Timeout(300)
class BrowserIT {
  private static final String MARKUP = "</script><img src=x onerror=alert(1)>";
  private static final String MODEL =
      "param p = 0.3 \""
          + MARKUP
          + "\"\nvariable x in [0, 1] \""
          + MARKUP
          + "\"\nminimize (x - p)^2";

  @TempDir static Path folder;
  private static Shell shell;
  private static Path turnpike;
  private static Browser browser;

  @BeforeAll
  static void start() {
    shell = new Shell(folder);
    turnpike = shell.unpackRelease();

    browser = new Browser();
  }

  @AfterAll
  static void stop() {
    try {
      browser.close();
    } finally {
      shell.close();
    }
  }

  @AfterEach
  void theConsoleIsQuietAndMarkupStayedText() {
    assertThat(browser.complaints()).isEmpty();
    assertThat(browser.texts("img")).isEmpty();
  }

  @Test
  void aUserSignsInSubmitsWatchesCancelsAndReadsAReport() throws IOException {
    browser.open(shell.startMaster(turnpike).awaitLog("the page is at (\\S+),"));
    browser.find("#token").sendKeys("wrong\n");
    browser.awaitText(".notice", "not this master's token");
    assertThat(browser.complaints()).isNotEmpty().allMatch(each -> each.contains("401"));
    browser.photograph("sign-in");
    browser.find("#token").sendKeys(shell.environment.get("TURNPIKE_TOKEN") + "\n");
    browser.awaitText(".empty", "no jobs yet");

    submitAnEndlessJob();
    browser.awaitText(".notice", "waiting for a worker");
    shell.start(turnpike, "worker", "--threads=1", "--name=" + MARKUP);
    Set<String> counts = new HashSet<>();
    Shell.await(
        "the progress moves",
        () -> counts.addAll(browser.texts(".tile:nth-child(2) dd")) && counts.size() > 3);
    browser.find("#so-far").click();
    browser.awaitText("figcaption", "abatement rate");
    browser.photograph("running");
    browser.find("a[href='#workers']").click();
    browser.awaitText("td", MARKUP);
    browser.photograph("workers");

    submitAModelWithMarkup();
    browser.awaitText("h1 .badge", "succeeded");
    assertThat(browser.texts("h1")).containsExactly(MARKUP + " succeeded");
    assertThat(browser.texts("td")).contains("0.75", MARKUP);
    assertThat(browser.texts("img")).isEmpty();

    browser.find("a[href='#jobs']").click();
    browser.awaitText("td a", MARKUP);
    browser.photograph("jobs");
    browser.find("#cancel-1").click();
    browser.awaitText(".badge", "cancelled");
    browser.find("a[href='#job/1']").click();
    browser.awaitText("figcaption", "abatement rate");
    assertThat(browser.texts("pre").get(0)).contains("theta3: 0.02", "variant: de2");
    browser.photograph("cancelled");
    browser.find("#delete").click();
    browser.awaitText("#delete", "for good");
    browser.find("#delete").click();
    browser.awaitText("td a", MARKUP);
    assertThat(browser.texts("td a")).hasSize(1);
  }

  @Test
  void choosingAPointOfAFrontShowsItsPaths() throws IOException {
    Shell.Running run =
        shell.start(
            turnpike,
            "run",
            Shell.ROOT.resolve("examples/dice/2016r-front.model"),
            "--option=points=9",
            "--out",
            "front");
    assertThat(run.exitStatus()).as(run::log).isZero();
    browser.open(folder.resolve("front/report.html").toUri());
    browser.awaitText("output", "Point 1: welfare = 4517.31");
    browser.find("canvas").click();
    assertThat(browser.texts("output")).singleElement().asString().containsPattern("Point [2-8]:");
    browser.find("input[type=range]").sendKeys(Keys.END);
    browser.awaitText("output", "peak_temperature = 2.3222");
    assertThat(browser.texts("figcaption")).anyMatch(each -> each.startsWith("T warming"));
    browser.photograph("report-front");
  }

  private static void submitAnEndlessJob() throws IOException {
    browser.find("a[href='#submit']").click();
    browser.find("#set-theta3").sendKeys("0.02");
    browser.find("#method option[value=de]").click();
    browser.find("form summary").click();
    browser.find("#option-variant").sendKeys("de2");
    browser.find("#option-tolerance").sendKeys("0");
    browser.photograph("submit");
    browser.find("#submit").click();
  }

  private static void submitAModelWithMarkup() {
    browser.find("a[href='#submit']").click();
    browser.find("#model option[value='']").click();
    browser.find("#text").sendKeys(MODEL + " + y\t");
    browser.awaitText(".notice", "unknown name 'y'");
    assertThat(browser.complaints()).singleElement().asString().contains("400");
    browser.find("#text").sendKeys("\b\b\b\b\t");
    browser.find("#set-p").sendKeys("0.75");
    assertThat(browser.texts("label small")).contains(MARKUP);
    browser.find("#name").sendKeys(MARKUP + "\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "path; run dice-1994; mu abatement rate",
        "uncertain; run examples/dice/2016r-draws.yaml; T warming",
        "learning; run examples/dice/1994-learning.yaml; probability: collapse",
        "sweep; run examples/dice/1994-sweep.yaml; collapsed",
        "sweep-hazard; run examples/dice/1994-hazard-sweep.yaml; chance_collapsed",
        "compare; compare dice-1994 --methods auto,de,cmaes --runs 3 --evaluations 50000; each run's distance",
        "game; run six-regions; mu emission control rate",
        "hazard; run dice-1994-hazard --option branches=2045,2135; chance that it has fired",
        "recursive; run examples/recursive/income.model; c consumption",
        "recursive-2; run examples/recursive/brock-mirman.model; mean path is in white",
        "equilibrium; run lucas; z against w",
        "feedback; run examples/feedback/2-van-der-pol.model --method policy-iteration; closed loop is in white",
        "feedback-1; run regulator --method policy-iteration; value",
        "feedback-3; run examples/feedback/9-heat.model; at z = 0",
        "estimate; run cost-frontier --option standard_errors=true; observed against its fitted value",
        "reduced; run climate-economy --method srsp; T warming of a layer",
        "infeasible; run dice-2016r --set max_temperature=2; mu emission"
      })
  void eachKindOfReportOpensFromItsFileWithItsOwnPicture(
      String name, String command, String caption) throws IOException {
    Stream<String> words =
        Stream.of(command.split(" "))
            .map(word -> word.startsWith("examples/") ? Shell.ROOT.resolve(word).toString() : word);
    Shell.Running run = shell.start(turnpike, words.toList(), "--out", name);
    assertThat(run.exitStatus()).as(run::log).isEqualTo(name.equals("infeasible") ? 1 : 0);
    browser.open(folder.resolve(name).resolve("report.html").toUri());
    assertThat(browser.texts("figcaption")).anyMatch(each -> each.contains(caption));
    browser.photograph("report-" + name);
    browser.find("summary").click();
    browser.find("details[open] > :not(summary)");
  }

  @Test
  void aReportsFileShowsMarkupAsText() throws IOException {
    shell.run(
        turnpike,
        "run",
        Files.writeString(folder.resolve("m.model"), MODEL),
        "--name",
        MARKUP,
        "--out",
        "markup");
    browser.open(folder.resolve("markup/report.html").toUri());
    assertThat(browser.texts("h1")).containsExactly(MARKUP + " succeeded");
    assertThat(browser.texts("td")).contains(MARKUP);
  }
}
