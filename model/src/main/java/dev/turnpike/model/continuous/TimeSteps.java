package dev.turnpike.model.continuous;

import dev.turnpike.model.InputException;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Limits;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Template;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Options;
import dev.turnpike.model.text.Span;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The integrator's steps over a finite horizon. Expressions use {@code $n} for the step's number.
 *
 * @param length of a step; with data, of the longest; with a free final time, as a share of the
 *     horizon
 * @param isChosen whether the model or the job states the length
 * @param elapsed the time since the first step began
 * @param dates the steps at which results show the model, and controls may change: with data, those
 *     of the rows
 */
record TimeSteps(
    int count,
    double length,
    boolean isChosen,
    double start,
    Expr elapsed,
    Expr dt,
    int[] dates,
    Span span) {
  private static final int USUAL_COUNT = 200;

  /** A graded start halves the first step so many times. */
  private static final int GRADES = 24;

  /** How far a stretch of time, in steps, may be from a whole number. */
  private static final double WHOLE_TOLERANCE = 1e-6;

  static TimeSteps of(ContinuousModel model, Options options) {
    if (model.hasData()) {
      return through(model.all(Statement.Rows.class).get(0), options);
    }
    Statement.Until until = model.all(Statement.Until.class).get(0);
    boolean isFree = model.hasFreeEnd();
    if (isFree && until.step() != null) {
      throw until
          .step()
          .span()
          .error(
              "the final time is free, so the step cannot be fixed",
              "Remove the step. To divide the horizon into 500 steps, write: option time_step = 1 / 500");
    }
    double end = isFree ? 1 : model.constant(until.end());
    double stated = until.step() == null ? end / USUAL_COUNT : model.constant(until.step());
    if (isFree && wanted(options, stated) > 1) {
      throw new InputException(
          Options.place(Horizon.TIME_STEP),
          "the final time is free, so the step is a share of the horizon",
          "Give a share such as 0.002.");
    }
    int count = stepsIn(end, wanted(options, stated), until.end().span());
    Template text = new Template(until.span());
    Expr[] parts = {isFree ? until.end() : text.number(end), text.number(count)};
    return new TimeSteps(
        count,
        end / count,
        until.step() != null || options.has(Horizon.TIME_STEP),
        0,
        text.of("$n * {0} / {1}", parts),
        isFree ? text.of("{0} / {1}", parts) : text.number(end / count),
        IntStream.rangeClosed(0, count).toArray(),
        until.span());
  }

  private static double wanted(Options options, double usual) {
    return options.number(Horizon.TIME_STEP, Double.MIN_NORMAL, Double.MAX_VALUE, usual);
  }

  private static int stepsIn(double length, double step, Span span) {
    double count = length / step;
    if (!(step > 0
        && count > 0.5
        && count < Limits.PERIODS
        && Math.abs(count - Math.rint(count)) < WHOLE_TOLERANCE)) {
      throw span.error(
          "this is " + Numbers.rounded(count, 9) + " steps of " + Numbers.rounded(step, 9),
          "Give a length above 0 that is a whole number of steps, fewer than "
              + Numbers.count(Limits.PERIODS)
              + ".");
    }
    return (int) Math.rint(count);
  }

  /**
   * Equal steps from each row to the next. A step below the usual one divides short gaps too, so
   * that halving it tests them all.
   */
  private static TimeSteps through(Statement.Rows data, Options options) {
    double[] at = data.times();
    double[] gaps = IntStream.range(1, at.length).mapToDouble(i -> at[i] - at[i - 1]).toArray();
    double usual =
        Math.min(
            (at[at.length - 1] - at[0]) / USUAL_COUNT, DoubleStream.of(gaps).max().orElseThrow());
    double length = wanted(options, usual);
    int[] rows = new int[at.length];
    for (int i = 0; i < gaps.length; i++) {
      double steps =
          gaps[i] == 0
              ? 1
              : Math.max(1, Math.ceil(Math.max(gaps[i], usual) / length - WHOLE_TOLERANCE));
      if (rows[i] + steps >= Limits.PERIODS) {
        throw data.span()
            .error(
                "steps of "
                    + Numbers.rounded(length, 9)
                    + " through these rows exceed the limit of "
                    + Numbers.count(Limits.PERIODS),
                "Use a longer time_step, or fewer rows.");
      }
      rows[i + 1] = rows[i] + (int) steps;
    }
    int count = rows[gaps.length];
    double[] times = new double[count + 1];
    double[] lengths = new double[count + 1];
    for (int i = 0; i < gaps.length; i++) {
      for (int n = rows[i]; n < rows[i + 1]; n++) {
        lengths[n] = gaps[i] / (rows[i + 1] - rows[i]);
        times[n] = at[i] + (n - rows[i]) * lengths[n];
      }
    }
    times[count] = at[gaps.length];
    return new TimeSteps(
        count,
        length,
        options.has(Horizon.TIME_STEP),
        0,
        new Expr.Series(times, data.span()),
        new Expr.Series(lengths, data.span()),
        rows,
        data.span());
  }

  /** Steps of the same length over a stretch that ends at time 0. */
  TimeSteps before(double stretch, Span written) {
    int steps = stepsIn(stretch, length, written);
    return new TimeSteps(
        steps,
        length,
        isChosen,
        -stretch,
        elapsed,
        dt,
        IntStream.rangeClosed(0, steps).toArray(),
        span);
  }

  /**
   * The same, with the first step cut into pieces that double in length. A stiff system first
   * rushes to its slow path, and a long step cannot follow that.
   */
  TimeSteps graded() {
    int[] original =
        IntStream.rangeClosed(0, count + GRADES).map(n -> Math.max(0, n - GRADES)).toArray();
    double[] offsets = new double[original.length];
    double[] shares = new double[original.length];
    Arrays.setAll(offsets, n -> n == 0 || n > GRADES ? 0 : Math.scalb(1.0, n - 1 - GRADES));
    Arrays.setAll(shares, n -> n > GRADES ? 1 : offsets[Math.max(1, n)]);
    UnaryOperator<Expr> renumbered =
        expr ->
            expr instanceof Expr.Series series
                ? new Expr.Series(
                    IntStream.of(original).mapToDouble(n -> series.values()[n]).toArray(), span)
                : expr instanceof Name name && name.text().equals("$n")
                    ? new Expr.Series(IntStream.of(original).asDoubleStream().toArray(), span)
                    : expr;
    Expr[] parts = {
      elapsed.rewritten(renumbered),
      dt.rewritten(renumbered),
      new Expr.Series(offsets, span),
      new Expr.Series(shares, span)
    };
    Template text = new Template(span);
    return new TimeSteps(
        count + GRADES,
        length,
        isChosen,
        start,
        text.of("{0} + {1} * {2}", parts),
        text.of("{1} * {3}", parts),
        IntStream.of(dates).map(n -> n == 0 ? 0 : n + GRADES).toArray(),
        span);
  }

  int mostIntervals() {
    return dates.length - 1;
  }

  /** 1 at the first step of each of so many intervals. */
  Expr starts(int intervals) {
    return marks(
        LongStream.range(0, intervals)
            .mapToInt(k -> dates[(int) (k * mostIntervals() / intervals)]));
  }

  Expr marks(IntStream steps) {
    double[] marks = new double[count + 1];
    steps.forEach(n -> marks[n] = 1);
    return new Expr.Series(marks, span);
  }

  /** A value for each step, from one for each date: that of the latest date. */
  double[] held(double[] byDate) {
    double[] values = new double[count + 1];
    for (int i = 0; i < dates.length; i++) {
      Arrays.fill(values, dates[i], i + 1 < dates.length ? dates[i + 1] : values.length, byDate[i]);
    }
    return values;
  }

  /** The values at the dates, from one for each step. A lone value stays as it is. */
  double[] shown(double[] byStep) {
    return byStep.length > 1 ? IntStream.of(dates).mapToDouble(n -> byStep[n]).toArray() : byStep;
  }
}
