package dev.turnpike.model.period;

import dev.turnpike.model.Role;
import dev.turnpike.model.compile.Constraint;
import dev.turnpike.model.compile.Criteria;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Span;
import java.util.List;

/** What neither a tree nor a recursive problem can have. */
public final class RiskRules {
  private RiskRules() {}

  /** {@code kind} says what the model is, as in "a model with a hazard". */
  public static void check(List<Statement> statements, String kind) {
    Criteria.refuse(statements, "hazards, shocks or 'periods inf'", "Keep one objective.");
    for (Statement line : statements) {
      if (line instanceof Statement.Event event) {
        throw event
            .name()
            .span()
            .error(
                kind + " cannot have an event with 'when'",
                "Write if(test, a, b) where it is used.");
      }
      if (line instanceof Statement.Choice choice
          && (choice.whole() || choice.role() != Role.CONTROL)) {
        throw choice
            .name()
            .span()
            .error(
                kind + " can have only real controls",
                "Make it a control, or a parameter and sweep that.");
      }
      if (line instanceof Statement.Objective objective && objective.program() != null) {
        throw objective
            .span()
            .error(kind + " cannot have an external objective", "Write it as equations.");
      }
      if (line instanceof Statement.Root root) {
        throw root.name()
            .span()
            .error(kind + " cannot have a root", "Make it a control, with 'require ... == 0'.");
      }
      if (line instanceof Statement.Continuous continuous) {
        throw continuous
            .span()
            .error(
                kind + " is in discrete time, and this statement is for continuous time",
                "Remove it, and give each state a 'next'.");
      }
    }
  }

  /** Where a constraint was written, or else the objective. */
  public static Span placeOf(Constraint constraint, List<Statement> statements) {
    return Statement.all(statements, Statement.Require.class).stream()
        .filter(line -> line.meaning().equals(constraint.text()))
        .map(line -> line.comparison().span())
        .findFirst()
        .orElseGet(() -> objective(statements));
  }

  public static Span objective(List<Statement> statements) {
    return Statement.all(statements, Statement.Objective.class).get(0).value().span();
  }
}
