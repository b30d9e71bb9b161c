package dev.turnpike.model.continuous;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Template;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Gaussian elimination, written as definitions, on a sparse matrix that starts as the identity. It
 * does not pivot: a short step keeps the diagonal large.
 */
final class SymbolicLu {
  private final Stages stages;
  private final Template text;

  /** The entries that are not 0, by row and column. */
  private final List<NavigableMap<Integer, Expr>> rows = new ArrayList<>();

  SymbolicLu(Stages stages, int size) {
    this.stages = stages;
    text = stages.text;
    for (int i = 0; i < size; i++) {
      rows.add(new TreeMap<>(Map.of(i, text.number(1))));
    }
  }

  void subtract(int row, int column, Expr term) {
    Expr old = rows.get(row).get(column);
    rows.get(row)
        .put(
            column,
            stages.named(old == null ? text.of("-{0}", term) : text.of("{0} - {1}", old, term)));
  }

  /** Leaves the multipliers below the diagonal, and the reciprocals of the pivots on it. */
  void factor() {
    for (int k = 0; k < rows.size(); k++) {
      Expr reciprocal = stages.named(text.of("1 / {0}", entry(k, k)));
      rows.get(k).put(k, reciprocal);
      for (int i = k + 1; i < rows.size(); i++) {
        if (rows.get(i).containsKey(k)) {
          rows.get(i).put(k, stages.named(text.of("{0} * {1}", entry(i, k), reciprocal)));
          for (int j : rows.get(k).tailMap(k, false).keySet()) {
            subtract(i, j, text.of("{0} * {1}", entry(i, k), entry(k, j)));
          }
        }
      }
    }
  }

  /** Once it is factored. */
  List<Expr> solve(List<Expr> right) {
    List<Expr> x = new ArrayList<>(right);
    for (int i = 0; i < rows.size(); i++) {
      x.set(i, remainder(x.get(i), rows.get(i).headMap(i), x));
    }
    for (int i = rows.size() - 1; i >= 0; i--) {
      x.set(
          i,
          stages.named(
              text.of(
                  "{0} * {1}",
                  remainder(x.get(i), rows.get(i).tailMap(i, false), x), entry(i, i))));
    }
    return x;
  }

  private Expr remainder(Expr from, Map<Integer, Expr> entries, List<Expr> x) {
    Expr rest = from;
    for (Map.Entry<Integer, Expr> entry : entries.entrySet()) {
      rest =
          stages.named(text.of("{0} - {1} * {2}", rest, entry.getValue(), x.get(entry.getKey())));
    }
    return rest;
  }

  private Expr entry(int row, int column) {
    return requireNonNull(rows.get(row).get(column));
  }
}
