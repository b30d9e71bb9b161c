package dev.turnpike.model.compile;

import dev.turnpike.model.Role;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Template;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Decisions without a bound. A search takes a box about the guess, which {@link Layout} sets, and
 * the job is solved again with a greater reach while the answer is not well inside it.
 */
public final class OpenBounds {
  public static final Option REACH =
      new Option(
          "reach",
          "1, and more while the answer lies outside",
          "multiplies the box about the guess, for decisions without a bound");

  public static final double MOST_REACH = 1e30;

  /**
   * Starts the name of a definition that is 1 where a closed control is near a side that was open.
   */
  public static final String AT_EDGE = Template.HIDDEN + "at edge ";

  /** An answer that is this share of the way to an open side is not well inside. */
  public static final double NEAR_SIDE = 0.9;

  private OpenBounds() {}

  /** The statements with the reach that the options give. */
  public static List<Statement> reaching(List<Statement> statements, Options options) {
    double reach = reach(options);
    return reach == 1
        ? statements
        : statements.stream()
            .map(line -> line instanceof Statement.Choice choice ? choice.reaching(reach) : line)
            .toList();
  }

  public static double reach(Options options) {
    return options.number(REACH, 1, MOST_REACH, 1);
  }

  /**
   * The statements with the box as each control's bounds, where roots must be sought between them.
   */
  public static List<Statement> closed(List<Statement> statements, Constants constants) {
    List<Statement> lines = new ArrayList<>();
    for (Statement line : statements) {
      if (line instanceof Statement.Choice control
          && control.role() == Role.CONTROL
          && isOpen(control.range(), constants)) {
        lines.addAll(closed(control));
      } else {
        lines.add(line);
      }
    }
    return lines;
  }

  private static boolean isOpen(Statement.Range range, Constants constants) {
    return Stream.of(range.lower(), range.upper())
        .anyMatch(
            end ->
                end.names().stream().allMatch(constants::isParameter)
                    && Double.isInfinite(constants.value(end)));
  }

  private static List<Statement> closed(Statement.Choice control) {
    Statement.Range range = control.range();
    Template text = new Template(range.span());
    Expr centre =
        text.of(
            "max({0}, min({1}, {2}))",
            range.lower(),
            range.upper(),
            Objects.requireNonNullElse(control.guess(), text.number(0)));
    Expr radius =
        text.of("{0} * max(1, abs({1}))", text.number(Layout.OPEN_SIDE * control.reach()), centre);
    Expr[] parts = {
      range.lower(), range.upper(), centre, radius, control.name(), text.number(NEAR_SIDE)
    };
    return List.of(
        control.with(
            text.range(
                text.of("if({0} == -inf, {2} - {3}, {0})", parts),
                text.of("if({1} == inf, {2} + {3}, {1})", parts)),
            control.guess()),
        new Statement.Definition(
            text.name(AT_EDGE + control.name().text()),
            text.of(
                "({0} == -inf and {4} <= {2} - {5} * {3}) or ({1} == inf and {4} >= {2} + {5} * {3})",
                parts),
            true,
            ""));
  }
}
