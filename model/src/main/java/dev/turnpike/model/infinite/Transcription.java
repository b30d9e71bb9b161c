package dev.turnpike.model.infinite;

import dev.turnpike.model.Role;
import dev.turnpike.model.continuous.ContinuousModel;
import dev.turnpike.model.continuous.Dynamics;
import dev.turnpike.model.continuous.Rewrites;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Template;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Rewrites a continuous model into the discrete form: Euler steps that keep the steady state, a
 * discount factor y that grows by 1 + step * rate, and a last period that is the stationary tail.
 *
 * <p>There are two versions with the same arithmetic. In the one that users see, the decisions are
 * the controls. In the one that is searched, they are the states to aim for, since most paths of
 * raw controls blow up or run out of capital, while any path of aims gives a usable policy.
 */
final class Transcription {
  static final String STEP = "$step";
  static final String FIRST_GROWTH = "$first_growth";
  static final String DISCOUNT = "$discount";
  static final String TAIL_FACTOR = "$y";
  static final String LOG_INTERVAL = "$log_interval";
  static final double LEAST_DISCOUNT = 1e-8;

  private final Setting setting;
  private final ContinuousModel model;
  private final boolean aimed;
  private final List<ControlPairing.Pair> pairs;
  private final Template text;
  private final List<Statement> lines = new ArrayList<>();

  private Transcription(Setting setting, boolean aimed) {
    this.setting = setting;
    this.aimed = aimed;
    model = setting.model();
    pairs = ControlPairing.pairs(model, setting.planner());
    text = new Template(model.discount().span());
  }

  static List<Statement> rewrite(Setting setting, boolean aimed) {
    Transcription transcription = new Transcription(setting, aimed);
    transcription.clock();
    setting.model().statements().forEach(transcription::translate);
    setting.rivals().forEach(transcription::keepFrom);
    return transcription.lines.stream().map(line -> line.rewritten(Rewrites::inPeriods)).toList();
  }

  private void clock() {
    Grid grid = setting.grid();
    lines.add(new Statement.Periods(text.number(grid.count() + 1), null, null, text.span()));
    lines.add(text.define("$tail", text.of("$n == {0}", text.number(grid.count()))));
    Expr lengths = series(Arrays.copyOf(grid.intervals(), grid.count() + 1));
    Name interval = text.name(ContinuousModel.INTERVAL);
    String description = "length of the interval; 0 for the stationary tail";
    if (!grid.isFree()) {
      lines.add(new Statement.Definition(interval, lengths, false, description));
    } else if (aimed) {
      Expr[] ends = {text.number(grid.shortest()), text.number(grid.longest())};
      Statement.Range logs =
          text.range(
              text.of("if($tail, 0, ln({0}))", ends), text.of("if($tail, 0, ln({1}))", ends));
      lines.add(
          new Statement.Choice(
              Role.CONTROL, text.name(LOG_INTERVAL), logs, text.of("ln({0})", lengths), ""));
      Expr length = text.of("if($tail, 0, exp($log_interval - ln({0})) * {0})", ends);
      lines.add(new Statement.Definition(interval, length, false, description));
    } else {
      // The search's longest interval may exceed the bound by a rounding.
      Expr[] ends = {text.number(grid.shortest()), text.number(grid.longest() * (1 + 1e-14))};
      lines.add(
          new Statement.Choice(
              Role.CONTROL,
              interval,
              text.range(text.of("if($tail, 0, {0})", ends), text.of("if($tail, 0, {1})", ends)),
              null,
              description));
    }
    Expr step =
        model.all(Statement.StepMap.class).stream()
            .map(Statement.StepMap::step)
            .findFirst()
            .orElse(interval);
    lines.add(text.define(STEP, text.of("if($tail, 1, {0})", step)));
    state("$time", 0, text.of("$time + dt"));
    if (model.declaration("year") == null) {
      lines.add(text.define("year", text.of("$time")));
    }
    lines.add(text.define(DISCOUNT, model.discount().rate()));
    lines.add(text.define("$growth", text.of("if($tail, $discount, 1 + $step * $discount)")));
    lines.add(text.define(FIRST_GROWTH, text.of("sum(if($n == 0, $growth, 0))")));
    lines.add(text.define("$weight", text.of("$step / ($y * $growth)")));
    state(TAIL_FACTOR, 1, text.of("$y * $growth"));
    if (!setting.dynamics().isConstant(model.discount().rate())) {
      lines.add(
          text.require(
              "the discount rate is positive", "$growth >= {0}", text.number(LEAST_DISCOUNT)));
    }
  }

  /** The path must end nearer to its own steady state than to this one. */
  private void keepFrom(SteadyState rival) {
    double[] own = setting.destination();
    Expr ahead = text.number(0);
    for (int i = 0; i < model.states().size(); i++) {
      double other = rival.moment()[i];
      ahead =
          text.of(
              "{0} + {1} * ({2} - {3})",
              ahead,
              text.number(own[i] - other),
              model.states().get(i).name(),
              text.number((own[i] + other) / 2));
    }
    lines.add(
        text.require(
            "the path ends at the steady state that the option steady_state picks",
            "final({0}) >= 0",
            ahead));
  }

  private void translate(Statement statement) {
    if (statement instanceof Statement.Choice choice && choice.role() == Role.CONTROL) {
      control(choice);
    } else if (statement instanceof Statement.State state) {
      lines.add(state);
      lines.add(
          new Statement.Next(
              state.name(), text.of("{0} + $step * {1}", state.name(), model.rate(state))));
      if (pairs.stream().noneMatch(pair -> pair.state().equals(state))) {
        lines.add(
            text.require(
                "the tail holds " + state.name().text() + " still",
                "final({0}) == 0",
                model.rate(state)));
      }
    } else if (statement instanceof Statement.Forecast forecast) {
      forecast(forecast);
    } else if (statement instanceof Statement.Objective objective && setting.alpha0()) {
      lines.add(
          new Statement.Objective(
              objective.maximize(),
              text.of("{0} * $first_growth", objective.value()),
              null,
              objective.span()));
    } else if (!(statement instanceof Statement.Continuous)) {
      lines.add(statement);
    }
  }

  private void control(Statement.Choice control) {
    Optional<ControlPairing.Pair> pair =
        pairs.stream().filter(each -> each.control().equals(control)).findFirst();
    Optional<Expr> steady = model.steady(control);
    Name input = new Name(Rewrites.input(control.name()), control.name().span());
    if (pair.isEmpty() && steady.isEmpty()) {
      lines.add(
          new Statement.Choice(
              Role.CONTROL,
              control.name(),
              control.range(),
              guess(control),
              control.description()));
      return;
    }
    Expr lower = control.range().lower();
    Expr upper = control.range().upper();
    steady.ifPresent(
        formula ->
            lines.add(
                text.require(
                    "the tail's " + control.name().text() + " is within its bounds",
                    "final({0}) <= final({1}) <= final({2})",
                    lower,
                    control.name(),
                    upper)));
    if (pair.isPresent() && aimed) {
      Statement.State state = pair.get().state();
      Name aim = aim(state);
      Expr miss =
          text.of("{0} - if($tail, 0, ({1} - {2}) / $step)", model.rate(state), aim, state.name());
      Statement.Steering steering =
          new Statement.Steering(
              text.of(steady.isPresent() ? "$tail" : "0"),
              steady.orElse(lower),
              text.of("$tail"),
              held(pair.get()));
      lines.add(
          new Statement.Root(
              control.name(), control.range(), miss, steering, control.description()));
      return;
    }
    lines.add(
        new Statement.Choice(
            Role.CONTROL,
            input,
            new Statement.Range(
                lower, text.of("if($tail, {0}, {1})", lower, upper), control.range().span()),
            guess(control),
            ""));
    if (steady.isPresent()) {
      lines.add(
          new Statement.Definition(
              control.name(),
              text.of("if($tail, {0}, {1})", steady.get(), input),
              false,
              control.description()));
    } else {
      Statement.Steering steering =
          new Statement.Steering(text.of("not $tail"), input, text.of("$tail"), held(pair.get()));
      lines.add(
          new Statement.Root(
              control.name(),
              control.range(),
              model.rate(pair.get().state()),
              steering,
              control.description()));
    }
  }

  private static String held(ControlPairing.Pair pair) {
    return "some "
        + pair.control().name().text()
        + " within its bounds holds "
        + pair.state().name().text()
        + " still in the tail";
  }

  /** Declares the value that a state is to have in the next period. */
  private Name aim(Statement.State state) {
    int i = model.states().indexOf(state);
    double[] start = setting.dynamics().start();
    double last = setting.destination()[i];
    double[] box = setting.box(setting.dynamics().range(i, start), start[i], last);
    double[] remaining = setting.remaining();
    double[] guess =
        IntStream.range(0, remaining.length)
            .mapToDouble(
                n -> last + (start[i] - last) * remaining[Math.min(n + 1, remaining.length - 1)])
            .toArray();
    Name aim = new Name(Rewrites.input(state.name()), state.name().span());
    Expr[] ends = {text.number(box[0]), text.number(Math.max(box[0], box[1]))};
    lines.add(
        new Statement.Choice(
            Role.CONTROL,
            aim,
            text.range(ends[0], text.of("if($tail, {0}, {1})", ends)),
            series(guess),
            ""));
    return aim;
  }

  private void forecast(Statement.Forecast forecast) {
    if (setting.planner()) {
      lines.add(
          new Statement.Definition(forecast.name(), forecast.of(), false, forecast.description()));
      return;
    }
    Dynamics dynamics = setting.dynamics();
    double[] start = dynamics.start();
    int own = dynamics.names.indexOf(forecast.name().text());
    int source = dynamics.names.indexOf(forecast.of().text());
    double[] range =
        forecast.range() != null || source < 0
            ? dynamics.range(forecast.range(), start)
            : dynamics.range(source, start);
    double last = setting.destination()[own];
    double[] box = setting.box(range, Double.isFinite(start[own]) ? start[own] : last, last);
    Statement.Range bounds =
        new Statement.Range(text.number(box[0]), text.number(box[1]), forecast.span());
    lines.add(
        new Statement.Choice(
            Role.CONTROL, forecast.name(), bounds, text.number(last), forecast.description()));
  }

  /** The model's own guess, or else the control's steady value. */
  private Expr guess(Statement.Choice control) {
    return control.guess() != null
        ? control.guess()
        : text.number(
            setting.destination()[setting.dynamics().names.indexOf(control.name().text())]);
  }

  private void state(String name, double initial, Expr next) {
    lines.add(new Statement.State(text.name(name), text.number(initial)));
    lines.add(new Statement.Next(text.name(name), next));
  }

  private Expr series(double[] values) {
    return new Expr.Series(values, text.span());
  }
}
