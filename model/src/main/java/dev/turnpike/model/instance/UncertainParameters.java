package dev.turnpike.model.instance;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.InputException;
import dev.turnpike.model.Role;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Template;
import dev.turnpike.model.text.Spelling;
import dev.turnpike.model.worlds.World;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Rewrites a model so that its uncertain parameters are inputs, which can differ from lane to lane.
 */
final class UncertainParameters {
  private static final double UNBOUNDED = 1e150;

  private UncertainParameters() {}

  static List<Statement> asInputs(
      List<Statement> statements, List<World> worlds, Map<String, Double> settings) {
    Set<String> uncertain = worlds.get(0).values().keySet();
    List<Statement.Param> params = Statement.all(statements, Statement.Param.class);
    List<String> known = params.stream().map(param -> param.name().text()).toList();
    for (String name : uncertain) {
      if (!known.contains(name)) {
        throw new InputException(
            "uncertain." + name,
            "the model has no parameter '" + name + "'",
            Spelling.suggest(name, known));
      }
      if (settings.containsKey(name)
          || worlds.stream()
              .anyMatch(
                  world -> !(Math.abs(requireNonNull(world.values().get(name))) < UNBOUNDED))) {
        throw new InputException(
            "uncertain." + name,
            "'"
                + name
                + (settings.containsKey(name)
                    ? "' is both set and uncertain"
                    : "' has a value that is not finite"),
            "Give it finite values, in one place.");
      }
    }
    Set<String> affected = new HashSet<>(uncertain);
    for (int before = 0; before < affected.size(); ) {
      before = affected.size();
      params.stream()
          .filter(
              param -> !settings.containsKey(param.name().text()) && uses(param.value(), affected))
          .forEach(param -> affected.add(param.name().text()));
    }
    return statements.stream().map(statement -> rewritten(statement, uncertain, affected)).toList();
  }

  private static Statement rewritten(
      Statement statement, Set<String> uncertain, Set<String> affected) {
    if (statement instanceof Statement.Choice || statement instanceof Statement.Periods) {
      statement
          .expressions()
          .filter(expr -> uses(expr, affected))
          .findFirst()
          .ifPresent(
              expr -> {
                throw expr.span()
                    .error(
                        "this depends on an uncertain parameter, but must be the same in every state of the world",
                        "Write it without that parameter, or use a sweep.");
              });
    }
    if (!(statement instanceof Statement.Param param) || !affected.contains(param.name().text())) {
      return statement;
    }
    Template text = new Template(param.name().span());
    return uncertain.contains(param.name().text())
        ? new Statement.Choice(
            Role.VARIABLE,
            param.name(),
            text.range(text.number(-UNBOUNDED), text.number(UNBOUNDED)),
            null,
            param.description())
        : new Statement.Definition(param.name(), param.value(), false, param.description());
  }

  private static boolean uses(Expr expr, Set<String> names) {
    return expr.names().stream().anyMatch(name -> names.contains(name.text()));
  }
}
