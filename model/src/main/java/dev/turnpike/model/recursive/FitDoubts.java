package dev.turnpike.model.recursive;

import dev.turnpike.model.text.Numbers;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The warnings about a packed {@link Fit}. */
record FitDoubts(RecursiveProblem problem, double[] point) {
  /** A greater share of simulated states outside the box is warned of. */
  private static final double TOLERATED_OUTSIDE = 0.01;

  /** A policy outside the box must gain this share of the value, besides the fit's error. */
  private static final double LEAST_GAIN = 1e-4;

  List<String> all() {
    Fit fit = Fit.unpack(point);
    if (Double.isNaN(fit.error())) {
      return Stream.concat(
              Stream.of(
                  "The run was stopped before the value function had settled, so it may be far off. Run it to its end."),
              leavesBox().stream())
          .toList();
    }
    List<String> ofBox =
        Stream.of(leavesBox(), betterOutside(fit)).flatMap(Optional::stream).toList();
    return Stream.concat(inexact(fit, ofBox.isEmpty()).stream(), ofBox.stream()).toList();
  }

  private Optional<String> inexact(Fit fit, boolean boxSuffices) {
    if (fit.error() <= fit.tolerated()) {
      return Optional.empty();
    }
    return Optional.of(
        "The value may be off by about "
            + Numbers.rounded(fit.error(), 2)
            + (boxSuffices ? "" : " even within the box")
            + ", where the tolerance is "
            + Numbers.rounded(fit.tolerated(), 2)
            + (problem.model.shocks.shockNames.isEmpty()
                ? "."
                : ". If the payoff or the rule has a kink, raise the option quadrature.")
            + (boxSuffices
                ? " Narrowing the boxes to the states that occur helps too, or writing a state in logarithms."
                : ""));
  }

  private Optional<String> leavesBox() {
    if (!(problem.outside(point) > TOLERATED_OUTSIDE)) {
      return Optional.empty();
    }
    double[] shares = problem.simulations(point).outside;
    int worst =
        IntStream.range(0, problem.states())
            .reduce((a, b) -> shares[b] > shares[a] ? b : a)
            .orElseThrow();
    return Optional.of(
        "In "
            + Numbers.rounded(100 * problem.outside(point), 2)
            + "% of the simulated periods a state leaves its box, or is stopped by it, most often "
            + problem.model.states.get(worst).name()
            + ". The value is only guessed out there, so widen its 'over'.");
  }

  private Optional<String> betterOutside(Fit fit) {
    RecursiveModel model = problem.model;
    double cost = problem.firstValue(fit.level(), fit.values());
    double sign = model.formulation.maximizes() ? -1 : 1;
    return ConstantPolicies.bestOutside(model, fit.seed())
        .filter(tried -> tried.surelyBelow() < cost - LEAST_GAIN * Math.abs(cost) - fit.error())
        .map(
            tried ->
                "This is not the optimum: holding "
                    + IntStream.range(0, tried.controls().length)
                        .mapToObj(
                            c ->
                                model.controls.get(c).name()
                                    + " = "
                                    + Numbers.rounded(tried.controls()[c], 4))
                        .collect(Collectors.joining(", "))
                    + " for ever gives about "
                    + Numbers.rounded(sign * tried.cost(), 4)
                    + ". That takes "
                    + model.states.get(tried.leaving()).name()
                    + " out of its box, where no value was fitted. Widen its 'over', or if such states cannot be, give it a domain with 'in'.");
  }
}
