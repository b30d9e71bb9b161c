package dev.turnpike.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;

/** A headless Chromium from the PATH. */
final class Browser implements AutoCloseable {
  private static final Path PICTURES = Path.of("target/screenshots");

  private final ChromeDriver driver;

  Browser() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(onPath("chromium"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--hide-scrollbars",
                "--window-size=1280,900");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "WARNING"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
            options);
    driver.manage().timeouts().implicitlyWait(Duration.ofSeconds(60));
  }

  private static File onPath(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> new File(folder, program))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow();
  }

  void open(Object address) {
    driver.get(address.toString());
  }

  /** Waits for it to appear. */
  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** The text of all that match now. */
  List<String> texts(String selector) {
    return ((List<?>)
            driver.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map(each => each.textContent)",
                selector))
        .stream().map(Object::toString).toList();
  }

  void awaitText(String selector, String text) {
    Shell.await(
        selector + " shows " + text,
        () -> texts(selector).stream().anyMatch(each -> each.contains(text)));
  }

  /** What the console has warned of since this was last asked. */
  List<String> complaints() {
    return driver.manage().logs().get("browser").getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  /**
   * Saves the whole page in a wide and a narrow window, and checks that it fits both and that every
   * chart is drawn.
   */
  void photograph(String name) throws IOException {
    Files.createDirectories(PICTURES);
    for (int width : new int[] {400, 1280}) {
      resize(width, 600);
      resize(width, (Long) driver.executeScript("return document.documentElement.scrollHeight"));
      Files.write(
          PICTURES.resolve(name + "-" + width + ".png"), driver.getScreenshotAs(OutputType.BYTES));
      assertThat((Long) driver.executeScript("return document.documentElement.scrollWidth"))
          .as(name)
          .isLessThanOrEqualTo(width);
    }
    assertThat(
            driver.executeScript(
                "return Object.values(Chart.instances).filter(chart => chart.canvas.offsetParent).every(chart => chart.chartArea.width > 100 && chart.data.datasets.some(each => each.data.length > 0))"))
        .as(name)
        .isEqualTo(true);
  }

  private void resize(int width, long height) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    driver.executeAsyncScript(
        "requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(arguments[0], 100)))");
  }

  @Override
  public void close() {
    driver.quit();
  }
}
