package dev.turnpike.model.staged;

import dev.turnpike.model.analysis.Kinks;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.kernel.Lazy;
import dev.turnpike.model.kkt.Stages;
import dev.turnpike.model.newton.Lagrangian;
import dev.turnpike.model.newton.Shape;
import dev.turnpike.model.newton.Start;
import dev.turnpike.model.problem.Branch;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A model as Newton's method takes it. Safe for many threads. */
public final class StagedProblem {
  /**
   * A row that nothing moves rules out a branch if it exceeds this, which is more than rounding.
   */
  private static final double CLEARLY_MISSED = 1e-6;

  private final StagedModel model;
  private final Scenarios scenarios;
  private final StagedLayout layout;
  private final Paths paths;
  private final int rows;

  private final Lazy<SwitchDistances> switches;
  private final int[] integers;
  private final int[] forecasts;

  public StagedProblem(Formulation formulation, Kinks kinks, Scenarios scenarios, int[] forecasts) {
    // Other derivatives add terms to the graph, under the same lock.
    synchronized (formulation.graph()) {
      model = StagedModel.of(formulation, kinks, scenarios);
      layout = new StagedLayout(model, scenarios, formulation.periods());
      paths = new Paths(formulation, model, scenarios, layout.unknowns);
    }
    rows = formulation.rowCount();
    switches =
        new Lazy<>(formulation.graph(), () -> new SwitchDistances(formulation, kinks.switches()));
    this.scenarios = scenarios;
    integers = scenarios.box().integers();
    this.forecasts = forecasts;
  }

  /** The same for other values of the parameters, without compiling again. */
  public StagedProblem(StagedProblem like, Scenarios scenarios) {
    this.scenarios = scenarios;
    model = like.model;
    layout = new StagedLayout(model, scenarios, like.layout.unknowns.periods);
    paths = new Paths(like.paths, scenarios);
    rows = like.rows;
    switches = like.switches;
    integers = like.integers;
    forecasts = like.forecasts;
  }

  /** As for {@link Batch.Switches}. */
  public double[][] switches(double[][] points) {
    return Stream.of(points)
        .map(scenarios::points)
        .map(switches.get()::at)
        .toArray(double[][]::new);
  }

  /** A new use of it, with working memory of its own. */
  public Descents descents() {
    return new Descents(this);
  }

  StagedProgram program() {
    return new StagedProgram(layout);
  }

  Paths paths() {
    return paths;
  }

  /**
   * The Lagrangian at some decisions.
   *
   * @param slopes in each decision; they vanish, but for those on a bound or held still
   * @param weights 1 for the cost, and then the multiplier of each constraint row in the first
   *     state of the world
   * @param stationarity the largest slope that a decision could follow, scaled
   */
  public record Sensitivity(double[] slopes, double[] weights, double stationarity) {}

  /** With events in these periods, and with the decisions in {@code still} as if on a bound. */
  public Sensitivity sensitivity(double[] decisions, int[] held, IntPredicate still) {
    StagedProgram program = program();
    program.hold(Branch.of(held));
    boolean[] stillUnknowns = new boolean[layout.shape.unknowns()];
    for (int i = 0; i < decisions.length; i++) {
      stillUnknowns[layout.unknowns.ofDecision[i]] = still.test(i);
    }
    Lagrangian lagrangian =
        Lagrangian.at(program, start(program, paths.unknowns(decisions), decisions), stillUnknowns);
    double[] weights = new double[1 + rows];
    weights[0] = 1;
    for (Placement part : List.of(layout.period, layout.closing)) {
      int size = part.lanes / layout.opening.lanes;
      for (int row = 0; row < part.function.columns.length; row++) {
        for (int t = 0; t < size; t++) {
          double multiplier = lagrangian.multipliers()[part.firstRow[t] + row];
          // An equality that pulls the other way is its second half.
          weights[part.function.columns[row] + t + (multiplier < 0 ? size : 0)] =
              Math.abs(multiplier);
        }
      }
    }
    return new Sensitivity(
        paths.decisions(lagrangian.gradient()), weights, lagrangian.stationarity());
  }

  /**
   * A start at the unknowns x, with the forecasts and the held integers as in the decisions. What
   * the free ones cannot move is found by evaluating with NaN in their place: it still comes out as
   * a number.
   */
  Start start(StagedProgram program, double[] x, double[] decisions) {
    Shape shape = layout.shape;
    Stages stages = shape.sparsity().stages();
    double[] probe = new double[x.length];
    Arrays.setAll(probe, j -> shape.lower()[j] == shape.upper()[j] ? shape.lower()[j] : Double.NaN);
    Branch branch = program.branch();
    IntStream.concat(
            IntStream.of(forecasts),
            IntStream.range(0, integers.length)
                .filter(k -> !branch.isRelaxed() || branch.lower()[k] == branch.upper()[k])
                .map(k -> integers[k]))
        .forEach(i -> probe[layout.unknowns.ofDecision[i]] = decisions[i]);
    for (int k = 0; k < stages.count() && stages.states() > 0; k++) {
      if (stages.parent()[k] == Stages.NONE || hasKnownState(probe, stages.parent()[k])) {
        program.simulate(k, probe);
      }
    }
    boolean[] freeUnknowns = new boolean[x.length];
    for (int j = 0; j < x.length; j++) {
      freeUnknowns[j] = Double.isNaN(probe[j]);
      x[j] = freeUnknowns[j] ? x[j] : probe[j];
    }
    double[] rows = new double[shape.rows()];
    program.values(probe, rows);
    boolean[] freeRows = new boolean[rows.length];
    boolean possible = true;
    for (int k = 0; k < stages.count(); k++) {
      int firstOwn = stages.firstRow()[k] + stages.states();
      System.arraycopy(
          freeUnknowns, stages.firstUnknown()[k], freeRows, stages.firstRow()[k], stages.states());
      for (int row = firstOwn; row < stages.firstRow()[k + 1]; row++) {
        freeRows[row] = Double.isNaN(rows[row]);
        possible &= !((shape.inequality()[row] ? rows[row] : Math.abs(rows[row])) > CLEARLY_MISSED);
      }
    }
    return new Start(x, freeUnknowns, freeRows, possible);
  }

  private boolean hasKnownState(double[] probe, int stage) {
    Stages stages = layout.shape.sparsity().stages();
    for (int i = 0; i < stages.states(); i++) {
      if (!Double.isNaN(probe[stages.firstUnknown()[stage] + i])) {
        return true;
      }
    }
    return false;
  }
}
