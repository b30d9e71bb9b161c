package dev.turnpike.model.front;

import dev.turnpike.model.InputException;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.Uncertainty;
import dev.turnpike.model.compile.Constants;
import dev.turnpike.model.compile.Criteria;
import dev.turnpike.model.compile.Families;
import dev.turnpike.model.compile.FinalDomains;
import dev.turnpike.model.compile.Lags;
import dev.turnpike.model.compile.OpenBounds;
import dev.turnpike.model.compile.Slips;
import dev.turnpike.model.continuous.ContinuousModel;
import dev.turnpike.model.continuous.ControlSystem;
import dev.turnpike.model.continuous.HorizonInstance;
import dev.turnpike.model.data.DataFiles;
import dev.turnpike.model.feedback.FeedbackInstance;
import dev.turnpike.model.infinite.PathInstance;
import dev.turnpike.model.instance.CompiledProblem;
import dev.turnpike.model.instance.DiscreteInstance;
import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.instance.Reduction;
import dev.turnpike.model.instance.WorldsInstance;
import dev.turnpike.model.recursive.RecursiveInstance;
import dev.turnpike.model.syntax.Footprint;
import dev.turnpike.model.syntax.Parser;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Options;
import dev.turnpike.model.tree.TreeInstance;
import dev.turnpike.model.worlds.World;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Compiles any model. */
public final class Frontend {
  private static final Pattern FILE_KEYWORD = Pattern.compile("(?:data|table|set)(?![a-z])");

  private Frontend() {}

  /**
   * A model as compiled.
   *
   * @param warnings of what may have been misread, or misunderstood
   * @param slips of what is likely a mistake, but does no harm of itself
   */
  public record Compiled(Instance instance, List<String> warnings, Supplier<List<String>> slips) {}

  /** The statements of a model that may name files; none of one that cannot. */
  public static List<Statement> namingFiles(ModelSource source) {
    return FILE_KEYWORD.matcher(source.text()).find()
        ? Parser.parse(source.name(), source.text())
        : List.of();
  }

  public static Compiled compile(
      ModelSource source,
      Map<String, Double> settings,
      Options options,
      Optional<Uncertainty> uncertainty,
      Form form) {
    return compile(
        source, settings, options, uncertainty, List.of(), form, Runtime.getRuntime().maxMemory());
  }

  /** Throws {@link TooLargeException} early if that would take more than so many bytes. */
  public static Compiled compile(
      ModelSource source,
      Map<String, Double> settings,
      Options options,
      Optional<Uncertainty> uncertainty,
      List<List<String>> coalitions,
      Form form,
      long memory) {
    Footprint footprint = new Footprint(memory);
    footprint.addModel(source.name(), source.text());
    Stream.concat(source.data().stream(), source.files().values().stream())
        .forEach(file -> footprint.addData(file.name(), file.text()));
    Set<String> uncertain =
        uncertainty.map(states -> World.all(states).get(0).values().keySet()).orElse(Set.of());
    List<Statement> parsed = Parser.parse(source.name(), source.text());
    DataFiles files = new DataFiles(source, parsed);
    List<Statement> indexed = files.withFamilies();
    Constants constants = new Constants(source.name(), indexed, settings, uncertain);
    List<Statement> written =
        files.withColumns(Families.expand(indexed, constants, files.sets(), footprint));
    List<Statement> statements =
        OpenBounds.reaching(
            Lags.rewrite(Criteria.rewrite(written, coalitions), constants), options);
    if (uncertainty.isPresent()) {
      Criteria.refuse(statements, "uncertain parameters", "Use a sweep in place of 'uncertain'.");
    }
    // The methods of the other forms then say that they do not fit.
    Form suited = Statement.all(statements, Statement.Criterion.class).isEmpty() ? form : Form.PATH;
    boolean isContinuous = statements.stream().anyMatch(Statement.Rate.class::isInstance);
    if (isContinuous) {
      footprint.addIntegrator(source.name());
    }
    boolean isRecursive = RecursiveInstance.isMeant(statements, constants);
    boolean isRisky =
        isRecursive || statements.stream().anyMatch(Statement.Hazard.class::isInstance);
    if (isRisky && uncertainty.isPresent()) {
      throw new InputException(
          "uncertain",
          "a model with hazards or 'periods inf' cannot have uncertain parameters too",
          "Use a sweep.");
    }
    Instance instance =
        isRecursive
            ? new RecursiveInstance(source.name(), statements, settings, options, constants)
            : isRisky
                ? new TreeInstance(source.name(), statements, settings, options)
                : isContinuous
                    ? continuous(source, statements, settings, options, uncertainty, suited)
                    : discrete(source, statements, settings, options, uncertainty, suited);
    return new Compiled(
        instance,
        Stream.concat(files.warnings().stream(), Slips.hiddenPeriods(parsed).stream()).toList(),
        () ->
            Stream.concat(Slips.unused(parsed).stream(), Slips.overdrawable(parsed).stream())
                .toList());
  }

  private static Instance discrete(
      ModelSource source,
      List<Statement> written,
      Map<String, Double> settings,
      Options options,
      Optional<Uncertainty> uncertainty,
      Form form) {
    if (form == Form.FEEDBACK) {
      throw new InputException(
          "method",
          "a feedback rule needs a model in continuous time",
          "Give each state a 'rate', or use another method.");
    }
    ContinuousModel.requireNoneOfItsStatements(written);
    List<Statement> statements = FinalDomains.added(written, options);
    if (uncertainty.isPresent()) {
      return new WorldsInstance(source.name(), statements, settings, uncertainty.get());
    }
    Instance instance =
        new DiscreteInstance(source.name(), statements, settings, options, CompiledProblem::of);
    return form == Form.REDUCED
        ? new Reduction(source.name(), statements, settings, options, List::of).of(instance)
        : instance;
  }

  private static Instance continuous(
      ModelSource source,
      List<Statement> statements,
      Map<String, Double> settings,
      Options options,
      Optional<Uncertainty> uncertainty,
      Form form) {
    if (uncertainty.isPresent()) {
      throw new InputException(
          "uncertain",
          "states of the world have no common steady state or time grid",
          "Write the model in discrete time, or use a sweep.");
    }
    ContinuousModel model = new ContinuousModel(source.name(), statements, settings);
    if (!model.isFinite() || model.minimizesTime()) {
      Criteria.refuse(
          statements,
          "an infinite horizon, or a minimum time",
          "Add a line such as 'until 100', or keep one objective.");
    }
    try {
      return continuous(model, options, form);
    } catch (InputException e) {
      throw model.located(e, options);
    }
  }

  private static Instance continuous(ContinuousModel model, Options options, Form form) {
    if (form == Form.FEEDBACK || model.minimizesTime()) {
      model.requireRealControls();
      return new FeedbackInstance(new ControlSystem(model), model.options(options));
    }
    if (!model.isFinite()) {
      model.requireRealControls();
      return PathInstance.of(model.closed(), options);
    }
    HorizonInstance instance = new HorizonInstance(model, model.options(options));
    return form == Form.REDUCED
        ? instance.reduction(model.options(options)).of(instance)
        : instance;
  }
}
