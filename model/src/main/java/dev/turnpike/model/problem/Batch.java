package dev.turnpike.model.problem;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** A question about some points. Its answer is one array of numbers, an outcome, for each point. */
public sealed interface Batch {
  double[][] points();

  /** The same question about as many other points. */
  Batch about(double[][] others);

  /** The same question about the points from {@code from} up to {@code to}. */
  default Batch slice(int from, int to) {
    return about(Arrays.copyOfRange(points(), from, to));
  }

  /** The numbers in one outcome. */
  int width(Space space);

  default int size() {
    return points().length;
  }

  /** The score in an outcome, if the question gives one. */
  default Optional<Score> score(double[] outcome) {
    return this instanceof Scores || this instanceof Recordings
        ? Optional.of(Score.of(outcome))
        : this instanceof Rows ? Optional.of(Score.ofRows(outcome)) : Optional.empty();
  }

  /**
   * The true model. An outcome is a {@link Score}'s two numbers, then the period of each event, and
   * last, if there are forecasts, their Euclidean distance from what comes about.
   */
  record Scores(double[][] points) implements Batch {
    public static Scores of(double[] point) {
      return new Scores(new double[][] {point});
    }

    public static int[] eventPeriods(double[] outcome, Space space) {
      return IntStream.range(0, space.events()).map(event -> (int) outcome[2 + event]).toArray();
    }

    @Override
    public Batch about(double[][] others) {
      return new Scores(others);
    }

    @Override
    public int width(Space space) {
      return 2 + space.events() + (space.hasForecasts() ? 1 : 0);
    }
  }

  /**
   * The smooth branch on which each event fires in its {@code held} period. An outcome is the cost,
   * then every constraint row. Where all rows are met, the cost is that of the true model.
   */
  record Rows(double[][] points, int[] held) implements Batch {
    @Override
    public Batch about(double[][] others) {
      return new Rows(others, held);
    }

    @Override
    public int width(Space space) {
      return 1 + space.rows();
    }
  }

  /**
   * Gradients on a smooth branch.
   *
   * @param columns for each point, the column of a {@link Rows} outcome to differentiate, or {@link
   *     #WEIGHTED} for the sum of all columns times their {@code weights}
   */
  record Slopes(double[][] points, int[] held, int[] columns, double[] weights) implements Batch {
    public static final int WEIGHTED = -1;

    public double weight(int point, int column) {
      return columns[point] == WEIGHTED ? weights[column] : columns[point] == column ? 1 : 0;
    }

    @Override
    public Batch about(double[][] others) {
      return new Slopes(others, held, columns, weights);
    }

    @Override
    public Batch slice(int from, int to) {
      return new Slopes(
          Arrays.copyOfRange(points, from, to),
          held,
          Arrays.copyOfRange(columns, from, to),
          weights);
    }

    @Override
    public int width(Space space) {
      return space.box().dimension();
    }
  }

  /** For a sum of squares with residuals r and Jacobian J, the matrix [r J]'[r J], row by row. */
  record Normals(double[][] points) implements Batch {
    /** J'r in an outcome for n coordinates. */
    public static double[] gradient(double[] outcome, int n) {
      return Arrays.copyOfRange(outcome, 1, n + 1);
    }

    /** J'J in the same. */
    public static double[][] matrix(double[] outcome, int n) {
      return IntStream.rangeClosed(1, n)
          .mapToObj(i -> Arrays.copyOfRange(outcome, i * (n + 1) + 1, (i + 1) * (n + 1)))
          .toArray(double[][]::new);
    }

    @Override
    public Batch about(double[][] others) {
      return new Normals(others);
    }

    @Override
    public int width(Space space) {
      return (space.box().dimension() + 1) * (space.box().dimension() + 1);
    }
  }

  /**
   * Parts of one sweep over a grid of states. Each point is a slab, and each outcome has {@code
   * length} numbers.
   */
  record Slabs(double[][] points, int length) implements Batch {
    @Override
    public Batch about(double[][] others) {
      return new Slabs(others, length);
    }

    @Override
    public int width(Space space) {
      return length;
    }
  }

  /**
   * Runs of a full system. An outcome is a {@link Score}'s two numbers, every constraint row, and
   * {@code length} recorded numbers.
   */
  record Recordings(double[][] points, int length) implements Batch {
    @Override
    public Batch about(double[][] others) {
      return new Recordings(others, length);
    }

    @Override
    public int width(Space space) {
      return 2 + space.rows() + length;
    }
  }

  /**
   * A question to the reduced system, which replays a recording in place of all but its core
   * states.
   */
  record Replay(Batch question, double[] recording) implements Batch {
    @Override
    public double[][] points() {
      return question.points();
    }

    @Override
    public Batch about(double[][] others) {
      return new Replay(question.about(others), recording);
    }

    @Override
    public Batch slice(int from, int to) {
      return new Replay(question.slice(from, to), recording);
    }

    @Override
    public int width(Space space) {
      return question.width(space);
    }
  }
}
