package dev.turnpike.solver.mcs;

import dev.turnpike.model.math.Vectors;
import dev.turnpike.solver.mcs.Costs.Valued;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The minimizers that MCS has found, and the points from which it has already searched. */
final class Basket implements Persistent {
  private static final int MOST_COMPARED = 20;

  /** The relative distance within which two minimizers are one. */
  private static final double SAME_PLACE = 1e-6;

  private List<Valued> minimizers = new ArrayList<>();
  private List<Valued> used = new ArrayList<>();

  boolean hasUsed(Valued start) {
    return used.stream()
        .anyMatch(
            each -> each.value() == start.value() && Arrays.equals(each.point(), start.point()));
  }

  void use(Valued start) {
    used.add(start);
  }

  void add(Valued minimizer) {
    if (minimizers.stream()
        .noneMatch(
            known ->
                distance(known, minimizer) <= SAME_PLACE * (1 + Vectors.norm(known.point())))) {
      minimizers.add(minimizer);
    }
  }

  /**
   * The point, or a better one met on the way, unless the cost falls steadily from it to a known
   * minimizer.
   */
  Optional<Valued> survivor(Valued candidate, Costs costs) {
    Valued x = candidate;
    for (Valued known :
        minimizers.stream()
            .sorted(Comparator.comparingDouble(each -> distance(each, candidate)))
            .limit(MOST_COMPARED)
            .toList()) {
      if (known.value() > x.value()) {
        continue;
      }
      double[] way = Vectors.minus(known.point(), x.point());
      Valued first = costs.of(x.along(way, 1.0 / 3));
      if (first.value() > x.value()) {
        continue;
      }
      Valued second = costs.of(x.along(way, 2.0 / 3));
      if (second.value() <= Math.max(first.value(), known.value())
          && Math.min(first.value(), second.value()) >= known.value()) {
        return Optional.empty();
      }
      x = x.orLower(first).orLower(second.value() < known.value() ? second : first);
    }
    return Optional.of(x);
  }

  private static double distance(Valued a, Valued b) {
    return Vectors.norm(Vectors.minus(a.point(), b.point()));
  }

  @Override
  public void persist(Archive archive) {
    minimizers = archive.keep(minimizers, Costs.NONE, each -> each.keep(archive));
    used = archive.keep(used, Costs.NONE, each -> each.keep(archive));
  }
}
