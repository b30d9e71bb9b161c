package dev.turnpike.master.jobs;

/** Why a run is to stop. A later one overrides an earlier. */
enum Halt {
  NONE,
  /** It waits for the tasks that are out, saves itself, and has no result. */
  MAKE_WAY,
  /** It saves itself at once, and has no result. */
  SUSPEND,
  /** Its result is the best so far. */
  CANCEL;

  Halt or(Halt other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
