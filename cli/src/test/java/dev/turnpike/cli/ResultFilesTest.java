package dev.turnpike.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files of {@code --out} that only some jobs have. */
class ResultFilesTest {
  @TempDir Path folder;

  @Test
  void aComparisonIsTabledAndItsFolderRepeatsIt() throws IOException {
    Outcome run =
        Outcome.of("compare", "judge", "--methods=de,direct", "--runs=3", "--out", folder);
    assertThat(run.out()).containsPattern("de +16.08173013\\d* +16.08173013\\d* +\\S+ +100%");
    assertThat(Files.readAllLines(folder.resolve("compare.csv")))
        .map(line -> line.replaceAll(",.*", ""))
        .containsExactly("method", "de", "direct");
    String curves = Files.readString(folder.resolve("curves.csv"));
    assertThat(curves).startsWith("method,seed,evaluations,objective\nde,1,").contains("direct,3,");
    Path again = folder.resolve("again");
    Outcome.of("run", folder.resolve("job.yaml"), "--out", again);
    assertThat(again.resolve("curves.csv")).hasContent(curves);
  }

  @Test
  void theFolderCarriesTheDataThatReplacedTheModelsOwn() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("mean.model"),
            "data \"absent.csv\"\nvariable m in [0, 9]\nminimize sum((Unit_cost - m)^2)");
    Path data =
        Files.writeString(
            folder.resolve("costs.csv"),
            "Costs by plant\r\n\r\nPlant;Unit cost (€)\r\nKöln;1,5\r\n\"Graz; old\";3,5\r\n",
            Charset.forName("windows-1252"));
    Path out = folder.resolve("out");
    Outcome run = Outcome.of("run", model, "--data", data, "--out", out, "--json");
    assertThat(run.number("objective")).isCloseTo(2, within(1e-12));
    assertThat(run.text("name")).isEqualTo("mean.model");
    Files.delete(data);
    assertThat(Outcome.of("run", out.resolve("job.yaml"), "--json").bits()).isEqualTo(run.bits());
  }

  @Test
  void aRuleHasARowForEachNode() throws IOException {
    Outcome.of("run", "../examples/feedback/4-point.model", "--option=nodes=5,3", "--out", folder);
    List<String> rows = Files.readAllLines(folder.resolve("rule.csv"));
    assertThat(rows).hasSize(16).startsWith("x,y,value,a");
    assertThat(rows.get(8)).startsWith("0,0,0,");
    assertThat(Stream.of(rows.get(11).split(",", -1)).mapToDouble(Double::parseDouble).toArray())
        .containsExactly(new double[] {0.5, 0, 0.5, -Math.PI}, within(1e-9));
  }

  @Test
  void aTreesDecisionsAreReadBackBranchByBranch(@TempDir Path out) throws IOException {
    String model = "../solver/src/test/resources/models/hazard-tiny.model";
    Outcome run = Outcome.of("run", model, "--out", out, "--json");
    assertThat(Files.readAllLines(out.resolve("paths.csv")))
        .hasSize(5)
        .first()
        .isEqualTo("year,e,M,tipped");
    Outcome again = Outcome.of("eval", model, "--from", out.resolve("result.json"), "--json");
    assertThat(again.number("objective")).isEqualTo(run.number("objective"));
    assertThat(
            Outcome.of(
                    "eval",
                    model,
                    "--from",
                    out.resolve("result.json"),
                    "--at",
                    "e[tipped=3]=0",
                    "--json")
                .number("objective"))
        .isLessThan(run.number("objective"));
    assertThat(
            Outcome.of(
                    "eval", model, "--from", out.resolve("result.json"), "--at", "e=0.5", "--json")
                .number("objective"))
        .isCloseTo(1.7792368784, within(1e-9));
  }
}
