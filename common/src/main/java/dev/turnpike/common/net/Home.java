package dev.turnpike.common.net;

import java.nio.file.Path;

/** The folder in which a user's token and jobs are kept by default. */
public final class Home {
  private Home() {}

  /** Java's {@code user.home} ignores the variable HOME, which users and schedulers set. */
  public static Path folder() {
    String home = System.getenv("HOME");
    return Path.of(
        home == null || home.isEmpty() ? System.getProperty("user.home") : home, ".turnpike");
  }
}
