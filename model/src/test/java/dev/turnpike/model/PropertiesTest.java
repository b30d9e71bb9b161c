package dev.turnpike.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.RowsOutcome;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.ScoresOutcome;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Properties that hold for any model. A failure names its seed and shows the model. */
class PropertiesTest {
  private static final int MODELS = 300;

  private static void forRandomModels(BiConsumer<RandomModel, Random> property) {
    for (int seed = 0; seed < MODELS; seed++) {
      Random random = new Random(seed);
      RandomModel model = new RandomModel(random);
      try {
        property.accept(model, random);
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed + ":\n" + model.text, e);
      }
    }
  }

  @Test
  void kernelAgreesWithAPlainEvaluator() {
    forRandomModels(
        (model, random) -> {
          double[][] points = RandomModel.points(random, 5);
          double[][] rows = Models.problem(model.text).evaluator().evaluate(new Batch.Rows(points));
          for (int i = 0; i < points.length; i++) {
            double[] expected = model.simulate(points[i]);
            // A constraint that does not vary with time is one row.
            for (int column = 0; column < rows[i].length; column++) {
              assertThat(rows[i][column])
                  .isCloseTo(expected[column], within(1e-7 * (1 + Math.abs(expected[column]))));
            }
          }
        });
  }

  @Test
  void anOutcomeDoesNotDependOnItsBatchOrOnTheProgramThatGaveIt() {
    forRandomModels(
        (model, random) -> {
          Evaluator evaluator = Models.problem(model.text).evaluator();
          double[][] points = RandomModel.points(random, 1 + random.nextInt(600));
          int chosen = random.nextInt(points.length);
          double[] together = evaluator.evaluate(new Batch.Scores(points))[chosen];
          assertThat(evaluator.evaluate(Batch.Scores.of(points[chosen]))[0])
              .containsExactly(together);
          Score ofRows = RowsOutcome.scoreIn(evaluator.evaluate(new Batch.Rows(points))[chosen]);
          Score score = ScoresOutcome.scoreIn(together);
          assertThat(ofRows.cost()).isEqualTo(score.cost());
          // A score allows for the rounding of the terms.
          assertThat(ofRows.violation() - score.violation())
              .isBetween(0.0, 10 * Score.ROUNDING * (1 + score.violation()));
        });
  }

  @Test
  void pathsHaveTheKernelsBits() {
    forRandomModels(
        (model, random) -> {
          Instance instance = Models.instance(model.text);
          double[][] points = RandomModel.points(random, 1);
          double[] rows = instance.problem().evaluator().evaluate(new Batch.Rows(points))[0];
          double[] payoffs = instance.describe(points[0]).quantity("payoff").values();
          assertThat(DoubleStream.of(payoffs).map(payoff -> payoff - 1).toArray())
              .containsExactly(Arrays.copyOfRange(rows, 1, rows.length));
        });
  }

  @Test
  void gradientsAgreeWithDifferences() {
    AtomicInteger compared = new AtomicInteger();
    forRandomModels(
        (model, random) -> {
          Problem problem = Models.problem(model.text);
          double[] weights = random.doubles(1 + problem.space().rows(), -1, 1).toArray();
          double[][] points = RandomModel.points(random, 2);
          int[] columns = {0, Batch.Slopes.WEIGHTED};
          double[][] gradients =
              problem.evaluator().evaluate(new Batch.Slopes(points, columns, weights));
          for (int lane = 0; lane < 2; lane++) {
            for (int i = 0; i < RandomModel.DIMENSION; i++) {
              double[] used = lane == 0 ? new double[] {1} : weights;
              double fine = difference(model, points[lane], i, 1e-6, used);
              double allowed = 1e-5 * (1 + Math.abs(fine));
              // Where two step lengths disagree, there is a kink between them.
              if (Math.abs(fine - difference(model, points[lane], i, 4e-6, used)) < allowed / 10) {
                assertThat(gradients[lane][i]).isCloseTo(fine, within(allowed));
                compared.incrementAndGet();
              }
            }
          }
        });
    assertThat(compared.get()).isGreaterThan(MODELS * 2 * RandomModel.DIMENSION * 9 / 10);
  }

  private static double difference(
      RandomModel model, double[] point, int i, double step, double[] weights) {
    double[] above = point.clone();
    double[] below = point.clone();
    above[i] += step;
    below[i] -= step;
    double[] high = model.simulate(above);
    double[] low = model.simulate(below);
    return IntStream.range(0, weights.length)
            .mapToDouble(k -> weights[k] * (high[k] - low[k]))
            .sum()
        / (2 * step);
  }

  @Test
  void aDamagedModelCompilesOrGetsAMessage() {
    String noise = "()[],=<>^*-+\"# \n\t.e01txyµ−;";
    List<String> words =
        List.of(
            " sum(x) ",
            " t ",
            " inf ",
            " in ",
            "\nnext ",
            "\nparam ",
            "\nevent e when ",
            "\nreport ",
            " not ",
            " 0/0 ",
            " peak(u) ");
    forRandomModels(
        (model, random) -> {
          for (int attempt = 0; attempt < 10; attempt++) {
            StringBuilder text = new StringBuilder(model.text);
            int at = random.nextInt(text.length());
            String inserted =
                random.nextBoolean()
                    ? words.get(random.nextInt(words.size()))
                    : String.valueOf(noise.charAt(random.nextInt(noise.length())));
            text.replace(at, at + random.nextInt(4), inserted);
            try {
              Instance instance = Models.instance(text.toString());
              assertThat(instance.describe(instance.problem().space().box().guess()).quantities())
                  .isNotEmpty();
            } catch (InputException e) {
              assertThat(e.place()).matches("test.model(:\\d+:\\d+)?");
              assertThat(e.remedy()).isNotBlank();
            }
          }
        });
  }
}
