package dev.turnpike.model.recursive;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A basis in one of its sizes, counted from 0. */
public record Level(Family family, int step) {
  /** The kinds of basis. */
  public enum Family {
    CHEBYSHEV,
    SMOLYAK,
    COMPLETE,
    SPLINE;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private static final int STEPS = 4;

  /** The next size, if there is one. */
  public Optional<Level> finer() {
    return Optional.of(new Level(family, step + 1))
        .filter(next -> next.step < STEPS + (family == Family.COMPLETE ? 1 : 0));
  }

  Basis basis(int axes, int[] moved) {
    return switch (family) {
      case CHEBYSHEV -> Interpolation.tensor(axes, step + 2);
      case SMOLYAK -> Interpolation.smolyak(axes, step + 2);
      case COMPLETE -> new CompletePolynomial(axes, 2 * step + 2);
      case SPLINE -> new Spline(axes, axes == 1 ? 100 << (2 * step) : 25 << step, moved);
    };
  }

  /** As one number. */
  public int code() {
    return step * Family.values().length + List.of(Family.values()).indexOf(family);
  }

  public static Level of(int code) {
    return new Level(Family.values()[code % Family.values().length], code / Family.values().length);
  }
}
