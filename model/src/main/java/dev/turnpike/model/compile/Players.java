package dev.turnpike.model.compile;

import dev.turnpike.model.InputException;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Limits;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Statement.Criterion;
import dev.turnpike.model.text.Names;
import dev.turnpike.model.text.Spelling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks a model's {@code player} lines, and merges those of each coalition. */
final class Players {
  private static final String PLACE = "coalitions";
  private static final String EVERYONE = "all";

  private Players() {}

  /** The players in the model's order, each with the full names of its decisions. */
  static List<Criterion> of(List<Statement> statements, List<List<String>> coalitions) {
    Map<String, Criterion> players = new LinkedHashMap<>();
    List<Criterion> lines = Statement.all(statements, Criterion.class);
    for (Criterion line : lines) {
      if (line.maximize() != lines.get(0).maximize()) {
        throw line.name()
            .span()
            .error(
                "one player maximizes and another minimizes",
                "Use one word for all, and change the sign of a payoff.");
      }
      players.merge(line.name().text(), line, Players::joined);
      if (players.size() > Limits.PLAYERS) {
        throw line.name()
            .span()
            .error(
                "the model has more players than the limit of " + Limits.PLAYERS,
                "Let one player stand for several.");
      }
    }
    Map<String, List<Name>> decisions = decisionsByName(statements);
    Map<String, String> owners = new HashMap<>();
    players.replaceAll((name, player) -> owning(player, decisions, owners));
    return merged(players, coalitions);
  }

  /** One line may go over a player's decisions, as in {@code with x[i] for i in 1..3}. */
  private static Criterion joined(Criterion first, Criterion again) {
    if (!first.name().span().equals(again.name().span()) || !first.value().equals(again.value())) {
      throw again
          .name()
          .span()
          .error(
              "the player '"
                  + first.name().text()
                  + "' already has a payoff on line "
                  + first.name().span().line(),
              "Give each player a name of its own, as in: player r maximizes W[r] with mu[r] for r in regions");
    }
    return first.with(
        first.name(),
        Stream.concat(first.decisions().stream(), again.decisions().stream()).toList());
  }

  /** A family's name stands for all its members. */
  private static Map<String, List<Name>> decisionsByName(List<Statement> statements) {
    Map<String, List<Name>> decisions = new LinkedHashMap<>();
    for (Statement.Choice choice : Statement.all(statements, Statement.Choice.class)) {
      String name = choice.name().text();
      Stream.of(name, name.replaceFirst("\\[.*", ""))
          .distinct()
          .forEach(
              key ->
                  decisions.computeIfAbsent(key, absent -> new ArrayList<>()).add(choice.name()));
    }
    return decisions;
  }

  private static Criterion owning(
      Criterion player, Map<String, List<Name>> decisions, Map<String, String> owners) {
    String own = player.name().text();
    List<Expr> owned = new ArrayList<>();
    for (Expr written : player.decisions()) {
      String name = written instanceof Name plain ? plain.text() : written.span().text();
      List<Name> meant = decisions.get(name);
      if (meant == null) {
        throw written
            .span()
            .error(
                "'" + name + "' is not a decision",
                Spelling.didYouMean(name, decisions.keySet())
                    .orElse("After 'with', list the player's controls and variables."));
      }
      for (Name decision : meant) {
        String earlier = owners.putIfAbsent(decision.text(), own);
        if (earlier == null) {
          owned.add(decision);
        } else if (!earlier.equals(own)) {
          throw written
              .span()
              .error(
                  "'" + decision.text() + "' belongs to both " + earlier + " and " + own,
                  "Give each decision to one player.");
        }
      }
    }
    return player.with(player.name(), owned);
  }

  private static List<Criterion> merged(
      Map<String, Criterion> players, List<List<String>> coalitions) {
    Map<String, Integer> groupOf = new HashMap<>();
    for (int group = 0; group < coalitions.size(); group++) {
      for (String member : members(coalitions.get(group), players.keySet())) {
        Integer earlier = groupOf.put(member, group);
        if (earlier != null) {
          throw new InputException(
              PLACE,
              "the player '"
                  + member
                  + "' is "
                  + (earlier == group ? "named twice" : "in two coalitions"),
              "Name each player once.");
        }
      }
    }
    Map<Object, List<Criterion>> groups = new LinkedHashMap<>();
    players.forEach(
        (name, player) ->
            groups
                .computeIfAbsent(
                    groupOf.containsKey(name) ? groupOf.get(name) : name, key -> new ArrayList<>())
                .add(player));
    return groups.values().stream().map(Players::coalition).toList();
  }

  private static List<String> members(List<String> written, Set<String> players) {
    if (players.isEmpty()) {
      throw new InputException(
          PLACE,
          "a coalition is of players, and this model has none",
          "Leave it out, or replace the objective with 'player' lines.");
    }
    if (written.equals(List.of(EVERYONE)) && !players.contains(EVERYONE)) {
      return List.copyOf(players);
    }
    List<String> members = written.stream().map(Names::canonical).toList();
    for (String member : members) {
      if (!players.contains(member)) {
        throw new InputException(
            PLACE, "the model has no player '" + member + "'", Spelling.suggest(member, players));
      }
    }
    return members;
  }

  private static Criterion coalition(List<Criterion> members) {
    Criterion first = members.get(0);
    String name = members.stream().map(each -> each.name().text()).collect(Collectors.joining("+"));
    return new Criterion(
        new Name(name, first.name().span()),
        first.maximize(),
        total(members),
        members.stream().flatMap(each -> each.decisions().stream()).toList());
  }

  /** The sum of the payoffs. */
  static Expr total(List<Criterion> players) {
    Expr first = players.get(0).value();
    return players.size() == 1
        ? first
        : new Expr.Chain(
            players.stream().map(Criterion::value).toList(),
            Collections.nCopies(players.size() - 1, "+"),
            first.span());
  }
}
