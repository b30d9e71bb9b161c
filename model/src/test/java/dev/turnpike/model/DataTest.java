package dev.turnpike.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DataTest {
  private static Evaluation read(String csv, String model) {
    return Model.compile(
            new ModelSource("m", "data \"d.csv\"\n" + model)
                .withData(new DataFile("d.csv", csv.replace("/", "\n"))),
            Map.of())
        .evaluate(Map.of());
  }

  /** A slash stands for a line end. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,unit_cost/1,1234.5/2,-0.25",
        "x;unit cost/1;1234,5/2;-0,25/",
        "sep=;/x;unit cost/1;1.234,5/2;−0,25",
        "x\tunit cost\tnote/1\t1234.5\ta, b; c/2\t-.25",
        "\"x\",\"unit cost\"/\"1\",\"1,234.5\"/\"2\",\"-2.5E-1\"",
        "Costs, 2024//,,/name, x , unit  cost ($),/\"a, \"\"b\"\"/c\",1, 1 234.5,//,,,/d,+2,-0.250,//",
        "# x,unit_cost/x|unit-cost/1|1234.5/2|-0.25"
      })
  void aTableReadsTheSameHoweverItWasSaved(String csv) {
    Evaluation read = read(csv, "minimize sum(x * unit_cost)");
    assertThat(read.quantity("unit_cost").values()).containsExactly(1234.5, -0.25);
    assertThat(read.objective()).isEqualTo(1234);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "x,y/1,2//,3| row 4, column 'x': the cell is empty",
        "x,y/1,2/NA,3| row 3, column 'x': 'NA' is not a number",
        "x,y/12%,2| '12%' is not a number",
        "x,y/\"1,234\",2| row 2, column 'x': '1,234' could have decimals or thousands",
        "x;y/1.234;2| could have decimals or thousands",
        "x;y/1,5;2/2.5;3| row 3, column 'x': '2.5' and '1,5' mark their decimals differently",
        "x,y/1,5,2| row 2, column 3: the row has more cells",
        "x,x,y/1,2,3| 2 columns of d.csv are called 'x'",
        "X,y/1,2| Did you mean 'X'?",
        "x,y| no rows",
        "x,y/1,2/\"3,4| a quote is never closed",
        "n,x,y/a,1,2/Total,1,2| row 3: this looks like a row of totals"
      })
  void whatIsWrongOrAmbiguousIsNamedWithItsPlace(String csv, String message) {
    assertThatThrownBy(() -> read(csv, "minimize sum(x * y)"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void otherColumnsSettleADecimalMark() {
    assertThat(read("x;y/1.234;0.5", "minimize sum(x + y)").objective()).isEqualTo(1.734);
    assertThat(read("x;y/1.234;0,5", "minimize sum(x + y)").objective()).isEqualTo(1234.5);
    assertThat(read("x/1,5/2,5", "minimize sum(x)").objective()).isEqualTo(4);
  }

  @Test
  void columnsGiveTheDatesAndTheModelsOwnNamesComeFirst() {
    Evaluation read = read("year,t,k/1990,5,a/1995,7,b", "k = 2\nminimize sum(k * t)");
    assertThat(read.dates()).containsExactly(1990, 1995);
    assertThat(read.objective()).isEqualTo(24);
  }
}
