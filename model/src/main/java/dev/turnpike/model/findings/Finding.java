package dev.turnpike.model.findings;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * A public record of something that a method or a model adds to a result. Its components become
 * fields of the result, in order and in snake case, so their names are released.
 *
 * <p>A component is an {@code int}, {@code long}, {@code double}, {@code double[]}, string or
 * public record, or a list or a map by name of those. An empty {@link java.util.Optional} is left
 * out. A component that is added after a release must be optional, since stored results lack it.
 */
public interface Finding {
  /** Puts the components into one object with this name, rather than at the top of the result. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.TYPE)
  @interface Section {
    String value();
  }
}
