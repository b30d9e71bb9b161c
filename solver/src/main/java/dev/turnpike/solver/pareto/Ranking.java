package dev.turnpike.solver.pareto;

import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.CriteriaPoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** NSGA-II's order of a population: by layers of non-domination, and within a layer by crowding. */
final class Ranking {
  /** A member with its layer, from 0, and its crowding distance. */
  record Ranked(CriteriaPoint member, int layer, double crowding) {
    static final Comparator<Ranked> BEST_FIRST =
        (a, b) ->
            a.layer != b.layer
                ? Integer.compare(a.layer, b.layer)
                : Double.compare(b.crowding, a.crowding);

    Ranked keep(Archive archive) {
      return new Ranked(member.keep(archive), archive.keep(layer), archive.keep(crowding));
    }
  }

  private Ranking() {}

  /**
   * The best so many. Infeasible members follow the feasible ones, by their excess, and failures
   * come last.
   */
  static List<Ranked> best(List<CriteriaPoint> members, int count) {
    List<CriteriaPoint> feasible = new ArrayList<>();
    List<CriteriaPoint> others = new ArrayList<>();
    for (CriteriaPoint member : members) {
      (member.score().feasible() ? feasible : others).add(member);
    }
    List<Ranked> ranked = new ArrayList<>();
    List<List<CriteriaPoint>> layers = layers(feasible);
    for (int layer = 0; layer < layers.size() && ranked.size() < count; layer++) {
      double[] crowding = crowding(layers.get(layer));
      for (int i = 0; i < crowding.length; i++) {
        ranked.add(new Ranked(layers.get(layer).get(i), layer, crowding[i]));
      }
    }
    others.sort(Comparator.comparing(CriteriaPoint::score));
    for (int i = 0; i < others.size(); i++) {
      ranked.add(new Ranked(others.get(i), layers.size() + i, 0));
    }
    ranked.sort(Ranked.BEST_FIRST);
    return new ArrayList<>(ranked.subList(0, count));
  }

  /** Taken in order of their costs, each point joins the first layer in which none dominates it. */
  private static List<List<CriteriaPoint>> layers(List<CriteriaPoint> points) {
    points.sort(Pareto.BY_COSTS);
    List<List<CriteriaPoint>> layers = new ArrayList<>();
    for (CriteriaPoint point : points) {
      int layer = 0;
      while (layer < layers.size() && isDominated(point, layers.get(layer))) {
        layer++;
      }
      if (layer == layers.size()) {
        layers.add(new ArrayList<>());
      }
      layers.get(layer).add(point);
    }
    return layers;
  }

  /**
   * With two objectives, the last of a layer has its least second cost, so no other need be tried.
   */
  private static boolean isDominated(CriteriaPoint point, List<CriteriaPoint> layer) {
    int first = point.costs().length == 2 ? layer.size() - 1 : 0;
    for (int i = layer.size() - 1; i >= first; i--) {
      if (layer.get(i).covers(point) && !point.covers(layer.get(i))) {
        return true;
      }
    }
    return false;
  }

  private static double[] crowding(List<CriteriaPoint> layer) {
    double[] crowding = new double[layer.size()];
    double[] costs = new double[layer.size()];
    Integer[] order = new Integer[layer.size()];
    int last = layer.size() - 1;
    for (int k = 0; k < layer.get(0).costs().length; k++) {
      for (int i = 0; i <= last; i++) {
        costs[i] = layer.get(i).costs()[k];
        order[i] = i;
      }
      Arrays.sort(order, (i, j) -> Double.compare(costs[i], costs[j]));
      double range = costs[order[last]] - costs[order[0]];
      crowding[order[0]] = Double.POSITIVE_INFINITY;
      crowding[order[last]] = Double.POSITIVE_INFINITY;
      for (int i = 1; i < last && range > 0 && range < Double.POSITIVE_INFINITY; i++) {
        crowding[order[i]] += (costs[order[i + 1]] - costs[order[i - 1]]) / range;
      }
    }
    return crowding;
  }
}
