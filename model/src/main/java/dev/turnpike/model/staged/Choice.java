package dev.turnpike.model.staged;

import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Node;

/** Unknowns other than states: one for each period, or else one for the whole run. */
sealed interface Choice {
  boolean perPeriod();

  /** A decision of the model. */
  record Decided(Binding binding, boolean perPeriod) implements Choice {}

  /**
   * An unknown with an equation: a root, which so needs no search within a period and has exact
   * second derivatives, or a term picked by {@link Lifting}. A lifted kink is one too, with
   * inequalities.
   *
   * @param lower one number, or one for each period; infinite where the bound is a row instead
   */
  record Solved(Node value, double[] lower, double[] upper) implements Choice {
    @Override
    public boolean perPeriod() {
      return value.varies();
    }
  }
}
