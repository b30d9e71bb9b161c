package dev.turnpike.model.staged;

import dev.turnpike.model.analysis.Kinks;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.graph.Node;
import java.util.List;

/**
 * A model's smooth branches as three functions of one stage. The states are unknowns, so that no
 * stage depends on another, and each event is held at a period by rows that keep its test in
 * agreement. Safe for many threads.
 *
 * @param states the carries that decisions move and that some later period reads
 * @param opening the first states, from the variables
 * @param period the cost, the next states and the rows of any period
 * @param closing the cost and the rows of the whole run, in terms of the last period
 */
record StagedModel(
    List<Node> states,
    List<Choice> choices,
    StageFunction opening,
    StageFunction period,
    StageFunction closing) {

  /** Nothing else may add to the model's graph meanwhile. */
  static StagedModel of(Formulation model, Kinks kinks, Scenarios scenarios) {
    return new StageCompiler(model, kinks, scenarios).compile();
  }
}
