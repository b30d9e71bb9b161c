package dev.turnpike.model.front;

/** What a model is compiled into. */
public enum Form {
  /** A problem whose points are decisions. */
  PATH,
  /** The same, with a reduced system beside it if the model has a finite horizon. */
  REDUCED,
  /** A grid of states. */
  FEEDBACK
}
