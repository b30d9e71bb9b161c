package dev.turnpike.bench;

import dev.turnpike.model.ModelSource;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;

/**
 * When a reduced system saves time: against a descent on the full system, as the part outside the
 * core grows.
 */
final class SrspBench {
  private SrspBench() {}

  static void run() {
    for (int layers : new int[] {2, 74, 740}) {
      for (int pieces : new int[] {1, 5}) {
        Job.Builder model =
            Job.of(ModelSource.builtIn("climate-economy"))
                .set("layers", layers)
                .set("pieces", pieces);
        Job direct = model.method("local").build();
        Job reduced = model.method("srsp").build();
        double[] seconds =
            Measure.inTurns(1, 3, () -> searchSeconds(reduced), () -> searchSeconds(direct));
        Rows.row(
            "`srsp` on "
                + Numbers.count(11 + 2L * layers)
                + " states, "
                + pieces
                + (pieces == 1 ? " decision" : " decisions"),
            Rows.time(seconds[0]),
            Rows.time(seconds[1]) + " by `local`",
            Rows.figure(seconds[1] / seconds[0]),
            "");
      }
    }
  }

  private static double searchSeconds(Job job) {
    Result result = Measure.solve(job, 1);
    Measure.require(result.stop().equals("converged"), "convergence, not " + result.stop());
    return result.seconds();
  }
}
