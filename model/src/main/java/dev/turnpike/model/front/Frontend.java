package dev.turnpike.model.front;

import dev.turnpike.model.InputException;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.Uncertainty;
import dev.turnpike.model.continuous.ContinuousModel;
import dev.turnpike.model.continuous.PathInstance;
import dev.turnpike.model.instance.DiscreteInstance;
import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.instance.WorldsInstance;
import dev.turnpike.model.syntax.Parser;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Options;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Compiles any model. */
public final class Frontend {
  private Frontend() {}

  public static Instance compile(
      ModelSource source,
      Map<String, Double> settings,
      Options options,
      Optional<Uncertainty> uncertainty) {
    List<Statement> statements = Parser.parse(source.name(), source.text());
    if (statements.stream().anyMatch(Statement.Rate.class::isInstance)) {
      if (uncertainty.isPresent()) {
        throw new InputException(
            "uncertain",
            "states of the world have no common steady state or time grid",
            "Write the model in discrete time, or use a sweep.");
      }
      return PathInstance.of(new ContinuousModel(source.name(), statements, settings), options);
    }
    ContinuousModel.requireNoneOfItsStatements(statements);
    return uncertainty.isPresent()
        ? new WorldsInstance(source.name(), statements, settings, uncertainty.get())
        : DiscreteInstance.of(source.name(), statements, settings);
  }
}
