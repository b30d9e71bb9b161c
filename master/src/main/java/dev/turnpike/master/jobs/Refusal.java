package dev.turnpike.master.jobs;

import dev.turnpike.common.wire.Specs;

/** A request that is well formed but cannot be met. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Why not. */
  public enum Kind {
    NOT_FOUND,
    ALREADY_EXISTS,
    RESOURCE_EXHAUSTED,
    FAILED_PRECONDITION
  }

  private final Kind kind;

  Refusal(Kind kind, String message) {
    super(message);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }

  static Refusal noSuchJob(Object id) {
    return new Refusal(
        Kind.NOT_FOUND,
        "there is no job '" + Specs.shortened(id.toString()) + "'. List them with: turnpike jobs");
  }
}
