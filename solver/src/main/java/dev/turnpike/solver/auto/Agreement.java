package dev.turnpike.solver.auto;

import dev.turnpike.model.problem.Box;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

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
  private static final double SAME_POINT = 1e-3;

  /** Larger points are kept for the best end alone. */
  private static final int MOST_COMPARED = 1000;

  private final Box box;
  private List<End> ends = new ArrayList<>();
  private End best = End.NONE;

  Agreement(Box box) {
    this.box = box;
  }

  /** An inexact end may press on a tolerance, so it must be clearly better than an exact one. */
  void add(End end) {
    ends.add(box.dimension() > MOST_COMPARED ? end.withoutPoint() : end);
    boolean better =
        end.exact() == best.exact()
            ? end.answer().beats(best.answer())
            : end.exact()
                ? end.answer().isCloseToOrBeats(best.answer(), noise(end))
                : !best.answer().isCloseToOrBeats(end.answer(), noise(best));
    best = better ? end : best;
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
    double noise = noise(leader) + SAME_ULPS * Math.ulp(leader.score().cost());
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
    boolean together =
        Double.isFinite(spread) && isSamePoint(end.answer().point(), leader.answer().point());
    return end.score()
        .agreesWith(
            leader.score(),
            noise + Math.min(ROUGH_SHARE * spread, together ? Double.POSITIVE_INFINITY : own));
  }

  private static double noise(End end) {
    return 10 * end.precision().uncertainty();
  }

  private boolean isSamePoint(double[] x, double[] y) {
    return x.length == box.dimension()
        && y.length == x.length
        && IntStream.range(0, x.length)
            .allMatch(
                i ->
                    Math.abs(x[i] - y[i])
                        <= (box.isInteger(i)
                            ? 0
                            : SAME_POINT * Math.min(box.width(i), 1 + Math.abs(y[i]))));
  }

  @Override
  public void persist(Archive archive) {
    ends = archive.keep(ends, End.NONE, end -> end.keep(archive));
    best = best.keep(archive);
  }
}
