package dev.turnpike.model.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.turnpike.model.DataFile;
import dev.turnpike.model.InputException;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.front.Form;
import dev.turnpike.model.front.Frontend;
import dev.turnpike.model.text.Decoding;
import dev.turnpike.model.text.Options;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class UsedColumnsTest {
  private static final String MODEL =
      "data \"d.csv\"\nvariable m in [0, 9]\nminimize sum((if(known(y), y, 0) - m * x * t)^2)";

  private static String table(String header, String row, String oddRow, String end) {
    return header
        + "\n"
        + IntStream.range(0, 300)
            .mapToObj(i -> (i == 200 ? oddRow : row).replace("@", "" + i) + "\n")
            .collect(Collectors.joining())
        + end;
  }

  /** The objective and the warnings, or else the error. */
  private static String reading(String text) {
    try {
      Frontend.Compiled model =
          Frontend.compile(
              new ModelSource("m", MODEL).withData(new DataFile("d.csv", text)),
              Map.of(),
              Options.NONE,
              Optional.empty(),
              Form.PATH);
      return model.instance().evaluate(Map.of("m", new double[] {0.5})).objective()
          + " "
          + model.warnings();
    } catch (InputException e) {
      return e.getMessage().replaceAll("column \\d+|header's \\d+", "");
    }
  }

  static Stream<String> files() {
    String header = "id,junk,a,b,X,c,y,d";
    String row = "@,1,2,3,@.5,text,7,9";
    return Stream.of(
        table(header, row, row, ""),
        table("\uFEFFA title\n\n" + header, row, "# a comment", "\nSource: ours\n"),
        table(header, row, "", ""),
        table(header, row, "@,1,2,3,4,\"a, \"\"b\"\"\",,9", ""),
        table(header, row, ",,2,3,,text,,9", ""),
        table(header, row, "@,1,2,3,4", ""),
        table(header, row, row + ",5", ""),
        table(header, row, "@,1,2,3,oops,text,7,9", ""),
        table(header, row, row, "9,1,2,3,4,Total,7,9\n"),
        table(header, row, "@,1,2,3,4,\",7,9\n5,1,2,3,4,\",7,9", ""),
        table("id;junk;a;b;x;c;y;d", "@;1;2;3,25;1.045;text;2.000;9", "@;1;2;3;1.045;text;1;9", ""),
        table("id\tjunk\ta\tT (h)\tx\tc\ty\td", "@\t1\t2\t3\t4,5\ttext\t2\t9", "", ""));
  }

  @ParameterizedTest
  @MethodSource("files")
  void aModelReadsTheSameFromWhatIsLeft(String text) throws IOException {
    String cut =
        UsedColumns.of("d.csv", () -> new BufferedReader(new StringReader(text)), MODEL)
            .orElseThrow();
    assertThat(cut.length()).isLessThan(text.length());
    assertThat(reading(cut)).isEqualTo(reading(Decoding.clean(text)));
  }
}
