package dev.turnpike.solver.auto;

import dev.turnpike.model.compile.Layout;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.solver.findings.Restarts;
import dev.turnpike.solver.plan.Conclusion;
import java.util.List;

/**
 * What {@code auto} says of its runs: their count, and why they are no evidence if they are not.
 *
 * @param proved whether one run proved the optimum, so that no other needed to agree
 */
record Doubts(Agreement agreement, boolean unconfirmed, boolean proved)
    implements Conclusion.Details {
  private static final int MOST_NAMED = 5;

  @Override
  public List<Finding> findings(Conclusion.Terms terms) {
    return List.of(
        new Restarts(agreement.runs(), (proved ? agreement.level() : agreement.agreeing()).size()));
  }

  @Override
  public List<String> warnings(Conclusion.Terms terms) {
    return unconfirmed && !agreement.best().score().failed() ? List.of(warning(terms)) : List.of();
  }

  private String warning(Conclusion.Terms terms) {
    End best = agreement.best();
    int agreeing = agreement.agreeing().size();
    if (best.hasOverflowed()) {
      return "The objective is so large that its numbers may have overflowed, so the model may be unbounded or unstable. Check its equations, tighten the bounds, or scale it down.";
    }
    if (best.flat().length > 0 && agreeing == 0) {
      List<String> names =
          terms.names(best.flat()).stream().limit(MOST_NAMED).map(Layout::decisionOf).toList();
      return "Near this answer the objective does not change with "
          + String.join(", ", names)
          + (best.flat().length > MOST_NAMED ? " and others" : "")
          + ", so the search may have ended on a plateau, with a better value elsewhere. Tighten the bounds, or give a guess at which the objective responds.";
    }
    if (agreeing > 1 && agreement.agreeingKinds() == 1) {
      return agreeing
          + " of "
          + agreement.runs()
          + " independent runs reached this value, but all were of one kind, so a better one may exist. Try other seeds, or tighter bounds.";
    }
    return "Only "
        + agreeing
        + " of "
        + agreement.runs()
        + " independent runs reached this value, so a better one may exist. Try other seeds, or tighter bounds.";
  }
}
