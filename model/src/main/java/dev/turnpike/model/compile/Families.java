package dev.turnpike.model.compile;

import dev.turnpike.model.compile.Indices.Value;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Footprint;
import dev.turnpike.model.syntax.ForeignForms;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Spelling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Writes out indexed families and lists: {@code c[i]} becomes the names {@code c[1]}, {@code c[2]}
 * and so on, or {@code c[north]} and {@code c[south]}.
 */
public final class Families {
  private final Set<String> families = new TreeSet<>();

  /** Each family and place, as in "c 0", at which a declaration has a number. */
  private final Set<String> numbered = new HashSet<>();

  private final Constants constants;
  private final Indices indices;
  private final Footprint footprint;

  private final List<Statement> lines = new ArrayList<>();
  private boolean hasLookups;

  private Families(
      List<Statement> statements,
      Constants constants,
      Map<String, List<String>> sets,
      Footprint footprint) {
    this.footprint = footprint;
    this.constants = constants;
    indices = new Indices(sets);
    // Files give their members under full names.
    for (Statement.Declaration line : Statement.all(statements, Statement.Declaration.class)) {
      int bracket = line.name().text().indexOf('[');
      if (bracket > 0) {
        families.add(line.name().text().substring(0, bracket));
      }
    }
    for (Statement.Family family : Statement.all(statements, Statement.Family.class)) {
      for (int place = 0; place < family.subscripts().size(); place++) {
        Expr subscript = family.subscripts().get(place);
        Optional<Expr.Loop> loop =
            family.loops().stream()
                .filter(
                    each ->
                        subscript instanceof Name name && name.text().equals(each.index().text()))
                .findFirst();
        note(
            family.name(),
            place,
            loop.map(each -> each.last() != null).orElse(isNumber(subscript)));
      }
    }
    for (Statement.ParamList list : Statement.all(statements, Statement.ParamList.class)) {
      for (int place = 0; place < list.axes().size(); place++) {
        Expr.Loop axis = list.axes().get(place);
        note(list.name().text(), place, axis.last() != null || isNumber(axis.first()));
      }
    }
  }

  private boolean isNumber(Expr subscript) {
    return !indices.isMember(subscript) && !indices.isSet(subscript);
  }

  private void note(String family, int place, boolean isNumber) {
    families.add(family);
    if (isNumber) {
      numbered.add(family + " " + place);
    }
  }

  /** {@code sets} has the members of each set. */
  public static List<Statement> expand(
      List<Statement> statements,
      Constants constants,
      Map<String, List<String>> sets,
      Footprint footprint) {
    return new Families(statements, constants, sets, footprint).expand(statements);
  }

  private List<Statement> expand(List<Statement> statements) {
    // Lists come first, since their values may be the ends of ranges.
    IdentityHashMap<Statement, List<Statement.Param>> lists = new IdentityHashMap<>();
    for (Statement.ParamList list : Statement.all(statements, Statement.ParamList.class)) {
      lists.put(list, parameters(list));
    }
    for (Statement statement : statements) {
      if (statement instanceof Statement.Family family) {
        forEach(family.loops(), Map.of(), at -> addMember(family, at));
      } else if (lists.containsKey(statement)) {
        lines.addAll(lists.get(statement));
      } else if (!(statement instanceof Statement.Members)) {
        lines.add(statement.map(expr -> expand(expr, Map.of())));
      }
    }
    List<String> declared =
        Statement.all(lines, Statement.Declaration.class).stream()
            .map(line -> line.name().text())
            .toList();
    if (hasLookups) {
      lines.replaceAll(line -> line.rewritten(expr -> Lookups.completed(expr, declared)));
    }
    requireMembers(declared);
    return lines;
  }

  private void addMember(Statement.Family family, Map<String, Value> at) {
    for (Expr subscript : family.subscripts()) {
      if (indices.isSet(subscript)
          && !indices.isMember(subscript)
          && !at.containsKey(((Name) subscript).text())) {
        throw subscript
            .span()
            .error(
                "'" + subscript.span().text() + "' is a set, and this line gives one member",
                "Write "
                    + family.name()
                    + "[r], and end the line with: for r in "
                    + subscript.span().text());
      }
      if (moves(subscript, at) && isDated(subscript)) {
        throw subscript
            .span()
            .error(
                "an equation holds in every period, and takes no subscript for it",
                ForeignForms.dated(family.name(), subscript));
      }
    }
    List<String> subscripts = new ArrayList<>();
    for (Expr each : family.subscripts()) {
      subscripts.add(subscript(family.name(), subscripts.size(), each, at));
    }
    Statement member = family.member().apply(suffix(subscripts)).map(expr -> expand(expr, at));
    family.loops().stream().findFirst().ifPresent(loop -> footprint.addLine(loop.index().span()));
    if (member instanceof Statement.Param param) {
      constants.add(param);
    }
    if (member instanceof Statement.Criterion player) {
      Value index = at.get(player.name().text());
      member =
          index == null
              ? player
              : player.with(new Name(index.text(), player.name().span()), player.decisions());
    }
    lines.add(member);
  }

  private List<Statement.Param> parameters(Statement.ParamList list) {
    List<Statement.Param> parameters = new ArrayList<>();
    addValues(list, List.of(), list.values(), parameters);
    parameters.forEach(constants::add);
    return parameters;
  }

  /** Adds the values that lie beyond some subscripts. */
  private void addValues(
      Statement.ParamList list, List<String> subscripts, Expr values, List<Statement.Param> into) {
    String family = list.name().text();
    boolean isList = values instanceof Expr.Call call && call.is(Expr.LIST);
    if (subscripts.size() == list.axes().size()) {
      if (isList) {
        throw values
            .span()
            .error(
                "this is a list, where '" + family + "' takes one value",
                "Give a range or a set for each level of the list, as in: param a[1..2, 1..2] = [1, 0], [0.5, 1]");
      }
      into.add(
          new Statement.Param(
              new Name(family + suffix(subscripts), list.name().span()),
              expand(values, Map.of()),
              list.description()));
      return;
    }
    Expr.Loop axis = list.axes().get(subscripts.size());
    if (!runs(axis)) {
      addValues(
          list,
          with(subscripts, subscript(family, subscripts.size(), axis.first(), Map.of())),
          values,
          into);
      return;
    }
    List<Value> keys = indices.of(axis, end -> constants.whole(expand(end, Map.of())));
    List<Expr> items = isList ? values.parts() : List.of(values);
    long levels = list.axes().stream().skip(subscripts.size()).filter(this::runs).count();
    while (items.size() == 1 && depth(items.get(0)) >= levels) {
      items = items.get(0).parts();
    }
    if (items.size() != keys.size()) {
      throw values
          .span()
          .error(
              "'"
                  + family
                  + "' needs "
                  + keys.size()
                  + (levels > 1 ? " rows" : " values")
                  + " here, and is given "
                  + items.size(),
              levels > 1
                  ? "Put each row in brackets, as in: [1, 0], [0.5, 1]"
                  : "Give one for each, with points for decimals. For one value throughout, write: param "
                      + family
                      + "[i] = 0 for i in ...");
    }
    for (int k = 0; k < keys.size(); k++) {
      addValues(list, with(subscripts, keys.get(k).text()), items.get(k), into);
    }
  }

  private boolean runs(Expr.Loop axis) {
    return axis.last() != null || indices.isSet(axis.first());
  }

  private static int depth(Expr values) {
    return values instanceof Expr.Call call && call.is(Expr.LIST)
        ? 1 + depth(call.arguments().get(0))
        : 0;
  }

  private static List<String> with(List<String> subscripts, String further) {
    return Stream.concat(subscripts.stream(), Stream.of(further)).toList();
  }

  private void forEach(
      List<Expr.Loop> loops, Map<String, Value> at, Consumer<Map<String, Value>> visit) {
    if (loops.isEmpty()) {
      visit.accept(at);
      return;
    }
    for (Value value : indices.of(loops.get(0), end -> constants.whole(expand(end, at)))) {
      Map<String, Value> inner = new HashMap<>(at);
      inner.put(loops.get(0).index().text(), value);
      forEach(loops.subList(1, loops.size()), inner, visit);
    }
  }

  private static String suffix(List<String> subscripts) {
    return subscripts.isEmpty() ? "" : "[" + String.join(",", subscripts) + "]";
  }

  private String subscript(String family, int place, Expr subscript, Map<String, Value> at) {
    return Indices.bound(subscript, at)
        .orElseGet(
            () ->
                takesMember(family, place, subscript, at)
                    ? indices.member(subscript)
                    : Integer.toString(constants.whole(expand(subscript, at))));
  }

  /** A name is a member, unless it is an index, or the family is numbered at this place. */
  private boolean takesMember(String family, int place, Expr subscript, Map<String, Value> at) {
    return subscript instanceof Name name
        && !at.containsKey(name.text())
        && (!numbered.contains(family + " " + place)
            || (indices.isMember(name) && !constants.isConstant(name)));
  }

  /** Whether a subscript depends on anything but indices, members and constants. */
  private boolean moves(Expr subscript, Map<String, Value> at) {
    return !indices.isMember(subscript)
        && subscript.names().stream()
            .anyMatch(name -> !at.containsKey(name.text()) && !constants.isParameter(name));
  }

  private Expr expand(Expr expr, Map<String, Value> at) {
    if (!at.isEmpty()) {
      footprint.addTerm(expr.span());
    }
    if (expr instanceof Name name) {
      Value index = at.get(name.text());
      if (index != null && index.isMember()) {
        throw name.span()
            .error(
                "'" + name.text() + "' runs over a set, and has no value as a number",
                "Use it as a subscript, or compare it with a member, as in: "
                    + name.text()
                    + " == "
                    + index.text());
      }
      return index == null ? name : new Expr.Literal(Integer.parseInt(index.text()), name.span());
    }
    if (expr instanceof Expr.Element element) {
      return member(element, at);
    }
    if (expr instanceof Expr.Over over) {
      return combine(over, at);
    }
    Optional<Expr> compared =
        expr instanceof Expr.Chain chain && !at.isEmpty()
            ? indices.comparison(chain, at)
            : Optional.empty();
    if (compared.isPresent()) {
      return compared.get();
    }
    if (expr instanceof Expr.Call call
        && (call.is("if") || call.is(Expr.WHEN))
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

  private Expr member(Expr.Element element, Map<String, Value> at) {
    String family = element.family().text();
    Expr first = element.subscripts().get(0);
    if (!families.contains(family)) {
      throw element
          .span()
          .error(
              "'" + family + "' is not an indexed family",
              Spelling.didYouMean(family, families)
                  .filter(close -> !isDated(first))
                  .orElse(ForeignForms.dated(family, first)));
    }
    List<String> subscripts = new ArrayList<>();
    Expr moving = null;
    for (Expr each : element.subscripts()) {
      if (moving == null
          && numbered.contains(family + " " + subscripts.size())
          && moves(each, at)) {
        moving = expand(each, at);
        subscripts.add(Lookups.ANY);
      } else {
        subscripts.add(subscript(family, subscripts.size(), each, at));
      }
    }
    Name name = new Name(family + suffix(subscripts), element.span());
    hasLookups |= moving != null;
    return moving == null ? name : Lookups.pending(name, moving);
  }

  private static boolean isDated(Expr subscript) {
    return subscript.names().stream().anyMatch(name -> name.text().equals(Declarations.PERIOD));
  }

  private Expr combine(Expr.Over over, Map<String, Value> at) {
    List<Expr> parts = new ArrayList<>();
    forEach(over.loops(), at, inner -> parts.add(expand(over.term(), inner)));
    String function = over.function().text();
    if (parts.size() < 2) {
      return parts.isEmpty()
          ? new Expr.Literal(Expr.Over.neutral(function), over.span())
          : parts.get(0);
    }
    return function.equals("sum")
        ? new Expr.Chain(parts, Collections.nCopies(parts.size() - 1, "+"), over.span())
        : new Expr.Call(over.function(), parts, over.span());
  }

  private void requireMembers(List<String> declared) {
    Set<String> known = new HashSet<>(declared);
    for (Name use : families.isEmpty() ? List.<Name>of() : Statement.uses(lines)) {
      String prefix = use.text().substring(0, use.text().indexOf('[') + 1);
      if (prefix.isEmpty() || known.contains(use.text())) {
        continue;
      }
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
