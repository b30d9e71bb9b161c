package dev.turnpike.model.staged;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.RandomModel;
import dev.turnpike.model.analysis.Kinks;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.instance.DiscreteInstance;
import dev.turnpike.model.kkt.Sparsity;
import dev.turnpike.model.newton.Derivatives;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Branch;
import dev.turnpike.model.syntax.Parser;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The exact sparse derivatives against central differences. */
class StagedProgramTest {
  private static final int MODELS = 150;

  private int compared;
  private int skipped;

  @Test
  void onRandomModelsWithOneOrMoreStatesOfTheWorld() {
    for (int seed = 0; seed < MODELS; seed++) {
      Random random = new Random(seed);
      String text = new RandomModel(random).text;
      try {
        check(program(text, 1 + seed % 3, random), random);
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed + ":\n" + text, e);
      }
    }
    assertThat(skipped).isLessThan(compared / 10);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "root r in [-9, 9] of r^3 + r - x * u; next x = r * u; minimize sum(r^2 * a)",
        "event e when x * u > 1; next x = x * u + e * a^2; minimize sum(x^2 * (1 + e))",
        "next x = x * u; require sum(x * u) * final(x) == a; minimize ln(sum(x^2)) * sum(u^3)"
      })
  void onRootsHeldEventsAndFunctionsOfSums(String lines) {
    String start = "periods 4; variable a in [-2, 2]; control u in [-2, 2]; state x = a^2; ";
    Random random = new Random(1);
    StagedProgram program = program((start + lines).replace("; ", "\n"), 1, random);
    program.hold(Branch.of(new int[] {2}));
    check(program, random);
    assertThat(compared).isPositive();
    assertThat(skipped).isZero();
  }

  /** Each decision is either shared by the states of the world or learnt. */
  private static StagedProgram program(String text, int worlds, Random random) {
    DiscreteInstance instance = DiscreteInstance.of("test", Parser.parse("test", text), Map.of());
    Formulation formulation = instance.formulation();
    Box box = instance.problem().space().box();
    BitSet learnt = new BitSet();
    learnt.set(random.nextInt(box.dimension() + 1), box.dimension());
    double[] probabilities = new double[worlds];
    Arrays.fill(probabilities, 1.0 / worlds);
    Scenarios scenarios =
        worlds == 1
            ? Scenarios.certain(box)
            : Scenarios.of(
                box, probabilities, new double[worlds][box.dimension()], new BitSet(), learnt);
    return new StagedProblem(
            formulation, Kinks.of(formulation, new BitSet()), scenarios, new int[0])
        .program();
  }

  private void check(StagedProgram program, Random random) {
    Sparsity sparsity = program.shape().sparsity();
    double[] x = random.doubles(sparsity.unknowns(), 0.2, 1.5).toArray();
    double[] multipliers = random.doubles(sparsity.rows(), -1, 1).toArray();
    double costWeight = random.nextDouble(0.5, 2);
    Derivatives exact = new Derivatives(sparsity);
    program.differentiate(x, costWeight, multipliers, exact);
    double[] rows = new double[sparsity.rows()];
    assertThat(exact.cost).isCloseTo(program.values(x, rows), within(1e-9));
    assertThat(exact.rows).containsExactly(rows, within(1e-9));

    for (int j = 0; j < x.length; j++) {
      double[] unit = new double[x.length];
      unit[j] = 1;
      compare(
          new double[] {exact.gradient[j]},
          at -> new double[] {program.values(at, new double[rows.length])},
          x,
          j);
      compare(
          IntStream.range(0, rows.length)
              .mapToDouble(row -> sparsity.rowTimes(row, exact.jacobian, unit))
              .toArray(),
          at -> {
            double[] values = new double[rows.length];
            program.values(at, values);
            return values;
          },
          x,
          j);
      double[] curvature = new double[x.length];
      sparsity.addHessianTimes(exact.hessian, 1, unit, curvature);
      compare(curvature, at -> lagrangianSlopes(program, at, costWeight, multipliers), x, j);
    }
  }

  private static double[] lagrangianSlopes(
      StagedProgram program, double[] x, double costWeight, double[] multipliers) {
    Sparsity sparsity = program.shape().sparsity();
    Derivatives there = new Derivatives(sparsity);
    program.differentiate(x, costWeight, multipliers, there);
    double[] slopes = Arrays.stream(there.gradient).map(slope -> costWeight * slope).toArray();
    for (int row = 0; row < multipliers.length; row++) {
      sparsity.addRow(row, there.jacobian, multipliers[row], slopes);
    }
    return slopes;
  }

  private void compare(double[] exact, Function<double[], double[]> function, double[] x, int j) {
    double[] fine = difference(function, x, j, 1e-6);
    double[] coarse = difference(function, x, j, 4e-6);
    double[] values = function.apply(x);
    for (int i = 0; i < exact.length; i++) {
      // A row that does not apply, or the start of a peak, has no slope to measure.
      if (values[i] == Double.NEGATIVE_INFINITY) {
        continue;
      }
      double allowed = 1e-5 * (1 + Math.abs(fine[i]));
      // Where two step lengths disagree, there is a kink between them.
      if (Math.abs(fine[i] - coarse[i]) < allowed / 10) {
        assertThat(exact[i]).as("entry %d in unknown %d", i, j).isCloseTo(fine[i], within(allowed));
        compared++;
      } else {
        skipped++;
      }
    }
  }

  private static double[] difference(
      Function<double[], double[]> function, double[] x, int j, double step) {
    double[] moved = x.clone();
    moved[j] = x[j] + step;
    double[] high = function.apply(moved);
    moved[j] = x[j] - step;
    double[] low = function.apply(moved);
    return IntStream.range(0, high.length)
        .mapToDouble(i -> (high[i] - low[i]) / (2 * step))
        .toArray();
  }
}
