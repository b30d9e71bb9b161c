package dev.turnpike.model.compile;

import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Statement.Declaration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the definitions that lie between a root and its own residual. */
final class Roots {
  private Roots() {}

  /** Those that the residual uses and that depend on the root, each after those that it uses. */
  static List<Statement.Definition> inner(Statement.Root root, Map<String, Declaration> byName) {
    String name = root.name().text();
    Map<String, Declaration> used = new LinkedHashMap<>();
    Deque<Expr> open = new ArrayDeque<>(List.of(root.residual()));
    while (!open.isEmpty()) {
      for (Name use : open.pop().names()) {
        if (byName.get(use.text()) instanceof Statement.Definition definition
            && used.putIfAbsent(use.text(), definition) == null) {
          open.add(definition.value());
        }
      }
    }
    Set<String> dependent = new HashSet<>(Set.of(name));
    List<Statement.Definition> inner = new ArrayList<>();
    for (Declaration declaration :
        Ordering.sort(used, each -> ((Statement.Definition) each).value().names())) {
      Statement.Definition definition = (Statement.Definition) declaration;
      if (definition.value().names().stream().anyMatch(use -> dependent.contains(use.text()))) {
        dependent.add(definition.name().text());
        inner.add(definition);
      }
    }
    return inner;
  }

  /** The names that must be known before the root can be sought. */
  static List<Name> outer(Statement.Root root, Map<String, Declaration> byName) {
    List<Statement.Definition> inner = inner(root, byName);
    Set<String> own =
        Stream.concat(Stream.of(root), inner.stream())
            .map(each -> each.name().text())
            .collect(Collectors.toSet());
    Stream<Expr> equations =
        Stream.concat(Stream.of(root.residual()), inner.stream().map(Statement.Definition::value));
    Stream<Name> inEquations =
        equations.flatMap(expr -> expr.names().stream()).filter(use -> !own.contains(use.text()));
    Stream<Expr> others =
        Stream.concat(
            Stream.of(root.range().lower(), root.range().upper()),
            Stream.ofNullable(root.steering()).flatMap(Statement.Steering::expressions));
    return Stream.concat(inEquations, others.flatMap(expr -> expr.names().stream())).toList();
  }
}
