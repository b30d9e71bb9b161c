package dev.turnpike.solver.annealing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.ModelSource;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.run.Study;
import org.junit.jupiter.api.Test;

class ChainTest {
  /** The first numbers of RANMAR, the generator of Marsaglia and Zaman. */
  private static double[] ranmar(int ij, int kl, int count) {
    int[] s = {ij / 177 % 177 + 2, ij % 177 + 2, kl / 169 % 178 + 1, kl % 169};
    double[] lagged = new double[97];
    for (int bit = 0; bit < 97 * 24; bit++) {
      s = new int[] {s[1], s[2], s[0] * s[1] % 179 * s[2] % 179, (53 * s[3] + 1) % 169};
      lagged[bit / 24] += s[3] * s[2] % 64 >= 32 ? Math.scalb(1.0, -1 - bit % 24) : 0;
    }
    double[] numbers = new double[count];
    long carry = 362436;
    for (int n = 0; n < count; n++) {
      int i = Math.floorMod(96 - n, 97);
      lagged[i] = (lagged[i] - lagged[Math.floorMod(32 - n, 97)] + 1) % 1;
      carry = Math.floorMod(carry - 7654321, 16777213);
      numbers[n] = (lagged[i] - carry / 16777216.0 + 1) % 1;
    }
    return numbers;
  }

  @Test
  void theExampleOfGoffesProgramIsReproducedToTheEvaluation() {
    assertThat(ranmar(1802, 9373, 20_001)[20_000] * 16777216).isEqualTo(6533892);
    double[] uniforms = ranmar(1, 2, 20_000);
    double[] start = {2.354471, -0.319186};
    Box box =
        new Box(new double[] {-1e25, -1e25}, new double[] {1e25, 1e25}, new int[0], start, true);
    Chain chain =
        new Chain(
            box,
            start,
            new Schedule(5, 0.5, 20, 5, 1e-6, 1),
            place -> uniforms[(int) place],
            100_000);
    Evaluator judge = Study.of(Job.of(ModelSource.builtIn("judge")).build()).problem().evaluator();
    int evaluations = 0;
    for (; !chain.finished(); evaluations++) {
      chain.tell(judge.evaluate(chain.ask()));
    }
    assertThat(evaluations).isEqualTo(5401);
    assertThat(chain.best().score().cost()).isCloseTo(16.081730133668, within(1e-11));
  }
}
