package dev.turnpike.common.net;

import java.nio.file.Path;
import java.util.Map;

/** The folder in which a user's token and jobs are kept by default. */
public final class Home {
  private Home() {}

  /** Java's {@code user.home} ignores the variable HOME, which users and schedulers set. */
  public static Path folder() {
    return folder(System.getenv());
  }

  static Path folder(Map<String, String> environment) {
    String home = environment.get("HOME");
    return Path.of(
        home == null || home.isEmpty() ? System.getProperty("user.home") : home, ".turnpike");
  }
}
