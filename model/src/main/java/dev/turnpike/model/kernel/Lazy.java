package dev.turnpike.model.kernel;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is made once, when first asked for. Safe for many threads. */
public final class Lazy<T> {
  private final Object lock;
  private final Supplier<T> maker;
  private @Nullable T value;

  public Lazy(Supplier<T> maker) {
    this(new Object(), maker);
  }

  /** It is made while holding the lock. */
  public Lazy(Object lock, Supplier<T> maker) {
    this.lock = lock;
    this.maker = maker;
  }

  public T get() {
    synchronized (lock) {
      if (value == null) {
        value = maker.get();
      }
      return value;
    }
  }
}
