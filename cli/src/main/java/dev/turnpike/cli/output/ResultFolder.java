package dev.turnpike.cli.output;

import dev.turnpike.common.FileTrouble;
import dev.turnpike.common.report.ReportPage;
import dev.turnpike.common.report.SweepTable;
import dev.turnpike.common.wire.JobWriter;
import dev.turnpike.common.wire.Json;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.model.InputException;
import dev.turnpike.model.findings.FeedbackRule;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.text.Decoding;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.findings.ComparisonReport;
import dev.turnpike.solver.run.EvaluationTable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;

/** The folder that {@code --out} names. Each file appears whole or not at all. */
record ResultFolder(Path folder) {
  private static final String RESULT = "result.json";
  private static final String JOB = "job.yaml";

  private interface Content {
    void writeTo(Writer out) throws IOException;
  }

  void prepare(Job job) {
    try {
      Files.createDirectories(folder);
      Files.delete(Files.createTempFile(folder, ".turnpike", ".tmp"));
      requireNotUsers(JOB, JobWriter.yaml(job));
      for (Map.Entry<String, String> file : JobWriter.files(job).entrySet()) {
        requireNotUsers(file.getKey(), file.getValue());
      }
    } catch (IOException e) {
      throw new InputException(
          "--out " + folder,
          "cannot write there: " + FileTrouble.reason(e),
          "Name a folder that you can write to.");
    }
  }

  /** An earlier result may be replaced, but never a job or model that the user wrote. */
  private void requireNotUsers(String name, String ours) throws IOException {
    Path file = folder.resolve(name);
    Path job = folder.resolve(JOB);
    boolean written =
        Files.exists(job) && Decoding.decode(Files.readAllBytes(job)).startsWith(JobWriter.HEADING);
    if (Files.exists(file) && !written && !Decoding.decode(Files.readAllBytes(file)).equals(ours)) {
      throw new InputException(
          "--out " + folder,
          "the result would overwrite " + file + ", which Turnpike did not write",
          "Name another folder.");
    }
  }

  void write(ResultDocument document, Job job) {
    Result result = document.result();
    write(RESULT, out -> Json.write(document.fields(), out));
    write("paths.csv", out -> CsvTables.paths(result, out));
    write("progress.csv", out -> CsvTables.progress(result, out));
    writeRows("sweep.csv", SweepTable.of(result.runs()).rows());
    writeRows("players.csv", CriteriaTables.playerRows(result));
    writeRows("front.csv", CriteriaTables.frontRows(result));
    Findings.find(result.details(), FeedbackRule.class)
        .ifPresent(rule -> write("rule.csv", out -> CsvTables.grid(rule, out)));
    Findings.find(result.details(), ComparisonReport.class)
        .map(ComparisonTable::new)
        .ifPresent(
            table -> {
              write("compare.csv", out -> CsvTables.rows(table.summary(), out));
              write("curves.csv", out -> CsvTables.rows(table.curves(), out));
            });
    write(
        "report.html",
        out ->
            out.write(
                ReportPage.html(
                    document, job, job.model().text().contains("external") ? evaluations() : "")));
    write(JOB, out -> out.write(JobWriter.yaml(job)));
    JobWriter.files(job).forEach((name, text) -> write(name, out -> out.write(text)));
  }

  private void writeRows(String name, List<Map<String, Object>> rows) {
    if (!rows.isEmpty()) {
      write(name, out -> CsvTables.rows(rows, out));
    }
  }

  void writeEvaluations(String table) {
    try {
      if (!table.isEmpty() && !table.equals(evaluations())) {
        EvaluationLog.setAside(folder);
        write(EvaluationTable.FILE, out -> out.write(table));
      }
    } catch (IOException e) {
      throw new Trouble(
          "cannot write " + folder.resolve(EvaluationTable.FILE) + ": " + FileTrouble.reason(e));
    }
  }

  private String evaluations() throws IOException {
    Path file = folder.resolve(EvaluationTable.FILE);
    return Files.exists(file) ? Decoding.decode(Files.readAllBytes(file)) : "";
  }

  private void write(String name, Content content) {
    Path draft = folder.resolve("." + name + ".tmp");
    try {
      try (Writer out = Files.newBufferedWriter(draft)) {
        content.writeTo(out);
      }
      Files.move(draft, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new Trouble(
          "cannot write "
              + folder.resolve(name)
              + ": "
              + FileTrouble.reason(e)
              + "\nThe result is printed above. The same job and seed give it again.");
    }
  }
}
