package dev.turnpike.solver.auto;

import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.random.Seed;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import dev.turnpike.solver.findings.Evidence;
import dev.turnpike.solver.local.Descent;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.Sequential;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import dev.turnpike.solver.trust.TrustRegionMethod;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The method {@code auto}. It proves the optimum where one run can. Otherwise it makes rounds of
 * runs of different kinds, each round with more effort, until enough of them agree.
 */
public final class AutoMethod implements Plan {
  public static final Option AGREEMENT =
      new Option("agreement", "3", "independent runs that must reach the best value");

  public static final Method METHOD =
      new Method(
          "auto",
          "Proves the optimum where it can, and else searches in different ways until they agree.",
          List.of(AGREEMENT),
          Set.of(Capability.VALUES),
          AutoMethod::plan);

  /** Branch and bound has closed a gap of this share of the cost, or of 1 if that is more. */
  private static final double CLOSED_GAP = 1e-6;

  /** From this level on, runs that keep ending at one value without counting are given up on. */
  private static final int LAST_REPEATED_LEVEL = 3;

  private static final List<Kind> ALL_KINDS = List.of(Kind.values());
  private static final int KINDS = ALL_KINDS.size();

  private final Setup setup;
  private final int required;
  private final Agreement agreement;
  private boolean countsPlateaus;
  private int proofsTried;
  private int level = -1;
  private double lowerBound = Double.NEGATIVE_INFINITY;

  /** Where a run ended whose forecasts never came true. */
  private Candidate diverged = Candidate.NONE;

  private String evidence = Evidence.NONE;
  private Stop stop = Stop.NONE;

  private static Plan plan(Setup setup) {
    return setup.space().differentiable()
        ? new AutoMethod(setup, required(setup))
        : TrustRegionMethod.plan(setup, required(setup), true);
  }

  /** As one search within another method, on a problem of equations. So many runs must agree. */
  public static Sequential nested(Problem problem, Seed seed, int required) {
    return new Sequential(on(problem, seed, required));
  }

  /**
   * The same for one of several objectives. Decisions often serve only the others, so runs that end
   * on a plateau count.
   */
  public static Sequential forOneOfSeveral(Problem problem, Seed seed, int required) {
    AutoMethod plan = on(problem, seed, required);
    plan.countsPlateaus = true;
    return new Sequential(plan);
  }

  /** Roughly the operations of such a search, if one run is enough. */
  public static double workOfOneRun(Problem problem) {
    Setup setup = on(problem, new Seed(0), 1).setup;
    return Effort.of(setup, 0).work(setup, Portfolio.round(setup, 0, false).get(0));
  }

  /** Roughly the most bytes that such a search holds. */
  public static long memory(Problem problem) {
    return on(problem, new Seed(0), 1).memory();
  }

  private static AutoMethod on(Problem problem, Seed seed, int required) {
    return new AutoMethod(
        new Setup(problem, Options.NONE, seed, OptionalLong.empty(), 1, List.of()), required);
  }

  /** The runs that a job wants to agree. */
  public static int required(Setup setup) {
    return setup.options().whole(AGREEMENT, 1, 100);
  }

  private AutoMethod(Setup setup, int required) {
    this.setup = setup;
    this.required = required;
    agreement = new Agreement(setup.space().box());
  }

  /** The number holds the run's place in line, its level of effort and its kind. */
  @Override
  public Search search(int number) {
    Kind kind = kind(number);
    Effort effort = Effort.of(setup, number / KINDS % Effort.LEVELS);
    Seed seed = setup.seed().derive("restart", number / KINDS / Effort.LEVELS);
    return setup.space().hasForecasts()
        ? new EquilibriumRestart(setup.space(), kind, seed, effort)
        : new Restart(setup.space(), kind, seed, effort);
  }

  private List<Strand> start(List<Kind> kinds, int effort) {
    return IntStream.range(0, kinds.size())
        .mapToObj(
            k ->
                start(
                    ((agreement.runs() + k) * Effort.LEVELS + effort) * KINDS
                        + ALL_KINDS.indexOf(kinds.get(k))))
        .toList();
  }

  @Override
  public List<Strand> nextRound(List<Strand> last) {
    Score before = agreement.best().score();
    int agreed = agreement.agreeing().size();
    lowerBound = lowerBound(last);
    last.forEach(strand -> enter((Attempt) strand.search()));
    stop = level < 0 ? proved() : judged(before);
    if (stop != Stop.NONE) {
      return List.of();
    }
    List<Kind> provers = Portfolio.provers(setup);
    if (proofsTried < provers.size()) {
      Kind prover = provers.get(proofsTried++);
      return start(List.of(prover), prover == Kind.BRANCHING ? Effort.PROVING_LEVEL : 0);
    }
    // While runs of several kinds keep arriving, more of the same effort will do.
    level += level > 0 && isVaried() && agreement.agreeing().size() > agreed ? 0 : 1;
    return start(kinds(level), level);
  }

  @Override
  public Optional<Strand> quickest(List<Strand> round) {
    return round.stream().filter(strand -> kind(strand.number()) == Kind.GUESS).findFirst();
  }

  private static Kind kind(int number) {
    return ALL_KINDS.get(number % KINDS);
  }

  private void enter(Attempt run) {
    agreement.add(
        run.stop() == Stop.DIVERGED
            ? End.NONE
            : countsPlateaus ? run.end().withoutPlateau() : run.end());
    diverged = run.stop() == Stop.DIVERGED ? run.best() : diverged;
  }

  /** The round's kinds, cut down if little agreement is asked for, and repeated if much is. */
  private List<Kind> kinds(int effort) {
    List<Kind> suited = Portfolio.round(setup, effort, agreement.rivals() > 0);
    int wanted =
        Math.max(setup.islands(), Math.min(required, needed() - agreement.agreeing().size()));
    int count =
        required < 3 ? Math.max(setup.islands(), required) : Math.max(wanted, suited.size());
    return IntStream.range(0, count).mapToObj(k -> suited.get(k % suited.size())).toList();
  }

  private Stop proved() {
    End best = agreement.best();
    double cost = best.score().cost();
    if (best.exact() && best.kind() == Kind.GUESS) {
      evidence = Evidence.CONVEX;
    } else if (best.exact() && cost - lowerBound <= CLOSED_GAP * Math.max(1, Math.abs(cost))) {
      evidence = Evidence.BOUND;
    }
    return evidence.equals(Evidence.NONE) ? Stop.NONE : Stop.CONVERGED;
  }

  private Stop judged(Score before) {
    Score best = agreement.best().score();
    boolean nearing = best.violation() > 0 && best.beats(before) && level < 2;
    if (best.failed() && !nearing) {
      return diverged.score().failed() ? Stop.FAILURES : Stop.DIVERGED;
    }
    // More effort would only find larger numbers.
    if (agreement.best().hasOverflowed()) {
      return Stop.RESTARTS;
    }
    boolean affordable = Effort.isAffordable(setup, level + 1, kinds(level + 1));
    boolean settled = agreement.agreeing().size() >= needed() && (isVaried() || required == 1);
    if (settled && (level > 0 || required < 3 || !Effort.isWorthwhile(setup, 1))) {
      evidence = isVaried() ? Evidence.AGREEMENT : Evidence.NONE;
      return Stop.AGREEMENT;
    }
    boolean repeats = level >= LAST_REPEATED_LEVEL && agreement.level().size() >= required;
    if (affordable && !repeats) {
      return Stop.NONE;
    }
    evidence =
        agreement.agreeing().size() >= required && isVaried() ? Evidence.AGREEMENT : Evidence.NONE;
    return Stop.RESTARTS;
  }

  /** Where runs have ended at other optima, more must agree. */
  private int needed() {
    return required + Math.min(required - 1, agreement.rivals());
  }

  private boolean isVaried() {
    return agreement.agreeingKinds() >= 2;
  }

  /** Only the runs that set out to prove an optimum give a true bound. */
  @Override
  public double lowerBound(List<Strand> round) {
    return round.stream()
        .filter(strand -> level < 0)
        .mapToDouble(strand -> ((Attempt) strand.search()).lowerBound())
        .reduce(lowerBound, Math::max);
  }

  @Override
  public boolean seeksEvidence() {
    return true;
  }

  @Override
  public Conclusion conclusion() {
    End best = agreement.best();
    Evidence found = Evidence.of(evidence).withStationarity(best.precision().stationarity());
    Conclusion.Details details =
        new Doubts(agreement, evidence.equals(Evidence.NONE), stop == Stop.CONVERGED);
    return new Conclusion(
        stop, stop == Stop.DIVERGED ? diverged : best.answer(), List.of(), details, "", found);
  }

  @Override
  public long memory() {
    long n = setup.dimension();
    long members = Effort.of(setup, Effort.LEVELS - 1).population();
    long runs =
        Math.max(Math.max(setup.islands(), required), Portfolio.round(setup, 1, true).size());
    return runs * (Setup.populationBytes(members, n) + Descent.memory(setup.space()));
  }

  @Override
  public void persist(Archive archive) {
    agreement.persist(archive);
    proofsTried = archive.keep(proofsTried);
    level = archive.keep(level);
    lowerBound = archive.keep(lowerBound);
    diverged = archive.keep(diverged);
    evidence = archive.keep(evidence);
    stop = archive.keep(stop);
  }
}
