package dev.turnpike.model.compile;

import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.text.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Members of a family that are picked by the period, as in {@code d[t + 1]}. */
final class Lookups {
  /** Stands for the subscript that moves, until the family's members are known. */
  static final String ANY = "*";

  private Lookups() {}

  /** {@code pattern} is a member's name with {@link #ANY} for one subscript. */
  static Expr pending(Name pattern, Expr index) {
    return new Expr.Call(Expr.MEMBER, List.of(index, pattern), pattern.span());
  }

  /** A pending lookup with each declared member that fits it; any other term as it is. */
  static Expr completed(Expr expr, List<String> declared) {
    if (!(expr instanceof Expr.Call call && call.is(Expr.MEMBER))) {
      return expr;
    }
    String pattern = ((Name) call.arguments().get(1)).text();
    int any = pattern.indexOf(ANY);
    Pattern fits =
        Pattern.compile(
            Pattern.quote(pattern.substring(0, any))
                + "(-?\\d+)"
                + Pattern.quote(pattern.substring(any + 1)));
    List<Expr> arguments = new ArrayList<>(List.of(call.arguments().get(0)));
    for (String name : declared) {
      Matcher member = fits.matcher(name);
      if (member.matches()) {
        arguments.add(new Expr.Literal(Integer.parseInt(member.group(1)), call.span()));
        arguments.add(new Name(name, call.span()));
      }
    }
    return new Expr.Call(Expr.MEMBER, arguments, call.span());
  }

  /** The node of a completed lookup, whose index has these values by period. */
  static Node translate(
      Graph graph, Expr.Call call, double[] index, Function<Expr, Node> nodes, Gaps gaps) {
    Map<Double, Node> members = new LinkedHashMap<>();
    for (int k = 1; k < call.arguments().size(); k += 2) {
      members.put(
          ((Expr.Literal) call.arguments().get(k)).value(),
          nodes.apply(call.arguments().get(k + 1)));
    }
    double[] numbers = new double[index.length];
    Map<Double, Node> others = new LinkedHashMap<>();
    IntStream.Builder absent = IntStream.builder();
    for (int t = 0; t < index.length; t++) {
      Node member = members.get(index[t] + 0.0);
      if (member == null) {
        numbers[t] = Double.NaN;
        absent.add(t);
      } else if (member.isNumber()) {
        numbers[t] = member.value(0);
      } else {
        others.put(index[t], member);
      }
    }
    Node series = graph.series(numbers);
    absent
        .build()
        .findFirst()
        .ifPresent(
            t ->
                gaps.add(
                    series,
                    new Expr.Gap(
                        call.span().text()
                            + " names no member of the family in some periods, as where its index is "
                            + Numbers.exact(index[t]),
                        "Remember that t starts at 0. Declare the member, shift the index, or guard the use with a test on t.",
                        call.span()),
                    true));
    Node picked = series;
    Node indices = graph.series(index);
    for (Map.Entry<Double, Node> other : others.entrySet()) {
      picked =
          graph.apply(
              Op.IF,
              graph.apply(Op.EQUAL, indices, graph.number(other.getKey())),
              other.getValue(),
              picked);
    }
    return picked;
  }
}
