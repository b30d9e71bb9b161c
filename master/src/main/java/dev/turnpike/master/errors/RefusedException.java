package dev.turnpike.master.errors;

import dev.turnpike.common.wire.Specs;

/** A request that is well formed but cannot be met. */
public final class RefusedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The reason, named as the gRPC status code to which it maps. */
  public enum Kind {
    NOT_FOUND,
    PERMISSION_DENIED,
    ALREADY_EXISTS,
    RESOURCE_EXHAUSTED,
    FAILED_PRECONDITION
  }

  private final Kind kind;

  public RefusedException(Kind kind, String message) {
    super(message);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }

  public static RefusedException noSuchJob(Object id) {
    return new RefusedException(
        Kind.NOT_FOUND,
        "there is no job '" + Specs.shortened(id.toString()) + "'. List them with: turnpike jobs");
  }
}
