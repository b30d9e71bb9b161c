package dev.turnpike.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SetsTest {
  private static final Map<String, String> FILES =
      Map.of(
          "regions.csv",
              "id,Region,Pop (m),GDP\n1,New York,8,\"1,200.5\"\n2,Côte d'Ivoire,26,70\n3,NA,2,NA",
          "long.csv",
              "year,region,L\n2000,New York,1\n2000,NA,3\n2000,Côte d'Ivoire,2\n2000,World,6\n2010,New York,4\n2010,Côte d'Ivoire,5\n2010,NA,6",
          "wide.csv", "year;NA;New York;Côte d'Ivoire\n2000;1;0,5;1\n2010;2;0,5;1",
          "late.csv", "year,z\n2000,1\n2011,2",
          "short.csv", "year,z\n2000,1",
          "twice.csv", "L,z\n1,1\n2,2");

  private static Model compile(String lines, Map<String, Double> settings) {
    ModelSource source =
        new ModelSource("m", "set regions from \"regions.csv\"\n" + lines.replace(" / ", "\n"));
    for (Map.Entry<String, String> file : FILES.entrySet()) {
      source = source.withFile(file.getKey(), new DataFile(file.getKey(), file.getValue()));
    }
    return Model.compile(source, settings);
  }

  @Test
  void tablesAndLongAndWideFilesGiveFamilies() {
    Evaluation read =
        compile(
                """
      table "regions.csv" by regions
      data "long.csv" by regions
      data "wide.csv" as w by regions
      total[r] = Pop_m[r] + if(known(GDP[r]), GDP[r], 0) + sum(L[r] * w[r]) for r in regions
      minimize sum(total[r] for r in regions)
      """,
                Map.of("Pop_m[NA]", 3.0))
            .evaluate(Map.of());
    assertThat(read.dates()).containsExactly(2000, 2010);
    assertThat(read.quantity("total[New_York]").value()).isEqualTo(8 + 1200.5 + 2.5);
    assertThat(read.quantity("total[Côte_d_Ivoire]").value()).isEqualTo(26 + 70 + 7);
    assertThat(read.quantity("total[NA]").value()).isEqualTo(3 + 15);
  }

  @Test
  void membersDoNotClashWithQuantitiesAndMixWithRanges() {
    String text =
        """
      set sides = north, south
      param north = 100
      param p[sides] = 1, north
      param a[1..2, sides] = [1, 2], [3, 4]
      minimize sum(a[i, r] * p[r] for r in sides, i in 1..2) + sum(if(r != q and r == north, 0.5, 0) for r in sides, q in sides)
      """;
    assertThat(Models.compile(text).evaluate(Map.of()).objective()).isEqualTo(604.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
     table "regions.csv" by regions / minimize sum(GDP[r] for r in regions); 'GDP[NA]' is missing in regions.csv, row 4
     table "regions.csv" by regions / minimize GPD[NA]; Did you mean 'GDP'?
     table "regions.csv" by regions / minimize GDP; GDP[r]
     table "regions.csv" by regions / minimize GDP[New_Yrok]; Did you mean 'New_York'?
     table "long.csv" by regions / minimize L[NA]; 'New_York' already has row 2
     set other = NA, Peru / table "regions.csv" by other / minimize GDP[NA]; no row for 'Peru'
     data "late.csv" as w by regions / minimize 1; no column for 'New_York'
     data "long.csv" by regions / data "short.csv" / minimize sum(z); has 2 rows, and short.csv has 1
     data "long.csv" by regions / data "late.csv" / minimize sum(z); where late.csv has '2011'
     data "late.csv" / data "twice.csv" / minimize sum(z); 2 columns of late.csv or twice.csv are called 'z'
     data "long.csv" by regions / minimize sum(year[NA]); the same for every member
     """)
  void filesThatDoNotFitAreRefused(String lines, String message) {
    assertThatThrownBy(() -> compile(lines, Map.of()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
