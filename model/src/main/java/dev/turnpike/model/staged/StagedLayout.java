package dev.turnpike.model.staged;

import dev.turnpike.model.kkt.Sparsity;
import dev.turnpike.model.kkt.Stages;
import dev.turnpike.model.newton.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The rows and derivatives of all stages, in the order that the solvers take them. */
final class StagedLayout {
  final Unknowns unknowns;
  final Placement opening;
  final Placement period;
  final Placement closing;
  final Shape shape;

  /** Each row of dynamics, and the state that it gives. */
  final int[] dynamicsRows;

  final int[] dynamicsStates;

  private final int[] rowStart;
  private final int[] column;
  private final boolean[] inequality;
  private final int[] hessianRow;
  private final int[] hessianColumn;
  private int rows;
  private int entries;

  StagedLayout(StagedModel model, Scenarios scenarios, int periods) {
    unknowns = new Unknowns(model, scenarios, periods);
    opening = new Placement(model.opening(), unknowns, scenarios, 0, periods);
    period = new Placement(model.period(), unknowns, scenarios, 0, 1);
    closing = new Placement(model.closing(), unknowns, scenarios, periods - 1, periods);
    long mostRows = 0;
    long mostSlopes = 0;
    long curvatures = 0;
    for (Placement part : parts()) {
      mostRows += (long) part.lanes * part.function.rows();
      mostSlopes +=
          part.lanes * Stream.of(part.function.jacobian).mapToLong(row -> row.length + 1).sum();
      for (boolean pooled : part.pooled) {
        curvatures += pooled ? 1 : part.lanes;
      }
    }
    rowStart = new int[Math.toIntExact(mostRows + 1)];
    inequality = new boolean[rowStart.length];
    column = new int[Math.toIntExact(mostSlopes)];
    hessianRow = new int[Math.toIntExact(curvatures)];
    hessianColumn = new int[hessianRow.length];
    dynamicsRows = new int[Math.multiplyExact(unknowns.stages, model.states().size())];
    dynamicsStates = new int[dynamicsRows.length];
    Stages stages = layOut(periods, model.states().size());
    shape =
        new Shape(
            new Sparsity(
                unknowns.lower.length,
                Arrays.copyOf(rowStart, rows + 1),
                Arrays.copyOf(column, rowStart[rows]),
                hessianRow,
                hessianColumn,
                stages),
            unknowns.lower,
            unknowns.upper,
            Arrays.copyOf(inequality, rows),
            unknowns.solver);
  }

  List<Placement> parts() {
    return List.of(opening, period, closing);
  }

  private Stages layOut(int periods, int states) {
    int[] parent = new int[unknowns.stages];
    int[] firstRow = new int[parent.length + 1];
    int[] firstEntry = new int[parent.length + 1];
    for (int stage = 0; stage < parent.length; stage++) {
      int world = stage / periods;
      boolean first = stage % periods == 0;
      parent[stage] = first ? Stages.NONE : stage - 1;
      addDynamics(first ? opening : period, first ? world : stage - 1, stage);
      if (first) {
        addOwn(opening, world);
      }
      addOwn(period, stage);
      if (stage % periods == periods - 1) {
        addOwn(closing, world);
      }
      firstRow[stage + 1] = rows;
      firstEntry[stage + 1] = entries;
    }
    for (Placement part : parts()) {
      part.firstPooled = entries;
      addCurvatures(part, 0, true);
    }
    return new Stages(parent, states, unknowns.firstUnknown, firstRow, firstEntry);
  }

  private void addDynamics(Placement part, int lane, int stage) {
    part.firstDynamics[lane] = rows;
    for (int i = 0; i < part.function.dynamics; i++) {
      dynamicsRows[stage * part.function.dynamics + i] = rows;
      dynamicsStates[stage * part.function.dynamics + i] = unknowns.firstUnknown[stage] + i;
      addRow(part, lane, i);
      column[rowStart[rows]++] = unknowns.firstUnknown[stage] + i;
    }
  }

  private void addOwn(Placement part, int lane) {
    part.firstRow[lane] = rows;
    for (int i = 0; i < part.function.inequality.length; i++) {
      inequality[rows] = part.function.inequality[i];
      addRow(part, lane, part.function.dynamics + i);
    }
    part.firstEntry[lane] = entries;
    addCurvatures(part, lane, false);
  }

  private void addRow(Placement part, int lane, int row) {
    int at = rowStart[rows];
    for (int leaf : part.function.jacobian[row]) {
      column[at++] = part.unknown[leaf][lane];
    }
    rowStart[++rows] = at;
  }

  private void addCurvatures(Placement part, int lane, boolean pooled) {
    for (int e = 0; e < part.pooled.length; e++) {
      if (part.pooled[e] == pooled) {
        int first = part.unknown[part.function.hessian[e][0]][lane];
        int second = part.unknown[part.function.hessian[e][1]][lane];
        hessianRow[entries] = Math.max(first, second);
        hessianColumn[entries++] = Math.min(first, second);
      }
    }
  }
}
