package dev.turnpike.common.report;

import dev.turnpike.common.Resources;
import dev.turnpike.common.wire.Json;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.solver.Job;
import java.util.List;
import java.util.stream.Collectors;

/** A result as one HTML file that needs nothing else. */
public final class ReportPage {
  /** The scripts that draw a report, in the order that they load. */
  public static final List<String> SCRIPTS = List.of("chart.js", "dom.js", "plots.js", "report.js");

  public static final String STYLE = "style.css";

  private static final String CHART_LIBRARY =
      "/META-INF/resources/webjars/chart.js/4.5.1/dist/chart.umd.min.js";

  private static final String PAGE =
      """
      <!doctype html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
      <title>Turnpike report</title>
      <link rel="icon" href="data:,">
      <style>%s</style>
      </head>
      <body>
      <header class="bar"><span class="brand">Turnpike</span></header>
      <main><noscript>This report needs JavaScript. The numbers are also in result.json.</noscript></main>
      <script type="application/json" id="result">%s</script>
      <script>%s
      const result = JSON.parse(document.getElementById("result").textContent);
      document.title = result.name + " · Turnpike";
      document.querySelector("main").append(...report(result));
      </script>
      </body>
      </html>
      """;

  private ReportPage() {}

  public static String html(ResultDocument document, Job job, String evaluations) {
    return html(Json.line(ReportView.of(document, job, evaluations)));
  }

  /** From a {@link ReportView} as JSON. */
  public static String html(String view) {
    // With no angle bracket left in the data, no text of the user's can end its element.
    String data = view.replace("<", "\\u003c");
    return PAGE.formatted(
        asset(STYLE),
        data,
        SCRIPTS.stream().map(ReportPage::asset).collect(Collectors.joining("\n")));
  }

  /** One of the scripts, or the style sheet. */
  public static String asset(String name) {
    return Resources.text(ReportPage.class, name.equals(SCRIPTS.get(0)) ? CHART_LIBRARY : name)
        .replaceAll("//# sourceMappingURL=\\S+", "");
  }
}
