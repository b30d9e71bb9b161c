package dev.turnpike.solver.run;

import dev.turnpike.model.InputException;
import dev.turnpike.model.continuous.PathOptions;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Spelling;
import dev.turnpike.solver.annealing.Annealing;
import dev.turnpike.solver.auto.AutoMethod;
import dev.turnpike.solver.cmaes.CmaEs;
import dev.turnpike.solver.de.DeMethod;
import dev.turnpike.solver.direct.Direct;
import dev.turnpike.solver.feedback.Iteration;
import dev.turnpike.solver.ga.ForecastingPair;
import dev.turnpike.solver.ga.GeneticAlgorithm;
import dev.turnpike.solver.game.Nash;
import dev.turnpike.solver.local.LocalMethod;
import dev.turnpike.solver.mcs.Mcs;
import dev.turnpike.solver.pareto.Continuation;
import dev.turnpike.solver.pareto.Nsga2;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.risk.FittedPolicyIteration;
import dev.turnpike.solver.risk.TreeMethod;
import dev.turnpike.solver.sampling.Global;
import dev.turnpike.solver.sampling.Icrs;
import dev.turnpike.solver.sampling.LuusJaakola;
import dev.turnpike.solver.sampling.Multistart;
import dev.turnpike.solver.srsp.Srsp;
import dev.turnpike.solver.trust.TrustRegionMethod;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Every method that a job can name. */
public final class Methods {
  private static final List<Method> ALL =
      List.of(
          AutoMethod.METHOD,
          DeMethod.METHOD,
          GeneticAlgorithm.METHOD,
          ForecastingPair.METHOD,
          Annealing.METHOD,
          CmaEs.METHOD,
          Icrs.METHOD,
          LuusJaakola.METHOD,
          Direct.METHOD,
          Mcs.METHOD,
          Global.METHOD,
          Multistart.METHOD,
          LocalMethod.METHOD,
          TrustRegionMethod.METHOD,
          Nsga2.METHOD,
          TreeMethod.METHOD,
          FittedPolicyIteration.METHOD,
          Srsp.METHOD,
          Iteration.VALUE,
          Iteration.POLICY,
          Iteration.ACCELERATED);

  private Methods() {}

  public static List<Method> all() {
    return ALL;
  }

  public static Method named(String name) {
    return ALL.stream()
        .filter(method -> method.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "method",
                    "there is no method '" + name + "'",
                    Spelling.suggest(name, ALL.stream().map(Method::name).toList())));
  }

  /** What a method's name stands for on a problem that is no plain optimization. */
  static Method suited(Method named, Problem problem) {
    Set<Capability> offered = problem.offers();
    if (offered.contains(Capability.PLAYERS)) {
      return named.equals(AutoMethod.METHOD)
          ? Nash.GLOBAL
          : named.equals(LocalMethod.METHOD) ? Nash.LOCAL : named;
    }
    if (offered.contains(Capability.TREE)) {
      return named.equals(AutoMethod.METHOD)
          ? TreeMethod.RESTARTED
          : named.equals(LocalMethod.METHOD) ? TreeMethod.METHOD : named;
    }
    if (offered.contains(Capability.RECURSION) && named.equals(AutoMethod.METHOD)) {
      return FittedPolicyIteration.METHOD;
    }
    Space space = problem.space();
    if (offered.contains(Capability.FRONT) && named.equals(AutoMethod.METHOD)) {
      return space.criteria() == 2 && space.differentiable() && space.box().dimension() > 0
          ? Continuation.METHOD
          : Nsga2.METHOD;
    }
    return named;
  }

  private static boolean isForPaths(String option) {
    return PathOptions.ALL.stream().map(Option::name).anyMatch(option::equals);
  }

  /** Refuses an option that is neither the method's nor among the model's own. */
  static void requireKnown(Method method, Set<String> given, List<Option> ofModel) {
    List<String> known =
        Stream.concat(method.options().stream(), ofModel.stream()).map(Option::name).toList();
    for (String name : given) {
      if (!known.contains(name)) {
        List<String> owners =
            ALL.stream()
                .filter(
                    other ->
                        other.options().stream().anyMatch(option -> option.name().equals(name)))
                .map(Method::name)
                .toList();
        throw new InputException(
            "options." + name,
            "the method " + method.name() + " has no option '" + name + "'",
            owners.isEmpty()
                ? (isForPaths(name)
                    ? "It is for a path in continuous time. Leave it out."
                    : Spelling.suggest(name, known))
                : "Leave it out, or use a method that has it: " + String.join(", ", owners) + ".");
      }
    }
  }
}
