package dev.turnpike.master.access;

/** What a call or a route asks of its caller. An admin has every permission. */
public enum Permission {
  /** For users: submitting, and the lists. */
  USE,
  /** For the user who owns every job that the request names. */
  OWN_JOBS,
  /** For workers. */
  WORK,
  /** For admins alone. */
  ADMINISTER
}
