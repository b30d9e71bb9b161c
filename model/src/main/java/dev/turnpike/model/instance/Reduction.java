package dev.turnpike.model.instance;

import dev.turnpike.model.InputException;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.compile.Formulator;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Template;
import dev.turnpike.model.text.Names;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import dev.turnpike.model.text.Spelling;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Derives a model's reduced system: its core states, with recordings in place of the others that
 * they read.
 */
public final class Reduction {
  public static final Option CORE =
      new Option(
          "core",
          "none: it must be given",
          "the states, or families of them, that the reduced system integrates");

  private final String file;
  private final Map<String, Double> settings;
  private final List<Statement> full;
  private final List<Statement> reduced;
  private final List<String> core;

  /** The states that are read, each at all its stages. */
  private final List<Expr.Name> recorded = new ArrayList<>();

  /** {@code stagesOf} gives the names under which a state appears within a period. */
  public Reduction(
      String file,
      List<Statement> statements,
      Map<String, Double> settings,
      Options options,
      Function<String, List<String>> stagesOf) {
    this.file = file;
    this.settings = settings;
    full = aligned(statements);
    List<String> states =
        Statement.all(full, Statement.State.class).stream()
            .map(state -> state.name().text())
            .filter(name -> !Template.isHidden(name))
            .toList();
    core = core(options, states);
    Set<String> rest =
        states.stream()
            .filter(name -> !core.contains(name))
            .flatMap(name -> stagesOf.apply(name).stream())
            .collect(Collectors.toSet());
    Map<String, List<Statement>> about =
        full.stream().collect(Collectors.groupingBy(Reduction::subject));
    Set<String> kept = new HashSet<>();
    Deque<String> open =
        full.stream()
            .filter(
                line ->
                    !(line instanceof Statement.Definition || line instanceof Statement.Column)
                        && !rest.contains(subject(line)))
            .map(Reduction::subject)
            .collect(Collectors.toCollection(ArrayDeque::new));
    while (!open.isEmpty()) {
      String name = open.pop();
      if (kept.add(name) && !rest.contains(name)) {
        about.getOrDefault(name, List.of()).stream()
            .flatMap(Statement::expressions)
            .flatMap(expr -> expr.names().stream())
            .forEach(use -> open.add(use.text()));
      }
    }
    reduced =
        full.stream()
            .filter(line -> kept.contains(subject(line)) && !rest.contains(subject(line)))
            .toList();
    Statement.all(full, Statement.Declaration.class).stream()
        .map(Statement.Declaration::name)
        .filter(name -> kept.contains(name.text()) && rest.contains(name.text()))
        .forEach(recorded::add);
  }

  private static List<String> core(Options options, List<String> states) {
    String given = options.given().getOrDefault(CORE.name(), "");
    if (given.isBlank()) {
      throw new InputException(
          Options.place(CORE),
          "srsp needs to know the core states",
          "Name them, as in: --option core="
              + String.join(",", states.subList(0, Math.min(2, states.size()))));
    }
    List<String> core = new ArrayList<>();
    for (String name : Names.canonical(given).strip().split("[,\\s]+(?![^\\[]*])", -1)) {
      if (!core.addAll(
          states.stream()
              .filter(state -> state.equals(name) || state.startsWith(name + "["))
              .toList())) {
        throw new InputException(
            Options.place(CORE), "'" + name + "' is not a state", Spelling.suggest(name, states));
      }
    }
    return core;
  }

  /**
   * Roots come first and domains become constraints, so that both systems have the same rows in the
   * same order.
   */
  private static List<Statement> aligned(List<Statement> statements) {
    List<Statement> lines = new ArrayList<>(Statement.all(statements, Statement.Root.class));
    List<Statement> domains = new ArrayList<>();
    for (Statement statement : statements) {
      if (statement instanceof Statement.State state && state.domain() != null) {
        lines.add(
            new Statement.State(
                state.name(), state.initial(), null, state.guess(), state.description()));
        domains.add(
            new Template(state.name().span())
                .require(
                    "",
                    "{0} <= {1} <= {2}",
                    state.domain().lower(),
                    state.name(),
                    state.domain().upper()));
      } else if (!(statement instanceof Statement.Root)) {
        lines.add(statement);
      }
    }
    lines.addAll(domains);
    return lines;
  }

  /** The name that a statement is about, or nothing. */
  private static String subject(Statement line) {
    return line instanceof Statement.Declaration declaration
        ? declaration.name().text()
        : line instanceof Statement.Next next ? next.state().text() : "";
  }

  /** The instance, with a problem that can also record and replay. */
  public Instance of(Instance instance) {
    return new ReducibleInstance(instance, new ReducibleProblem(this, instance.problem()));
  }

  List<String> core() {
    return core;
  }

  List<String> recorded() {
    return recorded.stream().map(Expr.Name::text).toList();
  }

  Formulation full() {
    return Formulator.formulate(file, full, settings);
  }

  /** The reduced system on a recording, which holds one path after another. */
  Formulation replaying(double[] recording) {
    List<Statement> lines = new ArrayList<>(reduced);
    for (int k = 0; k < recorded.size(); k++) {
      int periods = recording.length / recorded.size();
      lines.add(
          new Statement.Column(
              recorded.get(k),
              Arrays.copyOfRange(recording, k * periods, (k + 1) * periods),
              null));
    }
    return Formulator.formulate(file, lines, settings);
  }
}
