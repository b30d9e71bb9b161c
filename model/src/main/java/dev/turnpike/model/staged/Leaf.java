package dev.turnpike.model.staged;

import dev.turnpike.model.graph.Binding;

/** An input of a {@link StageFunction}. */
sealed interface Leaf {

  /** One of which there are derivatives. */
  sealed interface Unknown extends Leaf {}

  /** A state, by its place among those of a stage. */
  record State(int index) implements Unknown {}

  /** A decision or a root, by its place among the model's {@link Choice}s. */
  record Chosen(int index) implements Unknown {}

  /** A number for each period that no decision moves. */
  record Series(double[] values) implements Leaf {}

  /** An uncertain parameter or a decision that is held, by where a state's point has it. */
  record Parameter(Binding binding) implements Leaf {}

  /** The period in which an event is made to fire. */
  record Held(int event) implements Leaf {}

  /**
   * The side to which a switch is held, by the place of its first period among a state's switches.
   */
  record Side(int first, boolean perPeriod) implements Leaf {}

  /**
   * An end of the range within which an integer is relaxed.
   *
   * @param integers its place among the integers in each lane, or below 0 where it is fixed
   */
  record End(int[] integers, boolean upper) implements Leaf {}

  /** That of the state of the world. */
  record Probability() implements Leaf {}
}
