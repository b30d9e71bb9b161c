package dev.turnpike.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.cli.input.JobFile;
import dev.turnpike.model.syntax.Limits;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Solver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as other programs save them, and their way to a master and into a result's folder. */
class DataFilesTest {
  private static final Path FILES = Path.of("src/test/resources/data").toAbsolutePath();

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "name-case, 3, Year",
    "unit-in-t, 3, t_h",
    "thousands, 3242,",
    "gap, 10.5, row 3 is empty",
    "newest-first, 3.5, column 'year'",
    "stray-quote, 8, row 3",
    "unused-settles, 13579,",
    "total-code, 17,",
    "hash, 10,",
    "footer, 2.9,",
    "percent, 0.056,",
    "flags, -11.9, 'e, p'",
    "logical, 10,",
    "spaces, 4,",
    "workbook, 4,"
  })
  void aFileIsReadRightOrWithAWarning(String name, double value, String warning) {
    Outcome eval = Outcome.of("eval", FILES.resolve(name + ".model"), "--at", "q=0", "--json");
    assertThat(eval.number("objective")).isCloseTo(value, within(1e-12));
    String warnings = eval.json().get("warnings").toString();
    assertThat(warnings).contains(warning == null ? "[]" : warning);
  }

  @ParameterizedTest
  @CsvSource({
    "summary-row, row 5",
    "inf-column, another name",
    "missing, missing in 2 rows",
    "wrong-header, _2020",
    "code-page, UTF-8"
  })
  void aFileThatCannotBeReadRightIsRefused(String name, String message) {
    Outcome eval = Outcome.of("eval", FILES.resolve(name + ".model"), "--at", "q=0");
    assertThat(eval.status()).isEqualTo(2);
    assertThat(eval.err()).contains(message);
  }

  private Outcome sum(Path file, String sheet, String term) throws IOException {
    String text =
        "data \""
            + file
            + "\""
            + (sheet == null ? "" : " sheet \"" + sheet + "\"")
            + "\nminimize sum("
            + term
            + ")";
    return Outcome.of("eval", Files.writeString(folder.resolve("m.model"), text), "--json");
  }

  /** The first sheet of sheets.xlsx is hidden. The next has a title, a margin and a note. */
  @ParameterizedTest
  @CsvSource({
    "sheets, x, 1235.5450001",
    "sheets, date, 6061.5",
    "sheets, share, 0.075",
    "sheets, flag, 1",
    "sheets, txt, 7.5",
    "dates-1904, date, 4041",
    "dates-1904, x + _2020, 15",
    "dates-1904, y when known(y), 4"
  })
  void aWorkbookGivesItsValuesWhateverTheirFormat(String name, String term, double value)
      throws IOException {
    assertThat(sum(FILES.resolve(name + ".xlsx"), null, term).number("objective"))
        .isCloseTo(value, within(1e-10));
  }

  @ParameterizedTest
  @CsvSource({
    ", f, no saved value",
    ", ambig, stored as text",
    "one, x, #DIV/0!",
    "Dta, x, Did you mean 'Data'"
  })
  void aWorkbooksFaultsAreNamed(String sheet, String term, String message) throws IOException {
    assertThat(sum(FILES.resolve("sheets.xlsx"), sheet, term).err()).contains(message);
  }

  @Test
  void aWorkbookThatUnpacksPastTheLimitIsRefused() throws IOException {
    Path file = folder.resolve("large.xlsx");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.setLevel(1);
      zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
      byte[] mebibyte = new byte[1 << 20];
      for (int i = 0; i <= Limits.DATA_BYTES >> 20; i++) {
        zip.write(mebibyte);
      }
    }
    assertThat(sum(file, null, "x").err()).contains("unpacks to more than the limit");
  }

  @Test
  void everyFileTravelsToAMasterAndIntoTheResult() throws IOException {
    Path own = Files.createDirectories(folder.resolve("own"));
    Files.writeString(folder.resolve("sides.csv"), "side,weight\nnorth,1\nsouth,3");
    Files.writeString(own.resolve("aims.csv"), "north,south\n1,2\n3,4\n5,6");
    Path model =
        Files.writeString(
            own.resolve("m.model"),
            """
      set sides from "../sides.csv"
      table "../sides.csv" by sides
      data "aims.csv" as aim by sides
      data "%s" sheet "Data"
      variable z
      minimize sum(sum(weight[s] * (z - aim[s] - flag)^2 for s in sides))
      """
                .formatted(FILES.resolve("sheets.xlsx")));
    Path out = folder.resolve("out");
    Outcome local = Outcome.of("run", model, "--out", out, "--json");
    assertThat(local.json().getAsJsonObject("decisions").get("z").getAsDouble())
        .isCloseTo(3.75 + 1.0 / 3, within(1e-9));
    assertThat(Outcome.of("run", model, "--data", own.resolve("aims.csv")).err())
        .contains("several 'data' lines");

    Files.delete(folder.resolve("sides.csv"));
    Files.delete(own.resolve("aims.csv"));
    assertThat(Outcome.of("run", out.resolve("job.yaml"), "--json").bits()).isEqualTo(local.bits());
    try (Cluster cluster = new Cluster(folder.resolve("store"))) {
      cluster.addWorker(1);
      Job job = JobFile.read(out.resolve("job.yaml"));
      assertThat(Cluster.bits(cluster.result(cluster.submit(job.toBuilder()))))
          .isEqualTo(Cluster.bits(Solver.solve(job)));
    }
  }
}
