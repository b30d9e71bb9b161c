package dev.turnpike.model.continuous;

import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;

/** A one-step method for differential equations, written as statements. */
interface Integrator {
  Option OPTION =
      new Option("integrator", "rk4", "rk4, heun, euler, or implicit for stiff equations");

  /** The error falls with this power of the step. */
  int order();

  /** Adds each state's {@code next}, a step of {@code dt} later. */
  void step(Stages stages);

  /** The steps that it takes in place of these. */
  default TimeSteps suited(TimeSteps steps) {
    return steps;
  }

  static Integrator of(ContinuousModel model, Options options) {
    return switch (options.choice(OPTION, "rk4", "heun", "euler", "implicit")) {
      case "euler" -> new RungeKutta(new double[] {0}, "dt * {0}");
      case "heun" -> new RungeKutta(new double[] {0, 1}, "dt / 2 * ({0} + {1})");
      case "implicit" -> new Rosenbrock(model);
      default ->
          new RungeKutta(new double[] {0, 0.5, 0.5, 1}, "dt / 6 * ({0} + 2 * ({1} + {2}) + {3})");
    };
  }
}
