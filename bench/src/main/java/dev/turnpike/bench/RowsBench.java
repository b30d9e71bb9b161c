package dev.turnpike.bench;

import dev.turnpike.model.DataFile;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.Job;

/** A nonlinear fit as its data grow tenfold, from reading the CSV to the standard errors. */
final class RowsBench {
  private static final String MODEL =
      """
      data "rows.csv"
      variable a in [0, 10]
      variable b in [0, 10]
      variable c in [-5, 5]
      minimize sum((y - a * exp(-b * x) - c)^2)
      """;

  private RowsBench() {}

  static void run() {
    fit(100_000);
    double[] small = fit(100_000);
    double[] large = fit(1_000_000);
    Rows.row(
        "A fit to 1,000,000 rows by `auto`",
        Rows.time(large[0]),
        Rows.time(small[0]) + " for 100,000",
        Rows.figure(large[0] / small[0]),
        "about 10");
    Rows.row(
        "The most heap in use after a collection",
        Rows.figure(large[1] / 1e6) + " MB",
        Rows.figure(small[1] / 1e6) + " MB",
        Rows.figure(large[1] / small[1]),
        "about 10, or less");
  }

  /** The seconds, and in a second run that is interrupted by collections, the bytes. */
  private static double[] fit(int rows) {
    RandomStream random = new Seed(1).stream("rows", 0);
    StringBuilder csv = new StringBuilder("x,y\n");
    for (int row = 0; row < rows; row++) {
      double x = 3 * random.uniform();
      csv.append((float) x)
          .append(',')
          .append((float) (2 * Math.exp(-1.5 * x) + 0.5 + 0.1 * random.normal()))
          .append('\n');
    }
    Job job =
        Job.of(new ModelSource("fit", MODEL).withData(new DataFile("rows.csv", csv.toString())))
            .option("standard_errors", "true")
            .build();
    Runnable solve =
        () ->
            Measure.require(
                Math.abs(Measure.solve(job, 2).best().orElseThrow().quantity("b").value() - 1.5)
                    < 0.02,
                "the true rate");
    double seconds = Measure.seconds(solve);
    return new double[] {seconds, Measure.mostHeap(seconds, solve)};
  }
}
