package dev.turnpike.master.store;

/** The store could not be read or written. Whatever was stored before is intact. */
public final class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1;

  StoreException(String message, Throwable cause) {
    super(message, cause);
  }
}
