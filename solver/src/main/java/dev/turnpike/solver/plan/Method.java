package dev.turnpike.solver.plan;

import dev.turnpike.model.InputException;
import dev.turnpike.model.front.Form;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.text.Option;
import dev.turnpike.solver.Placement;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A search method as users name it.
 *
 * @param needs what a problem must offer for the method to take it
 * @param planner checks the options, before any evaluation, and makes a fresh plan
 * @param placement what its jobs send to workers unless they say otherwise
 */
public record Method(
    String name,
    String summary,
    List<Option> options,
    Set<Capability> needs,
    Function<Setup, Plan> planner,
    Placement placement) {
  /** The needs of a method that looks for an optimum by values alone. */
  public static final Set<Capability> DERIVATIVE_FREE =
      Set.of(Capability.VALUES, Capability.OPTIMUM);

  public Method(
      String name,
      String summary,
      List<Option> options,
      Set<Capability> needs,
      Function<Setup, Plan> planner) {
    this(name, summary, options, needs, planner, Placement.AUTO);
  }

  /** What a model must be compiled into to meet the needs. */
  public Form form() {
    if (needs.contains(Capability.GRID)) {
      return Form.FEEDBACK;
    }
    return needs.contains(Capability.REDUCED_SYSTEM) ? Form.REDUCED : Form.PATH;
  }

  /** A fresh plan. Throws {@link InputException} if the problem or the options do not suit. */
  public Plan plan(Setup setup) {
    Set<Capability> offered = setup.problem().offers();
    for (Capability capability : Capability.values()) {
      if (needs.contains(capability) && !offered.contains(capability)) {
        throw mismatch(offered).orElseGet(() -> lacking(capability));
      }
    }
    return planner.apply(setup);
  }

  /** For a kind of problem that has methods of its own. */
  private Optional<InputException> mismatch(Set<Capability> offered) {
    return offered.stream()
        .flatMap(
            kind ->
                Stream.ofNullable(
                    switch (kind) {
                      case PLAYERS -> refusal("does not solve a game", "Use auto, or local.");
                      case FRONT ->
                          refusal(
                              "takes one objective, and this model has several",
                              "Use auto or nsga2, or turn the other objectives into constraints.");
                      case TREE ->
                          refusal("does not solve a model with hazards", "Use auto, or tree.");
                      case RECURSION ->
                          refusal("does not solve a model with 'periods inf'", "Use auto.");
                      default -> null;
                    }))
        .findFirst();
  }

  private InputException lacking(Capability capability) {
    return switch (capability) {
      case VALUES, GRID ->
          refusal(
              "does not solve this kind of problem",
              "For a minimum time use auto or a feedback method.");
      case OPTIMUM ->
          refusal(
              "finds an optimum, but a model with a forecast has an equilibrium",
              "Use auto or equilibrium, or ask for the planner's optimum with the option solution=planner.");
      case FORECASTS ->
          refusal(
              "needs a forecast that is taken as given",
              "Add a line such as 'forecast z of w', without solution=planner; or use auto.");
      case PLAYERS, FRONT ->
          refusal(
              "finds the front of several objectives, and this model has one",
              "Add another line that starts with 'minimize' or 'maximize', or use auto.");
      case TREE ->
          refusal(
              "needs an event with a probability",
              "Add a line such as 'event tipped with probability 0.01 * T', or use auto.");
      case RECURSION -> refusal("needs a model with 'periods inf'", "Use auto.");
      case DERIVATIVES ->
          refusal("needs derivatives, which an external program does not give", "Use auto or de.");
      case ONE_BRANCH -> refusal("needs smooth equations, with no event or integer", "Use auto.");
      case RESIDUALS -> refusal("needs an objective that is a sum of squares", "Use auto.");
      case REDUCED_SYSTEM ->
          refusal(
              "needs a finite horizon, with no uncertainty",
              "Give the model 'until' or 'periods', or use auto.");
    };
  }

  private InputException refusal(String cause, String remedy) {
    return new InputException("method", "the method " + name + " " + cause, remedy);
  }

  /** As a catalog lists it. */
  public Map<String, Object> fields() {
    List<?> listed =
        options.stream()
            .map(
                option ->
                    new TreeMap<>(
                        Map.of(
                            "name",
                            option.name(),
                            "default",
                            option.fallback(),
                            "description",
                            option.description())))
            .toList();
    return new TreeMap<>(Map.of("name", name, "summary", summary, "options", listed));
  }
}
