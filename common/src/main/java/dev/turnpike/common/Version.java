package dev.turnpike.common;

import dev.turnpike.solver.search.Archive;
import java.util.Objects;

/** Which Turnpike this is. */
public final class Version {
  /**
   * Master and workers must agree on this. It is the version of saved searches, which is raised by
   * any change to the bits that a task gives.
   */
  public static final int ENGINE = Archive.VERSION;

  private Version() {}

  public static String release() {
    return Objects.requireNonNullElse(
        Version.class.getPackage().getImplementationVersion(), "unreleased");
  }
}
