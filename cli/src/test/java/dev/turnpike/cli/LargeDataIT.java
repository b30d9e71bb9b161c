package dev.turnpike.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.syntax.Limits;
import java.io.RandomAccessFile;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Data files in a heap of 512 MB. */
@Timeout(240)
class LargeDataIT {
  @TempDir Path home;

  @Test
  void aLargeFileIsRefusedByItsSizeOrReadForItsUsedColumns() throws Exception {
    try (Processes processes = new Processes(home)) {
      Files.writeString(
          home.resolve("fit.model"),
          "data \"d.csv\"\nvariable m in [0, 9]\nminimize sum((y - m * x)^2)");
      try (RandomAccessFile sparse = new RandomAccessFile(home.resolve("d.csv").toFile(), "rw")) {
        sparse.setLength(Limits.DATA_BYTES + 1L);
      }
      assertThat(processes.startIn("512m", "check", "fit.model").finish().err())
          .contains("limit of 256 MiB");
      try (Writer out = Files.newBufferedWriter(home.resolve("d.csv"))) {
        out.write("id,a,b,note,x,c,y\n");
        for (int row = 0; row < 150_000; row++) {
          out.write(row + ",1,2," + "n".repeat(1030) + ",2,3,6\n");
        }
      }
      assertThat(Files.size(home.resolve("d.csv")) >> 20).isEqualTo(149);
      assertThat(
              processes
                  .startIn("512m", "run", "fit.model", "--json", "--method=local")
                  .finish()
                  .json()
                  .getAsJsonObject("decisions")
                  .get("m")
                  .getAsDouble())
          .isCloseTo(3, within(1e-9));
    }
  }
}
