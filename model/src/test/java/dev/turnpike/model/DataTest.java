package dev.turnpike.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.turnpike.model.front.Form;
import dev.turnpike.model.front.Frontend;
import dev.turnpike.model.text.Options;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
        "# x,unit_cost/x|unit-cost/1|1234.5/2|-0.25",
        "# made by savetxt/# x unit_cost/1.0 1234.5/2.0 -0.25",
        "   x  unit_cost/0  1     1234.5/1  2      -0.25",
        "X,Unit Cost/TRUE,123450%/2,-25 %",
        "Indicator,x/Updated,2024-06-28//x,unit_cost/1,1234.5/2,-0.25",
        ",x,unit_cost/,1,1234.5/,2,-0.25/,Source: our own",
        "n,x,unit_cost/a,1,1234.5/Max,2,-0.25//Special value/:,not available"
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
        "x,y/1,2//,3| 'x' is missing in 1 row of d.csv, which is row 4",
        "x,y/1,2/NA,3| 'x' is missing in 1 row",
        "x,y/1,2/n.a.,3| row 3, column 'x': 'n.a.' is not a number",
        "x,y/12%,2/3,4| '3' and '12%' are of different kinds",
        "x\ty/1.045\t1/987\t2| '1.045' could have decimals or thousands",
        "x y/1 2/3| row 3, column 2: the row has fewer cells",
        "x,y/31.12.2020,1| with the year first",
        "year,x,y/2020,1,1/2021,2,1/,3,2| row 4: this looks like a row of totals",
        "n,x,y/a,1,1/b,2,1/c,4,1/Total (all),7,3| row 5: this looks like a row of totals",
        "n,x,y/Chile,1,1/United Arab Emirates,,| 'x' is missing",
        "x,y/1,2/x,y/3,4| row 3, column 'x': 'x' is not a number",
        "x,y/\"1,234\",2| row 2, column 'x': '1,234' could have decimals or thousands",
        "x;y/1.234;2| could have decimals or thousands",
        "x;y/1,5;2/2.5;3| row 3, column 'x': '2.5' and '1,5' mark their decimals differently",
        "x,y/1,5,2| row 2, column 3: the row has more cells",
        "x,x,y/1,2,3| 2 columns of d.csv are called 'x'",
        "xx,y/1,2| Did you mean 'xx'?",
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

  private static List<String> warnings(String csv, String model) {
    return Frontend.compile(
            new ModelSource("m", "data \"d.csv\"\n" + model.replace(" / ", "\n"))
                .withData(new DataFile("d.csv", csv.replace("/", "\n"))),
            Map.of(),
            Options.NONE,
            Optional.empty(),
            Form.PATH)
        .warnings();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
    a;x/1;1,045 | minimize sum(x) | was read as 1.045
    a;x/1.5;1,045 | minimize sum(x) | was read as 1045
    x/1/-999/2 | minimize sum(x) | row 3, column 'x': '-999' was read as a number
    x,y/1,2/,/3,4 | minimize sum(x) | row 3 is empty
    year,x/Total,3/2020,1/2021,2 | minimize sum(x) | row 2 may sum up other rows
    year,x/2020,1/2021,2/2022,4/Median,2 | minimize sum(x) | row 5 may sum up other rows
    n,x/a,1/Source: OECD, 2024 | minimize sum(x) | row 3 was taken for a note
    x,n/1,a/2,"/3,"/4,b | minimize sum(x) | row 3 has a quote
    T,x/5,1 | minimize sum(t * x) | not the column 'T'
    PI/5 | minimize sum(pi) | not the column 'PI'
    inf/5 | minimize sum(if(inf > 2, 1, 0)) | is infinity
    when,x/2020Q2,1/2020Q1,2 | minimize sum(lag(x) when t > 0) | column 'when' of d.csv fall
    d,x/01.02.2021,1/31.01.2021,2 | state k = 0 / next k = x / minimize final(k) | column 'd' of d.csv fall
    d,x/"Mar 5, 2021",1/"Feb 7, 2021",2 | state k = 0 / next k = x / minimize final(k) | column 'd' of d.csv fall
    Hours,x/0,1/2,2/8,3 | state k = 0 / rate k = x / minimize final(k) | If column 'Hours' holds their times
    """)
  void whatMayBeMisreadGetsAWarning(String csv, String model, String warning) {
    assertThat(warnings(csv, model)).singleElement().asString().contains(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
    T,x/15,1/16,2 | minimize sum(T * t)
    inf,x/5,1 | variable q in [0, inf] / minimize q + sum(x)
    x,y//1,2//3,4// | minimize sum(x)
    x,n/1,"two/lines"/2,b | minimize sum(x)
    year,x/2021,1/2020,2 | minimize sum(x)
    x,y/1.045,1/2.310,2 | minimize sum(x)
    sex,x/Total,3/F,1/M,2/Total,4/F,1/M,3 | minimize sum(x)
    """)
  void anOrdinaryFileGetsNone(String csv, String model) {
    assertThat(warnings(csv, model)).isEmpty();
  }

  @Test
  void datesAreYearsWithAFraction() {
    assertThat(
            read(
                    "d/2020-07-02/2021-01-01 00:00:00/2020Q2/Q4 2020/2020-04/2020M07",
                    "minimize sum(d)")
                .quantity("d")
                .values())
        .containsExactly(2020.5, 2021, 2020.25, 2020.75, 2020.25, 2020.5);
  }

  @Test
  void missingRowsKeepTheirPeriods() {
    String csv = "n,y/a,1/b,./c,../d,:/e,NA/f,NaN/g,/h,2/i,3";
    assertThat(read(csv, "minimize sum(t * y when known(y))").objective()).isEqualTo(7 * 2 + 8 * 3);
    assertThat(read(csv, "minimize sum(y - lag(y) when known(y) and known(lag(y)))").objective())
        .isEqualTo(1);
    assertThatThrownBy(() -> read(csv, "minimize sum(y - lag(y) when known(y) and t > 0)"))
        .hasMessageContaining("missing in 6 rows")
        .hasMessageContaining("known(lag(y))");
    assertThatThrownBy(() -> read(csv, "state k = 0\nnext k = k + y\nminimize final(k)"))
        .hasMessageContaining("missing in 6 rows");
  }
}
