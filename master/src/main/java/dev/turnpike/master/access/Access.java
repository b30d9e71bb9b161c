package dev.turnpike.master.access;

import dev.turnpike.common.wire.Roles;
import dev.turnpike.master.errors.RefusedException;
import dev.turnpike.master.store.Store;
import dev.turnpike.v1.JobSummary;
import dev.turnpike.v1.Role;
import dev.turnpike.v1.TokenSummary;
import java.util.List;

/** The one place that decides what a caller may do. */
public final class Access {
  private final Store store;

  public Access(Store store) {
    this.store = store;
  }

  /** Throws {@link RefusedException} unless the caller has the permission, for these jobs. */
  public void require(TokenSummary caller, Permission permission, List<String> jobs) {
    Role needed =
        switch (permission) {
          case USE, OWN_JOBS -> Role.ROLE_USER;
          case WORK -> Role.ROLE_WORKER;
          case ADMINISTER -> Role.ROLE_ADMIN;
        };
    if (caller.getRole() != needed && caller.getRole() != Role.ROLE_ADMIN) {
      throw denied(
          "the token '"
              + caller.getName()
              + "' has the role "
              + Roles.word(caller.getRole())
              + ", and this needs the role "
              + Roles.word(needed)
              + ". An admin makes such a token with: turnpike token add NAME --role "
              + Roles.word(needed));
    }
    for (String id : permission == Permission.OWN_JOBS ? jobs : List.<String>of()) {
      JobSummary job = store.named(id);
      if (!reaches(caller, job)) {
        throw denied(
            "job "
                + id
                + " belongs to '"
                + job.getOwner()
                + "', and this token is '"
                + caller.getName()
                + "'. Ask its owner, or an admin.");
      }
    }
  }

  public static boolean reaches(TokenSummary caller, JobSummary job) {
    return caller.getRole() == Role.ROLE_ADMIN || caller.getName().equals(job.getOwner());
  }

  /** A job as the caller's list shows it. A message may quote a model or its program. */
  public static JobSummary listed(TokenSummary caller, JobSummary job) {
    return reaches(caller, job)
        ? job
        : job.toBuilder()
            .setRestricted(true)
            .clearObjective()
            .clearViolation()
            .clearFeasible()
            .clearMessage()
            .build();
  }

  private static RefusedException denied(String message) {
    return new RefusedException(RefusedException.Kind.PERMISSION_DENIED, message);
  }
}
