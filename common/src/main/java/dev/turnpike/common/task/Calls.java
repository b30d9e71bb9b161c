package dev.turnpike.common.task;

import dev.turnpike.model.problem.Response;
import dev.turnpike.solver.run.EvaluationTable;
import dev.turnpike.solver.run.Study;

/**
 * The outcomes of some calls of a program, as they arrived. {@code complaint} is of the first that
 * failed.
 */
public record Calls(Study study, Task.Trials trials, double[][] outcomes, String complaint) {
  /** Their lines of {@code evaluations.csv}, in this run of the job. */
  public String lines(int run) {
    EvaluationTable table = study.evaluationTable();
    StringBuilder lines = new StringBuilder();
    for (int i = 0; i < outcomes.length; i++) {
      long number = trials.first() + i;
      lines.append(
          table.line(
              new EvaluationTable.Place(run, trials.strand(), number),
              study.programSeed(trials.strand(), number),
              trials.batch().points()[i],
              Response.unpack(outcomes[i]),
              complaint));
    }
    return lines.toString();
  }
}
