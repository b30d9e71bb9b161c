package dev.turnpike.model.staged;

import dev.turnpike.model.kkt.Stages;
import dev.turnpike.model.newton.Derivatives;
import dev.turnpike.model.newton.NonlinearProgram;
import dev.turnpike.model.newton.Shape;
import dev.turnpike.model.problem.Branch;
import java.util.Arrays;

/** A smooth branch of a model, with its states as unknowns. For one thread at a time. */
final class StagedProgram implements NonlinearProgram {
  private final StagedLayout layout;
  private final Stages stages;
  private final StageEvaluator opening;
  private final StageEvaluator period;
  private final StageEvaluator closing;
  private Branch branch = Branch.ONLY;

  StagedProgram(StagedLayout layout) {
    this.layout = layout;
    stages = layout.shape.sparsity().stages();
    int[] rowStart = layout.shape.sparsity().rowStart();
    int worlds = layout.opening.lanes;
    opening = new StageEvaluator(layout.opening, rowStart, worlds);
    period = new StageEvaluator(layout.period, rowStart, worlds);
    closing = new StageEvaluator(layout.closing, rowStart, worlds);
  }

  void hold(Branch held) {
    branch = held;
    opening.branch = held;
    period.branch = held;
    closing.branch = held;
  }

  Branch branch() {
    return branch;
  }

  @Override
  public Shape shape() {
    return layout.shape;
  }

  /** Sets a stage's states in x from the dynamics. */
  void simulate(int stage, double[] x) {
    int parent = stages.parent()[stage];
    if (parent == Stages.NONE) {
      opening.advance(stage / layout.unknowns.periods, x, stages.firstUnknown()[stage]);
    } else {
      period.advance(parent, x, stages.firstUnknown()[stage]);
    }
  }

  @Override
  public double values(double[] x, double[] rows) {
    double cost = opening.values(x, rows) + period.values(x, rows) + closing.values(x, rows);
    subtractStates(x, rows);
    return cost;
  }

  @Override
  public void differentiate(double[] x, double costWeight, double[] multipliers, Derivatives into) {
    into.cost = 0;
    Arrays.fill(into.gradient, 0);
    opening.differentiate(x, costWeight, multipliers, into);
    period.differentiate(x, costWeight, multipliers, into);
    closing.differentiate(x, costWeight, multipliers, into);
    subtractStates(x, into.rows);
    int[] rowStart = layout.shape.sparsity().rowStart();
    for (int row : layout.dynamicsRows) {
      into.jacobian[rowStart[row + 1] - 1] = -1;
    }
  }

  private void subtractStates(double[] x, double[] rows) {
    for (int i = 0; i < layout.dynamicsRows.length; i++) {
      rows[layout.dynamicsRows[i]] -= x[layout.dynamicsStates[i]];
    }
  }
}
