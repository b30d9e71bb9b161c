package dev.turnpike.examples;

import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Solver;

/** Solves a model in this process, with no master and no network. */
public final class Library {
  private Library() {}

  public static void main(String[] arguments) {
    Job job = Job.of(ModelSource.builtIn("dice-1994")).set("theta3", 0.015).build();
    Result result = Solver.solve(job);
    System.out.println(result.status().word() + " " + result.objective());
    System.out.println(
        "first abatement rate " + result.best().orElseThrow().quantity("mu").value());
  }
}
