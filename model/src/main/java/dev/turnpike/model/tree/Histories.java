package dev.turnpike.model.tree;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The tree of histories of some events. A node is a period with the dates of the events so far.
 * Nodes are numbered period by period, so each comes after its parent.
 *
 * <p>A set of events is a mask of bits. An event's date is the first period in which it has fired,
 * or 0 if it has not.
 */
final class Histories {
  final int periods;
  final int events;

  /** The first node of each period, which is that of the trunk, and last the number of all. */
  final int[] first;

  final int[] parent;
  final int[] fired;

  /** The child in which no further event fires. */
  private final int[] calm;

  Histories(int periods, int events) {
    this.periods = periods;
    this.events = events;
    first = new int[periods + 1];
    for (int t = 0; t < periods; t++) {
      first[t + 1] = first[t] + power(t + 1, events);
    }
    parent = new int[count()];
    fired = new int[count()];
    calm = new int[count()];
    parent[0] = -1;
    for (int t = 0; t + 1 < periods; t++) {
      for (int node = first[t]; node < first[t + 1]; node++) {
        calm[node] = at(t + 1, dates(t, node));
        for (int firing = 0; firing < 1 << events; firing++) {
          if ((firing & fired[node]) == 0) {
            parent[child(t, node, firing)] = node;
            fired[child(t, node, firing)] = fired[node] | firing;
          }
        }
      }
    }
  }

  static double count(int periods, int events) {
    return IntStream.rangeClosed(1, periods).mapToDouble(t -> StrictMath.pow(t, events)).sum();
  }

  int count() {
    return first[periods];
  }

  private static int power(int base, int exponent) {
    return exponent == 0 ? 1 : base * power(base, exponent - 1);
  }

  int period(int node) {
    int found = Arrays.binarySearch(first, node);
    return found >= 0 ? found : -found - 2;
  }

  int[] dates(int t, int node) {
    int[] dates = new int[events];
    Arrays.setAll(dates, e -> (node - first[t]) / power(t + 1, e) % (t + 1));
    return dates;
  }

  /** The node of a period on the way to these dates. */
  int at(int t, int[] dates) {
    int node = first[t];
    for (int e = 0; e < events; e++) {
      node += dates[e] <= t ? dates[e] * power(t + 1, e) : 0;
    }
    return node;
  }

  /** The next node if just these events fire. */
  int child(int t, int node, int firing) {
    int child = calm[node];
    for (int e = 0; e < events; e++) {
      child += (firing >> e & 1) * (t + 1) * power(t + 2, e);
    }
    return child;
  }

  /**
   * The chance that just these events fire at a node, differentiated once in the probability of
   * each event in {@code by}.
   *
   * @param probabilities by node, and then by event
   */
  double chance(int node, int firing, int by, double[] probabilities) {
    double chance = 1;
    for (int e = 0; e < events; e++) {
      if ((fired[node] >> e & 1) == 0) {
        boolean fires = (firing >> e & 1) == 1;
        double p = probabilities[node * events + e];
        chance *= (by >> e & 1) == 1 ? (fires ? 1 : -1) : fires ? p : 1 - p;
      }
    }
    return (by & fired[node]) == 0 ? chance : 0;
  }
}
