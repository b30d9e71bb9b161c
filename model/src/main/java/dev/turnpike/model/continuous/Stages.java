package dev.turnpike.model.continuous;

import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Template;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Writes out the stages of an integrator's step. Each has its own copy of the states, and of the
 * definitions and roots that the rates need.
 */
final class Stages {
  final Template text;
  private final ContinuousModel model;
  private final Map<String, Expr> rates;
  private final List<Statement.Declaration> needed;
  private final List<Statement> lines = new ArrayList<>();

  /** {@code rates} has the rate of each state. */
  Stages(ContinuousModel model, Map<String, Expr> rates, Template text) {
    this.model = model;
    this.rates = rates;
    this.text = text;
    Map<String, Statement.Declaration> found = new LinkedHashMap<>();
    for (Deque<Expr> open = new ArrayDeque<>(rates.values()); !open.isEmpty(); ) {
      for (Name use : open.pop().names()) {
        Statement.Declaration used = model.declaration(use.text());
        if ((used instanceof Statement.Definition || used instanceof Statement.Root)
            && found.putIfAbsent(use.text(), used) == null) {
          used.expressions().forEach(open::add);
        }
      }
    }
    needed = List.copyOf(found.values());
  }

  /** What a quantity is called at a stage. */
  static String at(int stage, String name) {
    return stage == 0 ? name : Template.HIDDEN + stage + " " + name;
  }

  List<Name> states() {
    return rates.keySet().stream().map(text::name).toList();
  }

  /** The rates at the start of the step. */
  List<Expr> rates() {
    return List.copyOf(rates.values());
  }

  /** The rates at a later stage, given its states and time. */
  List<Expr> rates(int stage, List<? extends Expr> states, Expr time) {
    Set<String> moving = new HashSet<>(rates.keySet());
    needed.forEach(each -> moving.add(each.name().text()));
    UnaryOperator<Expr> staged =
        expr ->
            !(expr instanceof Name name)
                ? expr
                : moving.contains(name.text())
                    ? new Name(at(stage, name.text()), name.span())
                    : model.isTime(name.text()) ? time : expr;
    Iterator<? extends Expr> values = states.iterator();
    rates.keySet().forEach(state -> lines.add(text.define(at(stage, state), values.next())));
    needed.forEach(
        each -> lines.add(renamed(each, at(stage, each.name().text())).rewritten(staged)));
    return rates.values().stream().map(rate -> rate.rewritten(staged)).toList();
  }

  private static Statement renamed(Statement.Declaration declaration, String name) {
    Name fresh = new Name(name, declaration.name().span());
    return declaration instanceof Statement.Root root
        ? new Statement.Root(fresh, root.range(), root.residual(), null, "")
        : new Statement.Definition(fresh, ((Statement.Definition) declaration).value(), false, "");
  }

  /** The first root that a rate needs. */
  Optional<Statement.Declaration> root() {
    return needed.stream().filter(Statement.Root.class::isInstance).findFirst();
  }

  /** Gives a term a name, so that its uses stay small. */
  Name named(Expr term) {
    Statement.Definition definition = text.define(Template.HIDDEN + "term " + lines.size(), term);
    lines.add(definition);
    return definition.name();
  }

  /** Adds a state, or gives one its value after the step. */
  void add(Statement line) {
    lines.add(line);
  }

  List<Statement> lines() {
    return lines;
  }
}
