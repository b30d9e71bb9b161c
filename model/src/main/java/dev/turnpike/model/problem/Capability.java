package dev.turnpike.model.problem;

/** Something that a {@link Problem} offers, and that a method may need. */
public enum Capability {
  /** Points are decisions, and {@link Batch.Scores} is answered. */
  VALUES,
  /** There is a grid of states, and {@link Batch.Slabs} is answered. */
  GRID,
  /**
   * Events have probabilities, and each point of a {@link Batch.Slabs} is a policy on their tree.
   */
  TREE,

  /**
   * The horizon is infinite, and each point of a {@link Batch.Slabs} is some states with a fitted
   * value function.
   */
  RECURSION,

  /** The solution is the point of least cost: no forecast is taken as given. */
  OPTIMUM,
  /** The solution is an equilibrium, at which some coordinates are forecasts that come true. */
  FORECASTS,
  /** The solution is a Nash equilibrium. Each player has a criterion and a {@link Subproblem}. */
  PLAYERS,

  /** The solution is the Pareto front of several criteria. */
  FRONT,

  /** The objective is equations, so {@link Batch.Newton} is answered. */
  DERIVATIVES,
  /** No decision is an integer or moves an event, so there is one smooth branch. */
  ONE_BRANCH,
  /** The cost is a sum of squares, and {@link Batch.Normals} is answered. */
  RESIDUALS,
  /** {@link Batch.Recordings} and {@link Batch.Replay} are answered. */
  REDUCED_SYSTEM
}
