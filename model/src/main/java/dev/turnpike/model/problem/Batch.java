package dev.turnpike.model.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * A question about some points, which has one outcome of type {@code O} for each point.
 *
 * <p>Evaluators, the wire, journals and saved strands carry an outcome packed into an array of
 * numbers. Only the kind of batch knows that layout. Points are decisions unless a kind says
 * otherwise, and need not be of one length.
 */
public sealed interface Batch<O> {
  double[][] points();

  /** The same question about as many other points. */
  Batch<O> about(double[][] others);

  /** The same question about the points from {@code from} up to {@code to}. */
  default Batch<O> slice(int from, int to) {
    return about(Arrays.copyOfRange(points(), from, to));
  }

  default int size() {
    return points().length;
  }

  /** The length of a packed outcome; empty if only the evaluation decides it. */
  OptionalInt width(Space space);

  double[] pack(O outcome);

  /** The outcome may share memory with {@code packed}. */
  O unpack(double[] packed);

  default List<O> unpackAll(double[][] packed) {
    return Stream.of(packed).map(this::unpack).toList();
  }

  /** Whether these numbers, which a worker sent, have the length of a packed outcome. */
  default boolean fits(double[] packed, Space space) {
    return packed.length == width(space).orElse(packed.length);
  }

  /** The packed outcome of a point that could not be evaluated: NaN, and then zeros. */
  default double[] failure(Space space) {
    double[] packed = new double[width(space).orElse(1)];
    packed[0] = Double.NaN;
    return packed;
  }

  /** The score in a packed outcome, if this kind gives one. */
  default Optional<Score> score(double[] packed) {
    return Optional.empty();
  }

  /** Whether each point gets the true model's own score, tolerances included. */
  default boolean runsTrueModel() {
    return false;
  }

  /** Whether points cost less when evaluated together, so that a thread should get several. */
  default boolean isVectorized() {
    return true;
  }

  <R> R accept(Visitor<R> visitor);

  /** An operation that depends on the kind of batch. A kind that it does not handle is an error. */
  interface Visitor<R> {
    default R scores(Scores batch) {
      return otherwise(batch);
    }

    default R responses(Responses batch) {
      return otherwise(batch);
    }

    default R rows(Rows batch) {
      return otherwise(batch);
    }

    default R slopes(Slopes batch) {
      return otherwise(batch);
    }

    default R newton(Newton batch) {
      return otherwise(batch);
    }

    default R switches(Switches batch) {
      return otherwise(batch);
    }

    default R multipliers(Multipliers batch) {
      return otherwise(batch);
    }

    default R normals(Normals batch) {
      return otherwise(batch);
    }

    default R slabs(Slabs batch) {
      return otherwise(batch);
    }

    default R recordings(Recordings batch) {
      return otherwise(batch);
    }

    default R replay(Replay<?> batch) {
      return otherwise(batch);
    }

    default R within(Within<?> batch) {
      return otherwise(batch);
    }

    default R otherwise(Batch<?> batch) {
      throw new IllegalArgumentException(
          getClass().getName() + " takes no batch of " + batch.getClass().getSimpleName());
    }
  }

  /**
   * Values of the true model. Where a program gives the objective, each is packed as a {@link
   * Response}, which starts alike.
   */
  record Scores(double[][] points) implements Batch<ScoresOutcome> {
    public static Scores of(double[] point) {
      return new Scores(new double[][] {point});
    }

    @Override
    public Scores about(double[][] others) {
      return new Scores(others);
    }

    @Override
    public OptionalInt width(Space space) {
      return space.differentiable()
          ? OptionalInt.of(ScoresOutcome.width(space))
          : OptionalInt.empty();
    }

    @Override
    public boolean fits(double[] packed, Space space) {
      return space.differentiable()
          ? Batch.super.fits(packed, space)
          : Response.fits(packed, space);
    }

    @Override
    public double[] failure(Space space) {
      return space.differentiable() ? Batch.super.failure(space) : Response.failure(space);
    }

    @Override
    public double[] pack(ScoresOutcome outcome) {
      return outcome.pack();
    }

    @Override
    public ScoresOutcome unpack(double[] packed) {
      return ScoresOutcome.unpack(packed);
    }

    @Override
    public Optional<Score> score(double[] packed) {
      return Optional.of(ScoresOutcome.scoreIn(packed));
    }

    @Override
    public boolean runsTrueModel() {
      return true;
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.scores(this);
    }
  }

  /** Values of the true model, with each constraint and residual. */
  record Responses(double[][] points) implements Batch<Response> {
    @Override
    public Responses about(double[][] others) {
      return new Responses(others);
    }

    @Override
    public OptionalInt width(Space space) {
      return OptionalInt.empty();
    }

    @Override
    public boolean fits(double[] packed, Space space) {
      return Response.fits(packed, space);
    }

    @Override
    public double[] failure(Space space) {
      return Response.failure(space);
    }

    @Override
    public double[] pack(Response outcome) {
      return outcome.pack();
    }

    @Override
    public Response unpack(double[] packed) {
      return Response.unpack(packed);
    }

    @Override
    public Optional<Score> score(double[] packed) {
      return Optional.of(ScoresOutcome.scoreIn(packed));
    }

    @Override
    public boolean runsTrueModel() {
      return true;
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.responses(this);
    }
  }

  /** The cost, and the excess over every constraint in every period. */
  record Rows(double[][] points) implements Batch<RowsOutcome> {
    @Override
    public Rows about(double[][] others) {
      return new Rows(others);
    }

    @Override
    public OptionalInt width(Space space) {
      return OptionalInt.of(RowsOutcome.width(space));
    }

    @Override
    public double[] pack(RowsOutcome outcome) {
      return outcome.pack();
    }

    @Override
    public RowsOutcome unpack(double[] packed) {
      return RowsOutcome.unpack(packed);
    }

    @Override
    public Optional<Score> score(double[] packed) {
      return Optional.of(RowsOutcome.scoreIn(packed));
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.rows(this);
    }
  }

  /**
   * Gradients in the decisions. An outcome is a gradient.
   *
   * @param columns for each point, what to differentiate: 0 for the cost, 1 + k for row k, or
   *     {@link #WEIGHTED} for the sum of all those times their {@code weights}
   */
  record Slopes(double[][] points, int[] columns, double[] weights) implements Batch<double[]> {
    public static final int WEIGHTED = -1;

    public double weight(int point, int column) {
      return columns[point] == WEIGHTED ? weights[column] : columns[point] == column ? 1 : 0;
    }

    @Override
    public Slopes about(double[][] others) {
      return new Slopes(others, columns, weights);
    }

    @Override
    public Slopes slice(int from, int to) {
      return new Slopes(
          Arrays.copyOfRange(points, from, to), Arrays.copyOfRange(columns, from, to), weights);
    }

    @Override
    public OptionalInt width(Space space) {
      return OptionalInt.of(space.box().dimension());
    }

    @Override
    public double[] pack(double[] outcome) {
      return outcome;
    }

    @Override
    public double[] unpack(double[] packed) {
      return packed;
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.slopes(this);
    }
  }

  /**
   * One move of Newton's method on a smooth branch. Forecasts stay as they are. The points are
   * decisions for the actions that begin a descent, and otherwise packed states.
   *
   * @param barrier the first barrier parameter: the smaller, the nearer it stays to its start
   * @param earlier for a warm start, the end of a descent on a like problem
   */
  record Newton(
      double[][] points, Action action, Branch branch, double barrier, NewtonState earlier)
      implements Batch<NewtonState> {

    /** What to do with a point. */
    public enum Action {
      /** Start from the states that the decisions lead to. */
      START_SIMULATED,
      /** Start with the states at their first values throughout. */
      START_CONSTANT,
      /** Start from the earlier end, with the integers and forecasts of the point. */
      START_WARM,
      /** End at once, after the shortest move that meets the constraints. */
      PROJECT,
      STEP,
      /** End where it stands. */
      STOP;

      public boolean takesDecisions() {
        return this != STEP && this != STOP;
      }
    }

    @Override
    public Newton about(double[][] others) {
      return new Newton(others, action, branch, barrier, earlier);
    }

    @Override
    public OptionalInt width(Space space) {
      return OptionalInt.empty();
    }

    @Override
    public double[] pack(NewtonState outcome) {
      return outcome.packed();
    }

    @Override
    public NewtonState unpack(double[] packed) {
      return new NewtonState(packed);
    }

    /** A start at which the model is undefined counts as a point that failed. */
    @Override
    public Optional<Score> score(double[] packed) {
      return unpack(packed).header().status() == NewtonState.Status.UNDEFINED
          ? Optional.of(Score.WORST)
          : Optional.empty();
    }

    @Override
    public double[] failure(Space space) {
      return NewtonState.undefined(space.box().guess()).packed();
    }

    @Override
    public boolean isVectorized() {
      return false;
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.newton(this);
    }
  }

  /**
   * How far each point is from each switch, relative to the terms compared: below 0 on its lower
   * side, above 0 on its upper one, and NaN where it has no side.
   */
  record Switches(double[][] points) implements Batch<double[]> {
    @Override
    public Switches about(double[][] others) {
      return new Switches(others);
    }

    @Override
    public OptionalInt width(Space space) {
      return OptionalInt.of(space.switches());
    }

    @Override
    public double[] pack(double[] outcome) {
      return outcome;
    }

    @Override
    public double[] unpack(double[] packed) {
      return packed;
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.switches(this);
    }
  }

  /** The weights of the Lagrangian, fitted at each point: 1 for the cost, and then each row's. */
  record Multipliers(double[][] points) implements Batch<double[]> {
    @Override
    public Multipliers about(double[][] others) {
      return new Multipliers(others);
    }

    @Override
    public OptionalInt width(Space space) {
      return OptionalInt.of(RowsOutcome.width(space));
    }

    @Override
    public double[] pack(double[] outcome) {
      return outcome;
    }

    @Override
    public double[] unpack(double[] packed) {
      return packed;
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.multipliers(this);
    }
  }

  /** The normal equations of a sum of squares. */
  record Normals(double[][] points) implements Batch<NormalsOutcome> {
    @Override
    public Normals about(double[][] others) {
      return new Normals(others);
    }

    @Override
    public OptionalInt width(Space space) {
      return OptionalInt.of(NormalsOutcome.width(space));
    }

    @Override
    public double[] pack(NormalsOutcome outcome) {
      return outcome.pack();
    }

    @Override
    public NormalsOutcome unpack(double[] packed) {
      return NormalsOutcome.unpack(packed);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.normals(this);
    }
  }

  /**
   * Parts of one sweep of dynamic programming. Each point is a slab of a grid of states, or a whole
   * tree, and each outcome is {@code length} numbers. The class that cuts the slabs lays out both.
   */
  record Slabs(double[][] points, int length) implements Batch<double[]> {
    @Override
    public Slabs about(double[][] others) {
      return new Slabs(others, length);
    }

    @Override
    public OptionalInt width(Space space) {
      return OptionalInt.of(length);
    }

    @Override
    public double[] pack(double[] outcome) {
      return outcome;
    }

    @Override
    public double[] unpack(double[] packed) {
      return packed;
    }

    @Override
    public boolean isVectorized() {
      return false;
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.slabs(this);
    }
  }

  /** Runs of a full system, each of which records {@code length} numbers. */
  record Recordings(double[][] points, int length) implements Batch<RecordingOutcome> {
    @Override
    public Recordings about(double[][] others) {
      return new Recordings(others, length);
    }

    @Override
    public OptionalInt width(Space space) {
      return OptionalInt.of(RecordingOutcome.width(space, length));
    }

    @Override
    public double[] pack(RecordingOutcome outcome) {
      return outcome.pack();
    }

    @Override
    public RecordingOutcome unpack(double[] packed) {
      return RecordingOutcome.unpack(packed, length);
    }

    @Override
    public Optional<Score> score(double[] packed) {
      return Optional.of(RecordingOutcome.scoreIn(packed));
    }

    @Override
    public boolean runsTrueModel() {
      return true;
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.recordings(this);
    }
  }

  /**
   * A question to the reduced system, which replays a recording in place of all but its core
   * states. It gives no score, since its values are not the true model's.
   */
  record Replay<O>(Batch<O> question, ReducedModel reduced) implements Batch<O> {
    @Override
    public double[][] points() {
      return question.points();
    }

    @Override
    public Replay<O> about(double[][] others) {
      return new Replay<>(question.about(others), reduced);
    }

    @Override
    public Replay<O> slice(int from, int to) {
      return new Replay<>(question.slice(from, to), reduced);
    }

    @Override
    public OptionalInt width(Space space) {
      return question.width(space);
    }

    @Override
    public double[] pack(O outcome) {
      return question.pack(outcome);
    }

    @Override
    public O unpack(double[] packed) {
      return question.unpack(packed);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.replay(this);
    }
  }

  /**
   * A question to a {@link Subproblem}. It gives no score, since its values are not the whole
   * problem's.
   *
   * @param held the other players' decisions, or the limit on an objective's cost
   */
  record Within<O>(Batch<O> question, int subproblem, double[] held) implements Batch<O> {
    @Override
    public double[][] points() {
      return question.points();
    }

    @Override
    public Within<O> about(double[][] others) {
      return new Within<>(question.about(others), subproblem, held);
    }

    @Override
    public Within<O> slice(int from, int to) {
      return new Within<>(question.slice(from, to), subproblem, held);
    }

    @Override
    public OptionalInt width(Space space) {
      return OptionalInt.empty();
    }

    @Override
    public double[] failure(Space space) {
      return question.failure(space);
    }

    @Override
    public double[] pack(O outcome) {
      return question.pack(outcome);
    }

    @Override
    public O unpack(double[] packed) {
      return question.unpack(packed);
    }

    @Override
    public boolean isVectorized() {
      return question.isVectorized();
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.within(this);
    }
  }
}
