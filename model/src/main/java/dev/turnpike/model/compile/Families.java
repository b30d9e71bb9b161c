package dev.turnpike.model.compile;

import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Limits;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Spelling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Writes out indexed families: {@code c[i]} becomes the names {@code c[1]}, {@code c[2]} and so on.
 */
public final class Families {
  private final Set<String> families;
  private final Constants constants;
  private long terms;

  private Families(
      String file,
      List<Statement> statements,
      Map<String, Double> settings,
      Set<String> uncertain) {
    families =
        Statement.all(statements, Statement.Family.class).stream()
            .filter(family -> !family.subscripts().isEmpty())
            .map(Statement.Family::name)
            .collect(Collectors.toSet());
    constants = new Constants(file, statements, settings, uncertain);
  }

  /** No index may depend on the parameters that are {@code uncertain}. */
  public static List<Statement> expand(
      String file,
      List<Statement> statements,
      Map<String, Double> settings,
      Set<String> uncertain) {
    Families families = new Families(file, statements, settings, uncertain);
    List<Statement> lines = new ArrayList<>();
    for (Statement statement : statements) {
      if (statement instanceof Statement.Family family) {
        families.forEach(
            family.loops(),
            Map.of(),
            at ->
                lines.add(
                    family
                        .member()
                        .apply(families.suffix(family.subscripts(), at))
                        .map(expr -> families.expand(expr, at))));
      } else {
        lines.add(statement.map(expr -> families.expand(expr, Map.of())));
      }
    }
    families.requireMembers(lines);
    return lines;
  }

  private void forEach(
      List<Expr.Loop> loops, Map<String, Integer> at, Consumer<Map<String, Integer>> visit) {
    if (loops.isEmpty()) {
      visit.accept(at);
      return;
    }
    Expr.Loop loop = loops.get(0);
    int last = constants.whole(expand(loop.last(), at));
    for (int i = constants.whole(expand(loop.first(), at)); i <= last; i++) {
      if (++terms > Limits.INDEXED_TERMS) {
        throw loop.index()
            .span()
            .error(
                "the indices run over more than the limit of "
                    + Numbers.count(Limits.INDEXED_TERMS)
                    + " values in all",
                "Use smaller families, or put a long dimension into periods or data.");
      }
      Map<String, Integer> inner = new HashMap<>(at);
      inner.put(loop.index().text(), i);
      forEach(loops.subList(1, loops.size()), inner, visit);
    }
  }

  private String suffix(List<Expr> subscripts, Map<String, Integer> at) {
    return subscripts.isEmpty()
        ? ""
        : subscripts.stream()
            .map(each -> Integer.toString(constants.whole(expand(each, at))))
            .collect(Collectors.joining(",", "[", "]"));
  }

  private Expr expand(Expr expr, Map<String, Integer> at) {
    if (expr instanceof Name name) {
      Integer index = at.get(name.text());
      return index == null ? name : new Expr.Literal(index, name.span());
    }
    if (expr instanceof Expr.Element element) {
      if (!families.contains(element.family().text())) {
        throw element
            .span()
            .error(
                "'" + element.family().text() + "' is not an indexed family",
                Spelling.didYouMean(element.family().text(), families)
                    .orElse(
                        "Group with round brackets. A name stands for its value in the current period."));
      }
      return new Name(element.family().text() + suffix(element.subscripts(), at), element.span());
    }
    if (expr instanceof Expr.Over over) {
      return combine(over, at);
    }
    if (expr instanceof Expr.Call call
        && call.function().text().equals("if")
        && call.arguments().size() == 3) {
      // The arm that an index rules out may name members that do not exist.
      Expr test = call.arguments().get(0);
      if (test.names().stream().anyMatch(name -> at.containsKey(name.text()))
          && constants.isConstant(expand(test, at))) {
        return expand(call.arguments().get(constants.value(expand(test, at)) != 0 ? 1 : 2), at);
      }
    }
    return expr.withParts(part -> expand(part, at));
  }

  private Expr combine(Expr.Over over, Map<String, Integer> at) {
    List<Expr> parts = new ArrayList<>();
    forEach(over.loops(), at, inner -> parts.add(expand(over.term(), inner)));
    String function = over.function().text();
    if (parts.size() < 2) {
      double neutral =
          function.equals("sum")
              ? 0
              : function.equals("min") ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
      return parts.isEmpty() ? new Expr.Literal(neutral, over.span()) : parts.get(0);
    }
    return function.equals("sum")
        ? new Expr.Chain(parts, Collections.nCopies(parts.size() - 1, "+"), over.span())
        : new Expr.Call(over.function(), parts, over.span());
  }

  private void requireMembers(List<Statement> lines) {
    List<String> declared =
        Statement.all(lines, Statement.Declaration.class).stream()
            .map(line -> line.name().text())
            .toList();
    Set<String> known = new HashSet<>(declared);
    for (Name use :
        families.isEmpty()
            ? List.<Name>of()
            : lines.stream()
                .flatMap(Statement::expressions)
                .flatMap(expr -> expr.names().stream())
                .toList()) {
      String prefix = use.text().substring(0, use.text().indexOf('[') + 1);
      if (!prefix.isEmpty() && !known.contains(use.text())) {
        List<String> members = declared.stream().filter(name -> name.startsWith(prefix)).toList();
        throw use.span()
            .error(
                use.text() + " is not declared",
                (members.isEmpty()
                        ? ""
                        : "The family has "
                            + members.get(0)
                            + " to "
                            + members.get(members.size() - 1)
                            + ". ")
                    + "Declare it, or narrow the range of the index.");
      }
    }
  }
}
