package dev.turnpike.solver.feedback;

import dev.turnpike.model.continuous.FeedbackOptions;
import dev.turnpike.model.feedback.FeedbackProblem;
import dev.turnpike.model.feedback.Scheme;
import dev.turnpike.model.feedback.Survey;
import dev.turnpike.model.feedback.Sweeps;
import dev.turnpike.model.feedback.Sweeps.Kind;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.text.Option;
import dev.turnpike.solver.findings.SweepCounts;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.plan.SingleSearch;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Stop;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Value iteration, policy iteration, and the one after the other on two grids, as in Alla, Falcone
 * and Kalise (2015).
 */
public final class Iteration implements SingleSearch.Concluding {
  private static final Option RULE =
      new Option(
          "stop_rule",
          "error",
          "error bounds the distance from the grid's solution; paper bounds the last change");
  private static final Option TOLERANCE =
      new Option(
          "tolerance",
          "1e-4 of a cell's share of the values' range; for paper, 0.2 spacing²",
          "that bound");
  public static final Method VALUE =
      method(
          "value-iteration",
          "A feedback rule, by sweeps that each take the best control at every node.",
          false,
          false);
  public static final Method POLICY =
      method(
          "policy-iteration",
          "A feedback rule, by evaluating a policy and improving it in turn.",
          true,
          false);
  public static final Method ACCELERATED =
      method(
          "accelerated-policy-iteration",
          "A feedback rule, by value iteration on a coarse grid and then policy iteration. The fastest.",
          true,
          true);

  /** The paper's bounds on the last change, in squared spacings. */
  private static final double PAPERS_FINE = 0.2;

  private static final double PAPERS_COARSE = 10;

  /** A policy is evaluated until the changes are this share of the first. */
  private static final double EVALUATED_SHARE = 0.3;

  private static final int MOST_RELAXATIONS = 50;
  private static final int MOST_SWEEPS = 10_000_000;
  private static final int FINE = 0;
  private static final int COARSE = 1;

  /** The change that ties can cause: the scheme takes values within 1e-14 for equal. */
  private static final double TIE_NOISE = 2e-14;

  /** The change that rounding can cause, in ulps of the largest value. */
  private static final int ROUNDING_ULPS = 16;

  /** The place in {@code counts} of the sweeps that followed a policy. */
  private static final int EVALUATING = 2;

  private final FeedbackProblem problem;
  private final boolean policies;
  private final boolean paper;
  private final double tolerance;
  private int level;
  private Kind kind = Kind.SURVEY;
  private Survey survey = Survey.NONE;
  private double[] state = {};

  /** Under the paper's rule, the state before the present policy. */
  private double[] before = {};

  private double firstChange;
  private int relaxations;
  private double errorBound = Double.NaN;

  /** Improving sweeps on the fine grid and on the coarse one, and sweeps that followed a policy. */
  private int[] counts = new int[3];

  private Stop stop = Stop.NONE;
  private String refusal = "";

  private Iteration(Setup setup, boolean policies, boolean accelerated) {
    problem = (FeedbackProblem) setup.problem();
    this.policies = policies;
    paper = setup.options().choice(RULE, "error", "paper").equals("paper");
    tolerance = setup.options().number(TOLERANCE, 0, 1e100, Double.NaN);
    level = accelerated ? COARSE : FINE;
  }

  private static Method method(String name, String summary, boolean policies, boolean accelerated) {
    return new Method(
        name,
        summary,
        Stream.concat(FeedbackOptions.ALL.stream(), Stream.of(RULE, TOLERANCE)).toList(),
        Set.of(Capability.GRID),
        setup -> {
          setup.requireOneIsland(name);
          return new SingleSearch(() -> new Iteration(setup, policies, accelerated), 0);
        });
  }

  private Sweeps sweeps() {
    return new Sweeps(problem, level, survey);
  }

  @Override
  public Batch<?> ask() {
    return sweeps().batch(kind, state);
  }

  @Override
  public void tell(double[][] outcomes) {
    if (kind == Kind.SURVEY) {
      begin(outcomes);
      return;
    }
    double[] last = state;
    state = sweeps().next(outcomes, last);
    double change = change(last);
    counts[kind == Kind.IMPROVE ? level : EVALUATING]++;
    if (kind == Kind.IMPROVE) {
      improved(last, change);
    } else if (kind == Kind.RELAX) {
      firstChange = relaxations == 0 ? change : firstChange;
      kind =
          ++relaxations >= MOST_RELAXATIONS || change <= EVALUATED_SHARE * firstChange
              ? Kind.IMPROVE
              : kind;
    } else if (isSmall(change)) {
      endPolicy();
    }
    stop = stop == Stop.NONE && IntStream.of(counts).sum() >= MOST_SWEEPS ? Stop.ITERATIONS : stop;
  }

  private void begin(double[][] outcomes) {
    double[] given =
        state.length == 0 ? state : problem.level(FINE).interpolated(problem.level(COARSE), state);
    double[] first = sweeps().first(outcomes, given);
    Survey found = Sweeps.survey(outcomes);
    String fault = problem.fault(found);
    if (fault.isEmpty()) {
      survey = found;
      state = first;
      kind = Kind.IMPROVE;
    } else if (level == COARSE) {
      level = FINE;
    } else {
      refusal = fault;
      state = new double[0];
      stop = Stop.FAILURES;
    }
  }

  private void improved(double[] last, double change) {
    errorBound = change * survey.discount() / (1 - survey.discount());
    if (level == COARSE) {
      if (isSmall(change) || (!paper && counts[COARSE] >= problem.level(COARSE).nodesAcross())) {
        level = FINE;
        survey = Survey.NONE;
        kind = Kind.SURVEY;
      }
    } else if (policies && paper) {
      // This sweep is also the first step of the new policy's evaluation.
      before = last;
      kind = Kind.EVALUATE;
      if (isSmall(change)) {
        endPolicy();
      }
    } else if (isSmall(change)) {
      stop = Stop.CONVERGED;
    } else if (policies) {
      relaxations = 0;
      kind = Kind.RELAX;
    }
  }

  private void endPolicy() {
    stop = isSmall(change(before)) ? Stop.CONVERGED : Stop.NONE;
    kind = Kind.IMPROVE;
  }

  private double change(double[] earlier) {
    double change = 0;
    for (int node = state.length / 2 - 1; node >= 0; node--) {
      double here = Math.abs(state[node] - earlier[node]);
      if (here > change) {
        change = here;
      }
    }
    return change;
  }

  private boolean isSmall(double change) {
    Scheme scheme = problem.level(level);
    if (paper && level == COARSE) {
      return change <= PAPERS_COARSE * scheme.spacing() * scheme.spacing();
    }
    if (paper && Double.isNaN(tolerance)) {
      return change <= PAPERS_FINE * scheme.spacing() * scheme.spacing();
    }
    double lowest = state[0];
    double highest = state[0];
    for (int node = 1; node < scheme.nodes(); node++) {
      lowest = state[node] < lowest ? state[node] : lowest;
      highest = state[node] > highest ? state[node] : highest;
    }
    double allowed =
        level == COARSE
            ? highest - lowest
            : Double.isNaN(tolerance) ? scheme.negligible(state, highest - lowest) : tolerance;

    return (paper ? change : errorBound) <= allowed
        || change <= TIE_NOISE + ROUNDING_ULPS * Math.ulp(Math.max(highest, -lowest));
  }

  @Override
  public boolean isProvisional() {
    return true;
  }

  @Override
  public Stop stop() {
    return stop;
  }

  @Override
  public Candidate best() {
    Scheme scheme = problem.level(kind == Kind.SURVEY ? COARSE : level);
    return state.length == 0
        ? Candidate.NONE
        : new Candidate(state, new Score(scheme.asCost(scheme.valueAtStart(state)), 0));
  }

  @Override
  public Conclusion conclusion() {
    SweepCounts sweeps =
        new SweepCounts(
            counts[FINE],
            counts[COARSE],
            counts[EVALUATING],
            paper && policies ? Double.NaN : errorBound);
    return new Conclusion(stop, best(), List.of(), terms -> List.of(sweeps), refusal);
  }

  @Override
  public void persist(Archive archive) {
    level = archive.keep(level);
    kind = archive.keep(kind);
    survey = Survey.of(archive.keep(survey.numbers()));
    state = archive.keep(state);
    before = archive.keep(before);
    firstChange = archive.keep(firstChange);
    relaxations = archive.keep(relaxations);
    errorBound = archive.keep(errorBound);
    counts = archive.keep(counts);
    stop = archive.keep(stop);
    refusal = archive.keep(refusal);
  }
}
