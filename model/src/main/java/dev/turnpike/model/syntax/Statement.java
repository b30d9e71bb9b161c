package dev.turnpike.model.syntax;

import dev.turnpike.model.Role;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.text.Span;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One statement of a model, as written. */
public sealed interface Statement {
  /** The statement with each of its expressions replaced. */
  Statement map(UnaryOperator<Expr> change);

  /** The statement with a rule applied to every part of every expression, innermost first. */
  default Statement rewritten(UnaryOperator<Expr> rule) {
    return map(expr -> expr.rewritten(rule));
  }

  default Stream<Expr> expressions() {
    Stream.Builder<Expr> found = Stream.builder();
    map(
        expr -> {
          found.add(expr);
          return expr;
        });
    return found.build();
  }

  /**
   * Every part of every expression, with the subscripts and ranges of families that are not yet
   * written out.
   */
  default List<Expr> writtenParts() {
    Deque<Expr> open = new ArrayDeque<>();
    if (this instanceof Family family) {
      open.addAll(family.subscripts());
      family.loops().forEach(loop -> open.addAll(loop.ends()));
      family.member().apply("").expressions().forEach(open::add);
    } else {
      expressions().forEach(open::add);
    }
    if (this instanceof ParamList list) {
      list.axes().forEach(axis -> open.addAll(axis.ends()));
    }
    List<Expr> parts = new ArrayList<>();
    while (!open.isEmpty()) {
      Expr part = open.pop();
      parts.add(part);
      open.addAll(part instanceof Expr.Element element ? element.subscripts() : part.parts());
      if (part instanceof Expr.Over over) {
        open.add(over.term());
        over.loops().forEach(loop -> open.addAll(loop.ends()));
      }
    }
    return parts;
  }

  static <T> List<T> all(List<Statement> statements, Class<T> kind) {
    return statements.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  /** Every use of a name, in the order written. */
  static List<Name> uses(List<Statement> statements) {
    return statements.stream()
        .flatMap(Statement::expressions)
        .flatMap(expr -> expr.names().stream())
        .toList();
  }

  private static @Nullable Expr ifPresent(@Nullable Expr expr, UnaryOperator<Expr> change) {
    return expr == null ? null : change.apply(expr);
  }

  /** A statement that introduces a name. */
  sealed interface Declaration extends Statement {
    Name name();

    /** The quoted text at the end of the statement, or nothing. */
    String description();
  }

  /** A statement with no expressions. */
  sealed interface Constant extends Statement {
    @Override
    default Statement map(UnaryOperator<Expr> change) {
      return this;
    }
  }

  /** A statement that only a model in continuous time has. */
  sealed interface Continuous extends Statement {
    Span span();
  }

  /** {@code [lower, upper]}. */
  record Range(Expr lower, Expr upper, Span span) {
    Range map(UnaryOperator<Expr> change) {
      return new Range(change.apply(lower), change.apply(upper), span);
    }
  }

  /** {@code periods count from first step step}. */
  record Periods(Expr count, @Nullable Expr first, @Nullable Expr step, Span span)
      implements Statement {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Periods(
          change.apply(count), ifPresent(first, change), ifPresent(step, change), span);
    }
  }

  /**
   * A file as the model names it.
   *
   * @param sheet of a workbook, or nothing for its first
   */
  record FileName(String path, String sheet, Span span) {
    /** What a {@link ModelSource} keeps its text under. */
    public String key() {
      return sheet.isEmpty() ? path : path + "#" + sheet;
    }
  }

  /** {@code data file as family by set}, where the last two may be left out. */
  record Data(FileName file, @Nullable Name family, @Nullable Name set) implements Constant {}

  /** {@code table file by set}. */
  record Table(FileName file, Name set) implements Constant {}

  /** {@code set name = members}, or {@code set name from file}. */
  record Members(Name name, List<Name> members, @Nullable FileName file) implements Constant {}

  /** The times of the data's rows, in a model in continuous time. */
  record Rows(double[] times, Span span) implements Constant, Continuous {}

  /**
   * {@code param name[axes] = values}, until families are written out.
   *
   * @param values nested in an {@link Expr#LIST} for each axis
   */
  record ParamList(Name name, List<Expr.Loop> axes, Expr values, String description)
      implements Statement {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new ParamList(name, axes, change.apply(values), description);
    }
  }

  /** {@code before name = values}, the latest first. */
  record Before(Name name, List<Expr> values) implements Statement {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Before(name, values.stream().map(change).toList());
    }
  }

  /**
   * A statement about {@code name[subscripts]}, or with a {@code for}, until families are written
   * out.
   *
   * @param member the statement with a suffix such as {@code [3]} added to its name
   */
  record Family(
      String name, List<Expr> subscripts, List<Expr.Loop> loops, Function<String, Statement> member)
      implements Statement {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Family(name, subscripts, loops, member.andThen(each -> each.map(change)));
    }
  }

  /**
   * A known number for each period: a column of the data, or a recording.
   *
   * @param gap what to say if a value that is missing, and so NaN, is used
   */
  record Column(Name name, double[] values, Expr.@Nullable Gap gap)
      implements Declaration, Constant {
    @Override
    public String description() {
      return "";
    }
  }

  /** {@code param name = value}. */
  record Param(Name name, Expr value, String description) implements Declaration {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Param(name, change.apply(value), description);
    }
  }

  /**
   * {@code variable}, {@code integer}, {@code control} or {@code integer control}.
   *
   * @param reach multiplies how far the box of a search extends where a bound is infinite
   */
  record Choice(
      Role role,
      boolean whole,
      Name name,
      Range range,
      @Nullable Expr guess,
      double reach,
      String description)
      implements Declaration {
    public Choice(Role role, Name name, Range range, @Nullable Expr guess, String description) {
      this(role, role == Role.INTEGER, name, range, guess, 1, description);
    }

    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return with(range.map(change), ifPresent(guess, change));
    }

    public Choice with(Range newRange, @Nullable Expr newGuess) {
      return new Choice(role, whole, name, newRange, newGuess, reach, description);
    }

    public Choice reaching(double factor) {
      return new Choice(role, whole, name, range, guess, factor, description);
    }

    public Choice renamed(Name other) {
      return new Choice(role, whole, other, range, guess, reach, "");
    }
  }

  /** {@code state name = initial in domain guess guess}. */
  record State(
      Name name, Expr initial, @Nullable Range domain, @Nullable Expr guess, String description)
      implements Declaration {
    /** One that a rewrite adds. */
    public State(Name name, Expr initial) {
      this(name, initial, null, null, "");
    }

    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new State(
          name,
          change.apply(initial),
          domain == null ? null : domain.map(change),
          ifPresent(guess, change),
          description);
    }
  }

  /** {@code next state = value}. */
  record Next(Name state, Expr value) implements Statement {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Next(state, change.apply(value));
    }
  }

  /** {@code event name when test}. */
  record Event(Name name, Expr test, String description) implements Declaration {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Event(name, change.apply(test), description);
    }
  }

  /** {@code event name with probability probability}. */
  record Hazard(Name name, Expr probability, String description) implements Declaration {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Hazard(name, change.apply(probability), description);
    }
  }

  /** A declaration that only a model with {@code periods inf} has. */
  sealed interface Recursive extends Declaration {}

  /** A state with {@code over box}. */
  record BoxedState(State state, Range box) implements Recursive {
    @Override
    public Name name() {
      return state.name();
    }

    @Override
    public String description() {
      return state.description();
    }

    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new BoxedState((State) state.map(change), box.map(change));
    }
  }

  /** {@code shock name ~ normal(mean, deviation)}. */
  record Shock(Name name, Expr mean, Expr deviation, String description) implements Recursive {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Shock(name, change.apply(mean), change.apply(deviation), description);
    }
  }

  /**
   * {@code chain name = first among values with probabilities rows}. The last two are each an
   * {@link Expr#LIST}.
   */
  record MarkovChain(Name name, Expr first, Expr values, Expr rows, String description)
      implements Recursive {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new MarkovChain(
          name, change.apply(first), change.apply(values), change.apply(rows), description);
    }
  }

  /** {@code name = value}, or {@code report name = value}. */
  record Definition(Name name, Expr value, boolean report, String description)
      implements Declaration {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Definition(name, change.apply(value), report, description);
    }
  }

  /** {@code root name in range of residual}. Only a rewrite gives it a steering. */
  record Root(
      Name name, Range range, Expr residual, @Nullable Steering steering, String description)
      implements Declaration {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Root(
          name,
          range.map(change),
          change.apply(residual),
          steering == null ? null : steering.map(change),
          description);
    }
  }

  /**
   * Makes a root a control: where {@code unless} holds it is {@code instead}, and elsewhere the
   * lack of a root is a violation, which messages call {@code meaning}, only if {@code binds}
   * holds.
   */
  record Steering(Expr unless, Expr instead, Expr binds, String meaning) {
    Steering map(UnaryOperator<Expr> change) {
      return new Steering(
          change.apply(unless), change.apply(instead), change.apply(binds), meaning);
    }

    public Stream<Expr> expressions() {
      return Stream.of(unless, instead, binds);
    }
  }

  /**
   * {@code minimize value} or {@code maximize value}; for {@code external(program)}, value is 0.
   */
  record Objective(boolean maximize, Expr value, @Nullable String program, Span span)
      implements Statement {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Objective(maximize, change.apply(value), program, span);
    }
  }

  /**
   * One of several objectives, or {@code player name maximizes value with decisions}.
   *
   * @param decisions the names of those that a player owns; none for an objective
   */
  record Criterion(Name name, boolean maximize, Expr value, List<Expr> decisions)
      implements Statement {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Criterion(
          name, maximize, change.apply(value), decisions.stream().map(change).toList());
    }

    public boolean isPlayer() {
      return !decisions.isEmpty();
    }

    public Criterion with(Name other, List<Expr> owned) {
      return new Criterion(other, maximize, value, owned);
    }
  }

  /** {@code require comparison}, which messages call {@code meaning}. */
  record Require(Expr.Chain comparison, String meaning) implements Statement {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Require((Expr.Chain) change.apply(comparison), meaning);
    }
  }

  /** {@code rate state = value}. */
  record Rate(Name state, Expr value, Span span) implements Continuous {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Rate(state, change.apply(value), span);
    }
  }

  /** {@code discount rate}. */
  record Discount(Expr rate, Span span) implements Continuous {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Discount(change.apply(rate), span);
    }
  }

  /** {@code steady control = value}. */
  record Steady(Name control, Expr value, Span span) implements Continuous {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Steady(control, change.apply(value), span);
    }
  }

  /** {@code until end step step}. */
  record Until(Expr end, @Nullable Expr step, Span span) implements Continuous {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Until(change.apply(end), ifPresent(step, change), span);
    }
  }

  /** {@code spinup length}. */
  record SpinUp(Expr length, Span span) implements Continuous {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new SpinUp(change.apply(length), span);
    }
  }

  /** {@code minimize time to test}. */
  record Target(Expr test, Span span) implements Continuous {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Target(change.apply(test), span);
    }
  }

  /** {@code step step}: the effective step of an interval of length {@code dt}. */
  record StepMap(Expr step, Span span) implements Continuous {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new StepMap(change.apply(step), span);
    }
  }

  /** {@code forecast name of of in range}. */
  record Forecast(Name name, Name of, @Nullable Range range, String description, Span span)
      implements Declaration, Continuous {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Forecast(
          name,
          (Name) change.apply(of),
          range == null ? null : range.map(change),
          description,
          span);
    }
  }

  /** {@code option option = value}, or {@code option option = "word"}. */
  record Default(Name option, @Nullable Expr value, String word, Span span) implements Continuous {
    @Override
    public Statement map(UnaryOperator<Expr> change) {
      return new Default(option, ifPresent(value, change), word, span);
    }
  }
}
