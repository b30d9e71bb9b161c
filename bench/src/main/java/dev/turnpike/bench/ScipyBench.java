package dev.turnpike.bench;

import dev.turnpike.model.ModelSource;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.Job;
import java.util.List;

/** DICE-2016R against SciPy's L-BFGS-B on a NumPy version of the model. */
final class ScipyBench {
  private static final double OPTIMUM = 4517.3146811528;

  private ScipyBench() {}

  static void run() {
    Job job = Job.of(ModelSource.builtIn("dice-2016r")).build();
    double error = Math.abs(Measure.solve(job, 2).objective() - OPTIMUM);
    double seconds = Measure.inTurns(15, 9, () -> Measure.seconds(() -> Measure.solve(job, 2)))[0];
    for (String gradient : List.of("own", "batched")) {
      double[] peer = Measure.numbers("/usr/bin/python3", "bench/peers/scipy_dice.py", gradient);
      Measure.require(error <= Math.abs(peer[1] - OPTIMUM), "at least SciPy's accuracy");
      String ours = Rows.time(seconds) + ", to " + Numbers.rounded(error, 1);
      String theirs =
          Rows.time(peer[0]) + ", to " + Numbers.rounded(Math.abs(peer[1] - OPTIMUM), 1);
      if (gradient.equals("own")) {
        Rows.atLeast(
            "DICE-2016R, warm, against L-BFGS-B with its own differences",
            ours,
            theirs,
            peer[0] / seconds,
            20);
      } else {
        Rows.row(
            "The same, with the differences vectorized by hand",
            ours,
            theirs,
            Rows.figure(peer[0] / seconds),
            "");
      }
    }
  }
}
