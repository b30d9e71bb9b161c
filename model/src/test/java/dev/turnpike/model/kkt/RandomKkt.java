package dev.turnpike.model.kkt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** A random system on a forest of stages with shared unknowns, that one kind of solver takes. */
final class RandomKkt {
  final Sparsity sparsity;
  final KktMatrix matrix;

  private final Random random;
  private final List<Integer> rowStart = new ArrayList<>(List.of(0));
  private final List<Integer> column = new ArrayList<>();
  private final List<Integer> hessianRow = new ArrayList<>();
  private final List<Integer> hessianColumn = new ArrayList<>();
  private final BitSet dynamics = new BitSet();
  private final boolean exactDynamics;

  /** The larger the diagonal, the more likely the inertia is that of a minimum. */
  RandomKkt(Random random, KktSolver.Kind kind, double diagonal) {
    this.random = random;
    exactDynamics = kind != KktSolver.Kind.SPARSE;
    int count = 1 + random.nextInt(6);
    int states = 1 + random.nextInt(3);
    int[] parent = IntStream.range(0, count).map(k -> random.nextInt(k + 1) - 1).toArray();
    int[] firstUnknown = new int[count + 1];
    for (int k = 0; k < count; k++) {
      int controls = kind == KktSolver.Kind.CONDENSED ? 0 : random.nextInt(3);
      firstUnknown[k + 1] = firstUnknown[k] + states + controls;
    }
    int unknowns = firstUnknown[count] + random.nextInt(4);
    int[] shared = IntStream.range(firstUnknown[count], unknowns).toArray();
    int[] firstRow = new int[count + 1];
    int[] firstEntry = new int[count + 1];
    for (int k = 0; k < count; k++) {
      int[] own = with(firstUnknown, k, shared);
      for (int i = 0; i < states; i++) {
        dynamics.set(rowStart.size() - 1);
        addRow(
            parent[k] == Stages.NONE ? shared : with(firstUnknown, parent[k], shared),
            firstUnknown[k] + i);
      }
      for (int rows = random.nextInt(3); rows > 0; rows--) {
        addRow(own);
      }
      addHessian(own);
      firstRow[k + 1] = rowStart.size() - 1;
      firstEntry[k + 1] = hessianRow.size();
    }
    addHessian(shared);
    sparsity =
        new Sparsity(
            unknowns,
            array(rowStart),
            array(column),
            array(hessianRow),
            array(hessianColumn),
            new Stages(parent, states, firstUnknown, firstRow, firstEntry));
    double[] jacobian = random.doubles(column.size(), -1, 1).toArray();
    dynamics.stream().forEach(row -> jacobian[rowStart.get(row + 1) - 1] = -1);
    matrix =
        new KktMatrix(
            random.doubles(hessianRow.size(), -1, 1).toArray(),
            random.doubles(unknowns, diagonal / 2, diagonal).toArray(),
            jacobian,
            random.doubles(sparsity.rows(), 0.1, 10).toArray());
  }

  RealMatrix dense() {
    int n = sparsity.unknowns();
    RealMatrix lower = MatrixUtils.createRealMatrix(n + sparsity.rows(), n + sparsity.rows());
    double[] diagonal = Arrays.copyOf(matrix.diagonal(), n + sparsity.rows());
    for (int at = 0; at < hessianRow.size(); at++) {
      int i = hessianRow.get(at);
      int j = hessianColumn.get(at);
      lower.addToEntry(i, j, matrix.hessian()[at] / (i == j ? 2 : 1));
    }
    for (int row = 0; row < sparsity.rows(); row++) {
      for (int at = rowStart.get(row); at < rowStart.get(row + 1); at++) {
        lower.addToEntry(n + row, column.get(at), matrix.jacobian()[at]);
      }
      diagonal[n + row] = exactDynamics && dynamics.get(row) ? 0 : -1 / matrix.stiffness()[row];
    }
    return lower.add(lower.transpose()).add(MatrixUtils.createRealDiagonalMatrix(diagonal));
  }

  private static int[] with(int[] firstUnknown, int stage, int[] shared) {
    return IntStream.concat(
            IntStream.range(firstUnknown[stage], firstUnknown[stage + 1]), IntStream.of(shared))
        .toArray();
  }

  private void addRow(int[] possible, int... last) {
    IntStream.of(possible).filter(unused -> random.nextInt(4) > 0).forEach(column::add);
    IntStream.of(last).forEach(column::add);
    rowStart.add(column.size());
  }

  private void addHessian(int[] unknowns) {
    for (int i = 0; i < unknowns.length; i++) {
      for (int j = 0; j <= i; j++) {
        if (random.nextBoolean()) {
          hessianRow.add(unknowns[i]);
          hessianColumn.add(unknowns[j]);
        }
      }
    }
  }

  private static int[] array(List<Integer> values) {
    return values.stream().mapToInt(Integer::intValue).toArray();
  }
}
