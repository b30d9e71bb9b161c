package dev.turnpike.common.wire;

import dev.turnpike.v1.Role;
import java.util.List;
import java.util.Locale;

/** The names that users read for a token's role. */
public final class Roles {
  public static final List<Role> ALL = List.of(Role.ROLE_USER, Role.ROLE_WORKER, Role.ROLE_ADMIN);

  private Roles() {}

  public static String word(Role role) {
    return role.name().replace("ROLE_", "").toLowerCase(Locale.ROOT);
  }
}
