package dev.turnpike.model.compile;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Limits;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Spelling;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The values that indices take: whole numbers, and the members of sets. */
final class Indices {
  /** An index's value as it stands in a name. */
  record Value(String text, boolean isMember) {}

  private final Map<String, List<String>> sets;
  private final Set<String> members;
  private long count;

  Indices(Map<String, List<String>> sets) {
    this.sets = sets;
    members =
        sets.values().stream()
            .flatMap(List::stream)
            .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  boolean isSet(Expr expr) {
    return expr instanceof Name name && sets.containsKey(name.text());
  }

  boolean isMember(Expr expr) {
    return expr instanceof Name name && members.contains(name.text());
  }

  /** {@code whole} works out the ends of a range. */
  List<Value> of(Expr.Loop loop, ToIntFunction<Expr> whole) {
    if (loop.last() == null) {
      Name set = (Name) loop.first();
      if (!isSet(set)) {
        throw set.span()
            .error(
                "there is no set '" + set.text() + "'",
                Spelling.didYouMean(set.text(), sets.keySet())
                    .orElse(
                        "Declare it, as in: set "
                            + set.text()
                            + " = north, south. For a range, write: for i in 1.."
                            + set.text()));
      }
      List<String> own = requireNonNull(sets.get(set.text()));
      count(loop, own.size());
      return own.stream().map(member -> new Value(member, true)).toList();
    }
    int last = whole.applyAsInt(loop.last());
    int first = whole.applyAsInt(loop.first());
    count(loop, Math.max(0, 1L + last - first));
    return IntStream.rangeClosed(first, last)
        .mapToObj(i -> new Value(Integer.toString(i), false))
        .toList();
  }

  private void count(Expr.Loop loop, long values) {
    count += values;
    if (count > Limits.INDEXED_TERMS) {
      throw loop.index()
          .span()
          .error(
              "the indices run over more than the limit of "
                  + Numbers.count(Limits.INDEXED_TERMS)
                  + " values in all",
              "Use smaller families, or put a long dimension into periods or data.");
    }
  }

  /** The value of a test such as {@code r == north}; empty if neither side is a set's index. */
  Optional<Expr> comparison(Expr.Chain test, Map<String, Value> at) {
    if (test.operators().size() > 1
        || !Set.of("==", "!=").contains(test.operators().get(0))
        || test.operands().stream().allMatch(side -> bound(side, at).isEmpty())) {
      return Optional.empty();
    }
    List<String> sides =
        test.operands().stream()
            .map(side -> bound(side, at).orElseGet(() -> member(side)))
            .toList();
    boolean holds = sides.get(0).equals(sides.get(1)) == test.operators().get(0).equals("==");
    return Optional.of(new Expr.Literal(holds ? 1 : 0, test.span()));
  }

  /** The member that an expression stands for, if it is a set's index. */
  static Optional<String> bound(Expr expr, Map<String, Value> at) {
    return Optional.ofNullable(expr instanceof Name name ? at.get(name.text()) : null)
        .filter(Value::isMember)
        .map(Value::text);
  }

  /** The member that an expression names, or else an error. */
  String member(Expr expr) {
    if (!isMember(expr)) {
      throw expr.span()
          .error(
              "'" + expr.span().text() + "' is not a member of a set",
              Spelling.suggest(expr.span().text(), members));
    }
    return ((Name) expr).text();
  }
}
