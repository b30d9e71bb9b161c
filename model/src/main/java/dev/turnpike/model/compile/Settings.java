package dev.turnpike.model.compile;

import dev.turnpike.model.InputException;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Names;
import dev.turnpike.model.text.Spelling;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Values given from outside the model, checked against the names that can take one. */
final class Settings {
  private final Map<String, Double> values = new HashMap<>();

  Settings(Map<String, Double> given, Declarations declarations) {
    List<String> parameters =
        declarations.all(Statement.Param.class).stream().map(param -> param.name().text()).toList();
    given.forEach(
        (typed, value) -> {
          String name = Names.canonical(typed);
          Statement.Declaration declared = declarations.byName().get(name);
          if (declared == null) {
            throw new InputException(
                place(typed),
                "the model has no parameter '" + typed + "'",
                Spelling.suggest(name, parameters));
          }
          if (!(declared instanceof Statement.Param || declared instanceof Statement.Choice)) {
            throw new InputException(
                place(typed),
                "'"
                    + typed
                    + "' is computed by the model, on line "
                    + declared.name().span().line(),
                "Set a parameter instead. " + Spelling.suggest("", parameters));
          }
          if (value.isNaN()) {
            throw new InputException(place(typed), "the value is not a number", "Give a number.");
          }
          values.put(name, value);
        });
  }

  static String place(String name) {
    return "set." + name;
  }

  Optional<Double> of(Expr.Name name) {
    return Optional.ofNullable(values.get(name.text()));
  }
}
