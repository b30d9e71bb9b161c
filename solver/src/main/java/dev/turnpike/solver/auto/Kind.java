package dev.turnpike.solver.auto;

/** The ways in which a run of {@code auto} looks for the valley that it then descends. */
enum Kind {
  /** From the model's guess itself, or else the middle of the box. */
  GUESS,
  /** From points across the box at which each control is constant. */
  CONSTANT_PATHS,
  /** From points at which each control runs straight between a few levels. */
  COARSE_PATHS,
  /** From constant paths, with each order of magnitude as likely as another. */
  LOG_PATHS,
  /** Differential evolution on such a scale. */
  LOG_EVOLUTION,
  /** Again and again from near the best point so far: by scores alone, then by basin hopping. */
  HOPPING,
  /** Differential evolution over the whole box. */
  EVOLUTION,
  /** CMA-ES, restarted with a growing population. */
  CMAES,
  /** Branch and bound over the integers. */
  BRANCHING,
  /** Every point of a box of integers. */
  ENUMERATION
}
