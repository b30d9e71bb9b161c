package dev.turnpike.solver.direct;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Picks the cells that are potentially optimal. For a target x below the best cost less its margin,
 * a cell needs the slope max(excess, height + x) / size to reach it; those with the least for some
 * x are picked.
 */
final class Envelope {
  private static final double TIE = 1e-13;

  /**
   * The numerators of a cell's slope: its weighted violation, and that plus its cost above the
   * highest target.
   */
  record Need(int cell, double size, double excess, double height) {
    double slope(double x) {
      return Math.max(excess, height + x) / size;
    }
  }

  private Envelope() {}

  /**
   * With {@code ties}, also the cells of the same size and all but the same need; {@code level} is
   * the size of a cost.
   */
  static int[] pick(List<Need> all, boolean ties, double level) {
    Map<Double, Need> lowest = new HashMap<>();
    all.forEach(need -> lowest.merge(need.size(), need, (a, b) -> b.height() < a.height() ? b : a));
    List<Need> front =
        all.stream()
            .filter(
                need -> {
                  Need other = requireNonNull(lowest.get(need.size()));
                  return need.cell() == other.cell()
                      || Math.max(need.excess(), need.height())
                          < Math.max(other.excess(), other.height());
                })
            .toList();
    List<Need> picked = new ArrayList<>();
    Need current =
        Collections.min(
            front,
            Comparator.comparingDouble((Need need) -> need.slope(0))
                .thenComparingDouble(need -> -need.size()));
    for (double x = 0; !picked.contains(current); ) {
      picked.add(current);
      Need leader = current;
      double from = x;
      x = Double.POSITIVE_INFINITY;
      for (Need other : front) {
        double at = overtakes(other, leader, from);
        if (at < x || (at == x && Double.isFinite(at) && other.size() < current.size())) {
          x = at;
          current = other;
        }
      }
    }
    Map<Double, Double> heights = new HashMap<>();
    picked.forEach(need -> heights.put(need.size(), need.height()));
    return (ties
            ? all.stream()
                .filter(
                    need ->
                        need.height()
                            <= heights.getOrDefault(need.size(), Double.NaN) + TIE * level)
            : picked.stream())
        .mapToInt(Need::cell)
        .toArray();
  }

  /**
   * The least x, from {@code from} on, beyond which one cell needs less than the leader; infinite
   * if none.
   */
  private static double overtakes(Need other, Need leader, double from) {
    double pastExcess = other.excess() * leader.size() / other.size() - leader.height();
    if (other.size() > leader.size()) {
      return Math.max(
          from,
          Math.max(
              pastExcess,
              (other.height() * leader.size() - leader.height() * other.size())
                  / (other.size() - leader.size())));
    }
    return pastExcess > from
            && (other.height() + pastExcess) / other.size()
                < (leader.height() + pastExcess) / leader.size()
        ? pastExcess
        : Double.POSITIVE_INFINITY;
  }
}
