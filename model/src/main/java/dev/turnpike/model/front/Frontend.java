package dev.turnpike.model.front;

import dev.turnpike.model.ModelSource;
import dev.turnpike.model.continuous.ContinuousModel;
import dev.turnpike.model.continuous.PathInstance;
import dev.turnpike.model.instance.DiscreteInstance;
import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.syntax.Parser;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Options;
import java.util.List;
import java.util.Map;

/** Compiles any model. */
public final class Frontend {
  private Frontend() {}

  public static Instance compile(
      ModelSource source, Map<String, Double> settings, Options options) {
    List<Statement> statements = Parser.parse(source.name(), source.text());
    if (statements.stream().anyMatch(Statement.Rate.class::isInstance)) {
      return PathInstance.of(new ContinuousModel(source.name(), statements, settings), options);
    }
    ContinuousModel.requireNoneOfItsStatements(statements);
    return DiscreteInstance.of(source.name(), statements, settings);
  }
}
