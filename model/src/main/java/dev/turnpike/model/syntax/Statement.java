package dev.turnpike.model.syntax;

import dev.turnpike.model.Role;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.text.Span;
import org.jspecify.annotations.Nullable;

/** One statement of a model, as written. */
public sealed interface Statement {
  /** A statement that introduces a name. */
  sealed interface Declaration extends Statement {
    Name name();

    /** The quoted text at the end of the statement, or nothing. */
    String description();
  }

  /** {@code [lower, upper]}. */
  record Range(Expr lower, Expr upper, Span span) {}

  /** {@code periods count from first step step}. */
  record Periods(Expr count, @Nullable Expr first, @Nullable Expr step, Span span)
      implements Statement {}

  /** {@code param name = value}. */
  record Param(Name name, Expr value, String description) implements Declaration {}

  /** {@code variable}, {@code integer} or {@code control}. */
  record Choice(Role role, Name name, Range range, @Nullable Expr guess, String description)
      implements Declaration {}

  /** {@code state name = initial in domain}. */
  record State(Name name, Expr initial, @Nullable Range domain, String description)
      implements Declaration {}

  /** {@code next state = value}. */
  record Next(Name state, Expr value) implements Statement {}

  /** {@code event name when test}. */
  record Event(Name name, Expr test, String description) implements Declaration {}

  /** {@code name = value}, or {@code report name = value}. */
  record Definition(Name name, Expr value, boolean report, String description)
      implements Declaration {}

  /**
   * {@code minimize value} or {@code maximize value}; for {@code external(program)}, value is 0.
   */
  record Objective(boolean maximize, Expr value, @Nullable String program, Span span)
      implements Statement {}

  /** {@code require comparison}. */
  record Require(Expr.Chain comparison) implements Statement {}
}
