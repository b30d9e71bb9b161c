package dev.turnpike.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CsvTablesTest {
  @Test
  void textThatStartsLikeAFormulaStaysTextAndNumbersStayNumbers() throws IOException {
    StringWriter out = new StringWriter();
    CsvTables.rows(
        Stream.of("=1+1", "+1", "-1", "@a", "plain", -1.5)
            .map(cell -> Map.<String, Object>of("=heading", cell))
            .toList(),
        out);
    assertThat(out.toString().lines())
        .containsExactly("'=heading", "'=1+1", "'+1", "'-1", "'@a", "plain", "-1.5");
  }
}
