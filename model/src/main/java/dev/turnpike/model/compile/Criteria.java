package dev.turnpike.model.compile;

import dev.turnpike.model.Role;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Limits;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Statement.Criterion;
import dev.turnpike.model.syntax.Template;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * Rewrites a game, or a model with several objectives, to one objective beside a {@link Criterion}
 * for each player or objective. The one is the sum of the payoffs, or the first of the objectives.
 */
public final class Criteria {
  /** The decision that stands for a limit on the cost of one objective. */
  private static final String CAP = Template.HIDDEN + "cap";

  private static final double UNBOUNDED = 1e150;

  private Criteria() {}

  public static List<Statement> rewrite(List<Statement> statements, List<List<String>> coalitions) {
    List<Criterion> players = Players.of(statements, coalitions);
    List<Statement.Objective> objectives = Statement.all(statements, Statement.Objective.class);
    if (players.isEmpty() && objectives.size() < 2) {
      return statements;
    }
    List<Statement> lines = withoutObjectives(statements);
    if (players.isEmpty()) {
      lines.add(objectives.get(0));
      lines.addAll(several(objectives));
      return lines;
    }
    if (!objectives.isEmpty()) {
      throw objectives
          .get(0)
          .span()
          .error(
              "a model with players has no objective of its own",
              "Remove this line. For the cooperative optimum, add: --coalition all");
    }
    lines.add(
        new Statement.Objective(
            players.get(0).maximize(), Players.total(players), null, players.get(0).name().span()));
    lines.addAll(players);
    return lines;
  }

  private static List<Criterion> several(List<Statement.Objective> objectives) {
    if (objectives.size() > Limits.OBJECTIVES) {
      throw objectives
          .get(Limits.OBJECTIVES)
          .span()
          .error(
              "the model has more objectives than the limit of " + Limits.OBJECTIVES,
              "Add some together, or turn some into constraints.");
    }
    List<Criterion> criteria = new ArrayList<>();
    for (Statement.Objective each : objectives) {
      if (!Objects.equals(each.program(), objectives.get(0).program())) {
        throw each.span()
            .error(
                "the objectives must all be equations, or all come from one program",
                "Let the program answer them all, and repeat its line for each.");
      }
      String name =
          each.value() instanceof Name plain ? plain.text() : "objective_" + (criteria.size() + 1);
      criteria.add(
          new Criterion(new Name(name, each.span()), each.maximize(), each.value(), List.of()));
    }
    return criteria;
  }

  /** Refuses a model that has been rewritten here, since it cannot have this as well. */
  public static void refuse(List<Statement> statements, String what, String remedy) {
    List<Criterion> criteria = Statement.all(statements, Criterion.class);
    if (!criteria.isEmpty()) {
      Criterion last = criteria.get(criteria.size() - 1);
      throw last.name()
          .span()
          .error(
              (last.isPlayer() ? "a game" : "a model with several objectives")
                  + " cannot have "
                  + what,
              remedy);
    }
  }

  /** The model whose only objective is this criterion. */
  public static List<Statement> only(List<Statement> statements, Criterion criterion) {
    List<Statement> lines = withoutObjectives(statements);
    lines.add(
        new Statement.Objective(
            criterion.maximize(), criterion.value(), null, criterion.name().span()));
    return lines;
  }

  /** The same, with the cost of another at most a further decision, which comes last. */
  public static List<Statement> capped(
      List<Statement> statements, Criterion criterion, Criterion limited) {
    Template text = new Template(limited.name().span());
    List<Statement> lines = only(statements, criterion);
    lines.add(
        new Statement.Choice(
            Role.VARIABLE,
            text.name(CAP),
            text.range(text.number(-UNBOUNDED), text.number(UNBOUNDED)),
            null,
            ""));
    lines.add(
        text.require(
            "the limit on " + limited.name().text(),
            limited.maximize() ? "-$cap <= {0}" : "{0} <= $cap",
            limited.value()));
    return lines;
  }

  private static List<Statement> withoutObjectives(List<Statement> statements) {
    return statements.stream()
        .filter(line -> !(line instanceof Statement.Objective || line instanceof Criterion))
        .collect(Collectors.toCollection(ArrayList::new));
  }
}
