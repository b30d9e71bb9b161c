package dev.turnpike.solver.pareto;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.NewtonState;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.Subproblem;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.auto.AutoMethod;
import dev.turnpike.solver.findings.Evidence;
import dev.turnpike.solver.local.Descent;
import dev.turnpike.solver.local.Goal;
import dev.turnpike.solver.local.Walk;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.Sequential;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.CriteriaPoint;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import dev.turnpike.solver.search.SubproblemSearch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The front of two objectives in equations, as costs f1 and f2. It finds both ends, and then halves
 * the largest gaps by minimizing f2 under a cap on f1, from the points on either side. Weighted
 * sums would miss the concave parts. Last, global searches try to dominate the points.
 */
public final class Continuation implements Plan {
  public static final Method METHOD =
      new Method(
          "auto",
          "The front of two objectives, by continuation.",
          List.of(Pareto.POINTS, AutoMethod.AGREEMENT),
          Set.of(Capability.FRONT),
          Continuation::new);

  private static final int GAPS_AT_ONCE = 4;
  private static final int CHECKS_AT_ONCE = 8;
  private static final int GAPS_PER_POINT = 4;

  /** The subproblems from this number on minimize one cost under a cap on the other. */
  private static final int CAPPED = 2;

  private static final int F2_UNDER_CAP = CAPPED + 1;
  private static final int SUBPROBLEMS = 4;

  /** An end gives up its last digits only for this share of the other cost's range. */
  private static final double WORTHWHILE = 1e-4;

  /** A point is refuted by one that is better in both costs, by this share of their ranges. */
  private static final double CLEARLY = 1e-7;

  /** So many points are checked, and more while all together take fewer operations than this. */
  private static final int FEWEST_CHECKS = 4;

  private static final double CHECKING_WORK = 4e8;

  /**
   * The ends of descents are kept, to start warm from, if all together are no more numbers than
   * this.
   */
  private static final long MOST_KEPT = 1 << 21;

  private enum Phase {
    ENDS,
    TIES,
    GAPS,
    CHECKS
  }

  private enum Means {
    DESCENT,
    ONE_RUN,
    AUTO
  }

  private final Problem problem;
  private final Seed seed;
  private final int points;
  private final int agreement;
  private final Staircase front = new Staircase();
  private Phase phase = Phase.ENDS;
  private List<CriteriaPoint> ends = List.of();
  private int searches;
  private int gapsTried;
  private int checksMade;

  /**
   * Whether descents alone are known to miss points. Then each comes with a global run, and all
   * points are checked.
   */
  private boolean rugged;

  private String evidence = Evidence.CONVEX;
  private String doubt = "";
  private String refusal = "";

  private Continuation(Setup setup) {
    setup.requireOneIsland("for a front");
    problem = setup.problem();
    seed = setup.seed();
    points = setup.options().whole(Pareto.POINTS, 2, Pareto.MOST_POINTS);
    agreement = AutoMethod.required(setup);
    rugged = problem.space().box().integers().length > 0;
  }

  /** The number holds the search's place in line, its means and its subproblem. */
  @Override
  public Search search(int number) {
    return search(number, problem.space().box().guess(), new double[0]);
  }

  private SubproblemSearch<?> search(int number, double[] from, double[] cap) {
    Subproblem part = problem.subproblem(number % SUBPROBLEMS);
    Means means = Means.values()[number / SUBPROBLEMS % Means.values().length];
    Search inner =
        means == Means.DESCENT
            ? new Walk(part.problem().space(), from, Goal.NEARBY.within(Goal.ITERATIONS / 4))
            : AutoMethod.forOneOfSeveral(
                part.problem(), seed.derive("front", number), means == Means.AUTO ? agreement : 1);
    return new SubproblemSearch<>(problem.space(), part, from, cap, inner);
  }

  private Strand start(Means means, int subproblem, double[] from, double... cap) {
    int number =
        (searches++ * Means.values().length + List.of(Means.values()).indexOf(means)) * SUBPROBLEMS
            + subproblem;
    return new Strand(number, search(number, from, cap));
  }

  @Override
  public List<Strand> nextRound(List<Strand> last) {
    if (last.isEmpty()) {
      return IntStream.range(0, 2)
          .mapToObj(k -> start(Means.AUTO, k, problem.space().box().guess()))
          .toList();
    }
    List<SubproblemSearch<?>> done = searches(last);
    switch (phase) {
      case ENDS -> {
        return takeEnds(done) ? ties() : List.of();
      }
      case TIES -> takeTies(done);
      case GAPS -> byCap(done).forEach(this::takeGap);
      case CHECKS -> byCap(done).values().forEach(this::takeCheck);
    }
    List<Strand> gaps = gaps();
    return gaps.isEmpty() ? checks() : gaps;
  }

  private static List<SubproblemSearch<?>> searches(List<Strand> round) {
    return round.stream()
        .<SubproblemSearch<?>>map(strand -> (SubproblemSearch<?>) strand.search())
        .toList();
  }

  private static Map<Double, List<SubproblemSearch<?>>> byCap(List<SubproblemSearch<?>> done) {
    return done.stream()
        .collect(
            Collectors.groupingBy(
                search -> search.held()[0], LinkedHashMap::new, Collectors.toList()));
  }

  /** Returns whether there is a front between them. */
  private boolean takeEnds(List<SubproblemSearch<?>> done) {
    ends = done.stream().map(SubproblemSearch::reached).toList();
    for (int k = 0; k < 2; k++) {
      Conclusion end = ((Sequential) done.get(k).inner()).conclusion();
      String name = problem.criteria().get(k).name();
      evidence = Evidence.weaker(evidence, end.evidence().kind());
      if (end.answer().score().hasOverflowed()
          || (end.answer().score().feasible() && ends.get(k).score().failed())) {
        refusal =
            "The front has no end: where "
                + name
                + " is best, an objective is infinite or undefined. Keep the decisions away from there, with a bound or a 'require'.";
      } else if (end.evidence().kind().equals(Evidence.NONE) && agreement > 1) {
        doubt =
            "The searches for the best "
                + name
                + " did not agree, so a better front may exist. Try other seeds, or tighter bounds.";
      }
    }
    return refusal.isEmpty() && ends.stream().anyMatch(end -> end.score().feasible());
  }

  /** Of all points at which one cost is least, an end is the best in the other. */
  private List<Strand> ties() {
    phase = Phase.TIES;
    ends =
        IntStream.range(0, 2)
            .mapToObj(k -> ends.get(ends.get(k).score().feasible() ? k : 1 - k))
            .toList();
    List<Strand> round = new ArrayList<>();
    for (int k = 0; k < 2; k++) {
      for (Means means : List.of(Means.DESCENT, Means.ONE_RUN)) {
        round.add(start(means, CAPPED + 1 - k, ends.get(k).point(), ends.get(k).costs()[k]));
      }
    }
    return round;
  }

  private void takeTies(List<SubproblemSearch<?>> done) {
    for (int k = 0; k < 2; k++) {
      CriteriaPoint end = ends.get(k);
      int other = 1 - k;
      CriteriaPoint tied =
          best(done.subList(2 * k, 2 * k + 2), other).map(SubproblemSearch::reached).orElse(end);
      double range = Math.abs(end.costs()[other] - ends.get(other).costs()[other]);
      CriteriaPoint better =
          tied.covers(end) || tied.costs()[other] < end.costs()[other] - WORTHWHILE * range
              ? tied
              : end;
      if (front.size() == 0 || !coincide(better, front.step(0).point)) {
        front.add(better, NewtonState.NONE, better.costs()[0], true);
      }
    }
  }

  private static boolean coincide(CriteriaPoint first, CriteriaPoint second) {
    return IntStream.range(0, 2)
        .allMatch(
            k ->
                Math.abs(first.costs()[k] - second.costs()[k])
                    <= Score.ROUNDING * (Math.abs(first.costs()[k]) + Score.ROUNDING));
  }

  /** The feasible answer with the least of one cost. */
  private static Optional<SubproblemSearch<?>> best(List<SubproblemSearch<?>> done, int objective) {
    return done.stream()
        .filter(
            search ->
                search.inner().best().score().feasible() && search.reached().score().feasible())
        .min(Comparator.comparingDouble(search -> search.reached().costs()[objective]));
  }

  private void add(SubproblemSearch<?> found, boolean checked) {
    NewtonState end = found.inner() instanceof Walk walk ? walk.end() : NewtonState.NONE;
    front.add(
        found.reached(),
        (long) end.packed().length * points <= MOST_KEPT ? end : NewtonState.NONE,
        found.held()[0],
        checked);
  }

  private List<Strand> gaps() {
    phase = Phase.GAPS;
    List<Strand> round = new ArrayList<>();
    int room =
        gapsTried < GAPS_PER_POINT * points ? Math.min(GAPS_AT_ONCE, points - front.size()) : 0;
    for (int gap : front.largestGaps(Math.max(0, room))) {
      Staircase.Step left = front.step(gap);
      if (left.stale) {
        round.addAll(under(left.emptyUpTo, IntStream.of(gap + 1), false));
      } else if (left.descended) {
        round.addAll(under(front.middle(gap), IntStream.empty(), true));
      } else {
        round.addAll(under(front.middle(gap), IntStream.of(gap, gap + 1), rugged));
      }
      gapsTried += left.stale || left.descended ? 0 : 1;
    }
    return round;
  }

  /** Searches for the least f2 under a cap: descents from some points, and perhaps a global run. */
  private List<Strand> under(double cap, IntStream starts, boolean global) {
    List<Strand> round = new ArrayList<>();
    for (Staircase.Step from : starts.mapToObj(front::step).toList()) {
      Strand descent = start(Means.DESCENT, F2_UNDER_CAP, from.point.point(), cap);
      ((Walk) ((SubproblemSearch<?>) descent.search()).inner()).warmFrom(from.end);
      round.add(descent);
    }
    if (global) {
      round.add(
          start(Means.ONE_RUN, F2_UNDER_CAP, front.step(front.before(cap)).point.point(), cap));
    }
    return round;
  }

  private void takeGap(double cap, List<SubproblemSearch<?>> done) {
    boolean global = done.stream().anyMatch(search -> search.inner() instanceof Sequential);
    boolean proved =
        isConvex()
            && done.stream()
                .anyMatch(search -> search.inner() instanceof Walk walk && walk.isOptimal());
    Staircase.Step left = front.step(front.before(cap));
    double toBeat = left.point.costs()[1] - Staircase.RESOLUTION * front.range(1);
    Optional<SubproblemSearch<?>> found =
        best(done, 1).filter(search -> search.reached().costs()[1] < toBeat);
    if (found.isPresent()) {
      add(found.get(), global || proved);
    } else if (left.stale) {
      left.stale = false;
    } else if (global || proved) {
      left.emptyUpTo = Math.max(left.emptyUpTo, cap);
      left.descended = false;
    } else {
      left.descended = true;
    }
    evidence =
        proved || (isConvex() && global) ? evidence : Evidence.weaker(evidence, Evidence.AGREEMENT);
  }

  private boolean isConvex() {
    return problem.space().events() == 0
        && !rugged
        && problem.subproblem(F2_UNDER_CAP).problem().isConvex();
  }

  private List<Strand> checks() {
    phase = Phase.CHECKS;
    int[] unchecked =
        IntStream.range(1, front.size() - 1).filter(i -> !front.step(i).checked).toArray();
    int allowed =
        rugged
            ? GAPS_PER_POINT * points
            : (int) Math.max(FEWEST_CHECKS, CHECKING_WORK / AutoMethod.workOfOneRun(problem));
    int count = Math.min(Math.min(unchecked.length, allowed - checksMade), CHECKS_AT_ONCE);
    List<Strand> round = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      int i = unchecked[(int) ((k + 0.5) * unchecked.length / count)];
      front.step(i).checked = true;
      round.addAll(
          under(
              front.cost(i, 0) - CLEARLY * front.range(0),
              rugged ? IntStream.of(i - 1, i + 1) : IntStream.empty(),
              true));
    }
    checksMade += Math.max(0, count);
    return round;
  }

  private boolean refutes(CriteriaPoint found) {
    double margin = CLEARLY * front.range(1);
    return front.points().stream()
        .anyMatch(point -> found.covers(point) && found.costs()[1] < point.costs()[1] - margin);
  }

  private void takeCheck(List<SubproblemSearch<?>> done) {
    best(done, 1)
        .filter(found -> refutes(found.reached()))
        .ifPresent(
            found -> {
              rugged = true;
              add(found, true);
              // Its neighbours may have a better branch within reach now.
              int place = front.before(found.reached().costs()[0]);
              IntStream.of(place - 1, place + 1)
                  .filter(i -> i >= 0 && i < front.size())
                  .forEach(i -> front.step(i).checked = false);
            });
  }

  /** The front with the best points of searches that have not ended, which are scored here. */
  private List<CriteriaPoint> soFar(List<Strand> round) {
    List<CriteriaPoint> found = new ArrayList<>(front.size() > 0 ? front.points() : ends);
    if (phase == Phase.ENDS) {
      for (SubproblemSearch<?> search : searches(round)) {
        double[] point = search.point();
        found.add(
            CriteriaPoint.of(
                problem.space(), point, problem.evaluator().evaluate(Batch.Scores.of(point))[0]));
      }
    }
    return Pareto.front(found);
  }

  @Override
  public List<Candidate> answers(List<Strand> round) {
    return soFar(round).stream().map(CriteriaPoint::candidate).toList();
  }

  @Override
  public Conclusion.Details interim(List<Strand> round) {
    return Pareto.details(problem, soFar(round));
  }

  @Override
  public boolean seeksEvidence() {
    return true;
  }

  @Override
  public Conclusion conclusion() {
    Candidate first = answers(List.of()).get(0);
    if (!refusal.isEmpty() || !first.score().feasible()) {
      return Conclusion.of(first.score().failed() ? Stop.FAILURES : Stop.STALLED, first)
          .refused(refusal);
    }
    return new Conclusion(
        Stop.CONVERGED,
        first,
        doubt.isEmpty() ? List.of() : List.of(doubt),
        interim(List.of()),
        "",
        Evidence.of(evidence));
  }

  @Override
  public long memory() {
    Problem capped = problem.subproblem(F2_UNDER_CAP).problem();
    return CHECKS_AT_ONCE * (AutoMethod.memory(capped) + 2 * Descent.memory(capped.space()))
        + 2 * Double.BYTES * MOST_KEPT
        + Setup.populationBytes(points, problem.space().box().dimension());
  }

  @Override
  public void persist(Archive archive) {
    front.persist(archive);
    phase = archive.keep(phase);
    ends = archive.keep(ends, CriteriaPoint.NONE, end -> end.keep(archive));
    searches = archive.keep(searches);
    gapsTried = archive.keep(gapsTried);
    checksMade = archive.keep(checksMade);
    rugged = archive.keep(rugged);
    evidence = archive.keep(evidence);
    doubt = archive.keep(doubt);
    refusal = archive.keep(refusal);
  }
}
