package dev.turnpike.model.infinite;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.Role;
import dev.turnpike.model.continuous.ContinuousModel;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Pairs each state with a control that can steer it, where the equations allow that. */
final class ControlPairing {
  /** The control is found, in each period, as the value that takes the state where it should go. */
  record Pair(Statement.State state, Statement.Choice control) {}

  private ControlPairing() {}

  /**
   * A control steers a state if no other state still to be paired depends on it, so that the
   * controls can be found one after another. One with a {@code steady} line is preferred, and then
   * one that nothing is forecast or discounted by.
   */
  static List<Pair> pairs(ContinuousModel model, boolean planner) {
    List<Statement.State> open = new ArrayList<>(model.states());
    List<Statement.Choice> spare = new ArrayList<>(model.controls());
    spare.removeIf(control -> model.settings().containsKey(control.name().text()));
    Set<String> busy = model.reach(model.discount().rate());
    model.forecasts().forEach(forecast -> busy.addAll(model.reach(forecast.of())));
    spare.sort(
        Comparator.comparing((Statement.Choice control) -> model.steady(control).isEmpty())
            .thenComparing(control -> busy.contains(control.name().text())));
    IdentityHashMap<Statement.State, Set<String>> uses = new IdentityHashMap<>();
    open.forEach(state -> uses.put(state, reach(model, model.rate(state), planner)));

    List<Pair> pairs = new ArrayList<>();
    for (Optional<Pair> pair = next(open, spare, uses);
        pair.isPresent();
        pair = next(open, spare, uses)) {
      Set<String> used = requireNonNull(uses.get(pair.get().state()));
      open.remove(pair.get().state());
      spare.remove(pair.get().control());
      // A root or event between a control and its rate would need the control before it is found.
      if (used.stream().noneMatch(name -> hidesUse(model, name, planner))) {
        pairs.add(pair.get());
      }
    }
    return pairs;
  }

  private static Optional<Pair> next(
      List<Statement.State> open,
      List<Statement.Choice> spare,
      IdentityHashMap<Statement.State, Set<String>> uses) {
    for (Statement.Choice control : spare) {
      List<Statement.State> moved =
          open.stream()
              .filter(state -> requireNonNull(uses.get(state)).contains(control.name().text()))
              .toList();
      if (moved.size() == 1) {
        return Optional.of(new Pair(moved.get(0), control));
      }
    }
    return Optional.empty();
  }

  private static boolean hidesUse(ContinuousModel model, String name, boolean planner) {
    Statement.Declaration declaration = model.declaration(name);
    return (declaration instanceof Statement.Root || declaration instanceof Statement.Event)
        && declaration
            .expressions()
            .flatMap(expr -> reach(model, expr, planner).stream())
            .anyMatch(
                used ->
                    model.declaration(used) instanceof Statement.Choice choice
                        && choice.role() == Role.CONTROL);
  }

  private static Set<String> reach(ContinuousModel model, Expr expr, boolean planner) {
    Set<String> names = model.reach(expr);
    for (Statement.Forecast forecast : model.forecasts()) {
      if (planner && names.contains(forecast.name().text())) {
        names.addAll(model.reach(forecast.of()));
      }
    }
    return names;
  }
}
