package dev.turnpike.model.continuous;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.Role;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Template;
import java.util.List;
import java.util.function.Predicate;

/** What the rewrites of a finite and an infinite horizon into periods have in common. */
public final class Rewrites {
  static final String INPUT = "$input ";

  private Rewrites() {}

  /** Drops a rewrite's own names, and gives the controls back their role. */
  public static Evaluation presented(Evaluation evaluation, Predicate<String> isControl) {
    List<Quantity> quantities =
        evaluation.quantities().stream()
            .filter(each -> !each.name().startsWith(Template.HIDDEN))
            .map(
                each ->
                    isControl.test(each.name())
                        ? new Quantity(
                            each.name(), Role.CONTROL, each.description(), true, each.values())
                        : each)
            .toList();
    return new Evaluation(
        evaluation.objective(), evaluation.violation(), quantities, evaluation.trouble());
  }

  /** The name that a decision stands for, which is its own unless it is an {@link #input}. */
  public static String behind(String decision) {
    return decision.startsWith(INPUT) ? decision.substring(INPUT.length()) : decision;
  }

  /** The hidden decision that stands for a control, or for a state's aim. */
  public static String input(Name name) {
    return INPUT + name.text();
  }

  /**
   * In a rewrite, {@code t} is the time and {@code $n} the period; and an integral is a weighted
   * sum.
   */
  public static Expr inPeriods(Expr expr) {
    if (expr instanceof Name name) {
      return name.text().equals(ContinuousModel.TIME)
          ? new Name("$time", name.span())
          : name.text().equals("$n") ? new Name("t", name.span()) : expr;
    }
    if (expr instanceof Expr.Call call && call.function().text().equals("marginal")) {
      throw call.span()
          .error(
              "a marginal in one period would depend on the time grid",
              "Use it in a model in discrete time.");
    }
    if (expr instanceof Expr.Call call
        && call.function().text().equals("integral")
        && call.arguments().size() == 1) {
      return new Template(call.span()).of("sum($weight * {0})", call.arguments().get(0));
    }
    return expr;
  }
}
