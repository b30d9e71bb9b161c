package dev.turnpike.model.kkt;

/**
 * A forest of stages, each numbered after its parent: a chain for a deterministic model, and one
 * chain for each state of the world.
 *
 * <p>A stage's own unknowns are its states and then its controls. Its first rows are dynamics, one
 * for each state: a function of the parent's unknowns, less that state, which is the row's last
 * entry. Its other rows, and its entries of the Hessian, are in its own unknowns. Any of these may
 * also have shared unknowns, which come after those of all stages, as do the entries of the Hessian
 * that belong to no stage. The three arrays of firsts end with the totals over all stages.
 *
 * @param parent of each stage, or {@link #NONE}
 * @param states how many every stage has
 */
public record Stages(
    int[] parent, int states, int[] firstUnknown, int[] firstRow, int[] firstHessianEntry) {
  public static final int NONE = -1;

  public int count() {
    return parent.length;
  }

  public int firstShared() {
    return firstUnknown[parent.length];
  }

  /** The number of a stage's own unknowns. */
  public int width(int stage) {
    return firstUnknown[stage + 1] - firstUnknown[stage];
  }
}
