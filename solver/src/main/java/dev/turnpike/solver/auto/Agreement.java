package dev.turnpike.solver.auto;

import dev.turnpike.model.problem.Box;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The ends of the runs so far, and how many of them are at the best one. */
final class Agreement implements Persistent {
  /** Two costs are the same within so many roundings, beyond what a descent leaves open. */
  private static final int SAME_ULPS = 2000;

  /**
   * Inexact ends agree within this share of the early spread of costs. They must also be within
   * this share of their own size, or negligible, or at the same point.
   */
  private static final double ROUGH_SHARE = 1e-6;

  private static final double NEGLIGIBLE = 1e-9;

  /** Larger points are kept for the best end alone. */
  private static final int MOST_COMPARED = 1000;

  private final Box box;
  private List<End> ends = new ArrayList<>();
  private End best = End.NONE;

  Agreement(Box box) {
    this.box = box;
  }

  void add(End end) {
    ends.add(box.dimension() > MOST_COMPARED ? end.withoutPoint() : end);
    best = end.replaces(best, box) ? end : best;
  }

  End best() {
    return best;
  }

  int runs() {
    return ends.size();
  }

  /** The ends at the best value, whether or not they are sound. */
  List<End> level() {
    return ends.stream().filter(end -> isAt(end, best)).toList();
  }

  List<End> agreeing() {
    return level().stream().filter(End::isSound).toList();
  }

  long agreeingKinds() {
    return agreeing().stream().map(End::kind).distinct().count();
  }

  /** How many different worse values runs have ended at, plateaus apart. */
  int rivals() {
    List<End> rivals = new ArrayList<>(List.of(best));
    ends.stream()
        .filter(end -> !end.score().failed() && end.isSound())
        .sorted(Comparator.comparing(End::score))
        .forEachOrdered(
            end -> {
              if (!isAt(end, rivals.get(rivals.size() - 1))) {
                rivals.add(end);
              }
            });
    return rivals.size() - 1;
  }

  private boolean isAt(End end, End leader) {
    double noise = leader.noise() + SAME_ULPS * Math.ulp(leader.score().cost());
    if (end.exact() && leader.exact()) {
      return end.score().agreesWith(leader.score(), noise);
    }
    double spread =
        ends.stream()
            .mapToDouble(End::spread)
            .filter(each -> each > 0)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    double own = Math.max(NEGLIGIBLE, ROUGH_SHARE * Math.abs(leader.score().cost()));
    boolean together = Double.isFinite(spread) && end.isNear(leader, box);
    return end.score()
        .agreesWith(
            leader.score(),
            noise + Math.min(ROUGH_SHARE * spread, together ? Double.POSITIVE_INFINITY : own));
  }

  @Override
  public void persist(Archive archive) {
    ends = archive.keep(ends, End.NONE, end -> end.keep(archive));
    best = best.keep(archive);
  }
}
