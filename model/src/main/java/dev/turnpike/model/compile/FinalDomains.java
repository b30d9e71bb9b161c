package dev.turnpike.model.compile;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Template;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Keeps each state that decisions affect within its domain after the last period too. Otherwise the
 * last period could spend a stock that is not there.
 */
public final class FinalDomains {
  public static final Option OPTION =
      new Option(
          "final_domain",
          "true, unless no policy can meet it",
          "whether states must be in their domains after the last period too");

  private static final String AFTER = " after the last period";

  private FinalDomains() {}

  /**
   * The statements with those constraints, if the options want them. The last period's domain
   * applies.
   */
  public static List<Statement> added(List<Statement> statements, Options options) {
    List<Statement.State> limited =
        Statement.all(statements, Statement.State.class).stream()
            .filter(state -> state.domain() != null)
            .toList();
    boolean wanted = !options.has(OPTION) || options.flag(OPTION);
    if (!wanted
        || limited.isEmpty()
        || Statement.all(statements, Statement.Periods.class).isEmpty()) {
      return statements;
    }
    Set<String> decided = decided(statements);
    Map<String, Expr> nexts = new HashMap<>();
    Statement.all(statements, Statement.Next.class)
        .forEach(next -> nexts.put(next.state().text(), next.value()));
    List<Statement> lines = new ArrayList<>(statements);
    for (Statement.State state : limited) {
      String name = state.name().text();
      Statement.Range domain = requireNonNull(state.domain());
      Expr next = nexts.get(name);
      if (next != null && decided.contains(name)) {
        Template text = new Template(domain.span());
        lines.add(
            text.require(
                "'" + name + " in " + domain.span().text() + "'" + AFTER,
                "{0} <= final({1}) <= {2}",
                last(text, domain.lower()),
                next,
                last(text, domain.upper())));
      }
    }
    return lines;
  }

  /** Whether {@link #added} put any constraint among these statements. */
  public static boolean areAmong(List<Statement> statements) {
    return Statement.all(statements, Statement.Require.class).stream()
        .anyMatch(require -> require.meaning().endsWith(AFTER));
  }

  /** A plain number stays one, so that an infinite end is dropped. */
  private static Expr last(Template text, Expr end) {
    return end.names().stream().allMatch(name -> name.text().equals("inf"))
        ? end
        : text.of("final({0})", end);
  }

  /** The decisions, and all names that depend on them. */
  private static Set<String> decided(List<Statement> statements) {
    Map<String, List<String>> users = new HashMap<>();
    Deque<String> open = new ArrayDeque<>();
    for (Statement line : statements) {
      if (line instanceof Statement.Choice choice) {
        open.add(choice.name().text());
      } else if (line instanceof Statement.Next next) {
        addUses(users, next.state(), Stream.of(next.value()));
      } else if (line instanceof Statement.State state) {
        addUses(users, state.name(), Stream.of(state.initial()));
      } else if (line instanceof Statement.Declaration declaration) {
        addUses(users, declaration.name(), line.expressions());
      }
    }
    Set<String> decided = new HashSet<>();
    while (!open.isEmpty()) {
      String name = open.pop();
      if (decided.add(name)) {
        open.addAll(users.getOrDefault(name, List.of()));
      }
    }
    return decided;
  }

  private static void addUses(Map<String, List<String>> users, Expr.Name user, Stream<Expr> terms) {
    terms
        .flatMap(term -> term.names().stream())
        .forEach(
            used -> users.computeIfAbsent(used.text(), key -> new ArrayList<>()).add(user.text()));
  }
}
