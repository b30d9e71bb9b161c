package dev.turnpike.model.front;

import dev.turnpike.model.InputException;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.Uncertainty;
import dev.turnpike.model.compile.Families;
import dev.turnpike.model.compile.FinalDomains;
import dev.turnpike.model.continuous.ContinuousModel;
import dev.turnpike.model.continuous.ControlSystem;
import dev.turnpike.model.continuous.HorizonInstance;
import dev.turnpike.model.continuous.PathInstance;
import dev.turnpike.model.data.Columns;
import dev.turnpike.model.feedback.FeedbackInstance;
import dev.turnpike.model.instance.CompiledProblem;
import dev.turnpike.model.instance.DiscreteInstance;
import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.instance.Reduction;
import dev.turnpike.model.instance.WorldsInstance;
import dev.turnpike.model.syntax.Parser;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Options;
import dev.turnpike.model.worlds.World;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Compiles any model. */
public final class Frontend {
  private Frontend() {}

  /** The line that names the model's data file, if it has one. */
  public static Optional<Statement.Data> dataLine(ModelSource source) {
    return source.text().contains("data")
        ? Statement.all(Parser.parse(source.name(), source.text()), Statement.Data.class).stream()
            .findFirst()
        : Optional.empty();
  }

  public static Instance compile(
      ModelSource source,
      Map<String, Double> settings,
      Options options,
      Optional<Uncertainty> uncertainty,
      Form form) {
    Set<String> uncertain =
        uncertainty.map(states -> World.all(states).get(0).values().keySet()).orElse(Set.of());
    List<Statement> statements =
        Columns.rewrite(
            Families.expand(
                source.name(), Parser.parse(source.name(), source.text()), settings, uncertain),
            source.data());
    if (statements.stream().anyMatch(Statement.Rate.class::isInstance)) {
      if (uncertainty.isPresent()) {
        throw new InputException(
            "uncertain",
            "states of the world have no common steady state or time grid",
            "Write the model in discrete time, or use a sweep.");
      }
      ContinuousModel model = new ContinuousModel(source.name(), statements, settings);
      try {
        return continuous(model, options, form);
      } catch (InputException e) {
        throw model.located(e, options);
      }
    }
    if (form == Form.FEEDBACK) {
      throw new InputException(
          "method",
          "a feedback rule needs a model in continuous time",
          "Give each state a 'rate', or use another method.");
    }
    ContinuousModel.requireNoneOfItsStatements(statements);
    return discrete(
        source, FinalDomains.added(statements, options), settings, options, uncertainty, form);
  }

  private static Instance discrete(
      ModelSource source,
      List<Statement> statements,
      Map<String, Double> settings,
      Options options,
      Optional<Uncertainty> uncertainty,
      Form form) {
    if (uncertainty.isPresent()) {
      return new WorldsInstance(source.name(), statements, settings, uncertainty.get());
    }
    Instance instance =
        new DiscreteInstance(source.name(), statements, settings, options, CompiledProblem::of);
    return form == Form.REDUCED
        ? new Reduction(source.name(), statements, settings, options, List::of).of(instance)
        : instance;
  }

  private static Instance continuous(ContinuousModel model, Options options, Form form) {
    if (form == Form.FEEDBACK || model.minimizesTime()) {
      return new FeedbackInstance(new ControlSystem(model), model.options(options));
    }
    if (!model.isFinite()) {
      return PathInstance.of(model, options);
    }
    HorizonInstance instance = new HorizonInstance(model, model.options(options));
    return form == Form.REDUCED
        ? instance.reduction(model.options(options)).of(instance)
        : instance;
  }
}
