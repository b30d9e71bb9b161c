package dev.turnpike.solver.annealing;

import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.random.Seed;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import dev.turnpike.solver.findings.AnnealingRounds;
import dev.turnpike.solver.local.Descent;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.polish.Polished;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The method {@code annealing}: rounds of independent chains. The region widens while the best
 * point presses against it, and the cooling slows until the chains agree.
 */
public final class Annealing extends Polished {
  private static final Option CHAINS =
      new Option("chains", "4", "independent chains, side by side, which check each other");
  private static final Option TEMPERATURE =
      new Option("temperature", "found by heating", "the first temperature");
  private static final Option COOLING =
      new Option(
          "cooling",
          "0.5, then 0.7, 0.85 and 0.92 until chains agree",
          "factor on the temperature after each stage (RT)");
  private static final Option CYCLES =
      new Option("cycles", "20", "passes over the decisions between adjustments of the steps (NS)");
  private static final Option ADJUSTMENTS =
      new Option(
          "adjustments",
          "5, then 10, 20 and 50 until chains agree",
          "adjustments at each temperature (NT)");
  private static final Option TOLERANCE =
      new Option(
          "tolerance",
          "1e-14 of a typical change",
          "difference between the objectives of four stages to stop at (EPS)");
  private static final Option STEP =
      new Option("step", "the whole region", "half-width of the first steps (VM)");
  private static final Option REGION =
      new Option(
          "region",
          "1",
          "share of the box around the guess to begin with; it triples while the answer presses against it");
  private static final Option POLISH = option(false);
  public static final Method METHOD =
      new Method(
          "annealing",
          "Simulated annealing of Corana and Goffe, tailored until its chains agree. Needs no derivatives.",
          List.of(
              CHAINS, TEMPERATURE, COOLING, CYCLES, ADJUSTMENTS, TOLERANCE, STEP, REGION, POLISH),
          Method.DERIVATIVE_FREE,
          Annealing::new);

  private static final double[] COOLINGS = {0.5, 0.7, 0.85, 0.92};
  private static final int[] ADJUSTMENTS_BY_LEVEL = {5, 10, 20, 50};
  private static final int LEVELS = COOLINGS.length;
  private static final int MOST_CHAINS = 1024;
  private static final int WIDENING = 3;

  /** Chains agree within this many times the tolerance: a given one, or the far finer default. */
  private static final double AGREEMENT = 100;

  private static final double DEFAULT_AGREEMENT = 1e5;

  /** The result of one round of chains. */
  private record Round(
      int level, double region, int agreeing, Candidate best, int[] flat, int[] pressed) {}

  private final int chains;
  private final double firstRegion;
  private final List<Schedule> schedules;
  private List<Round> rounds = new ArrayList<>();

  /** Whether the last chains all reached the best value, but at different points. */
  private boolean ridge;

  private Annealing(Setup setup) {
    super(setup, POLISH);
    Options options = setup.options();
    chains = Math.max(options.whole(CHAINS, 1, MOST_CHAINS), setup.islands());
    firstRegion = options.number(REGION, 1e-9, 1);
    schedules =
        IntStream.range(0, LEVELS)
            .mapToObj(
                level ->
                    new Schedule(
                        options.number(TEMPERATURE, 1e-300, 1e300, Double.NaN),
                        options.number(COOLING, 1e-3, 0.9999, COOLINGS[level]),
                        options.whole(CYCLES, 1, 10_000),
                        options.whole(ADJUSTMENTS, 1, 1_000_000, ADJUSTMENTS_BY_LEVEL[level]),
                        options.number(TOLERANCE, 0, 1e300, Double.NaN),
                        options.number(STEP, 1e-300, 1e300, Double.NaN)))
            .distinct()
            .toList();
  }

  /**
   * The number holds the chain's place, its level of tailoring and how often the region was
   * widened.
   */
  @Override
  protected Search own(int number) {
    Box region = region(share(number));
    Seed seed = setup.seed().derive("chain", number);
    double[] start =
        number == 0 && region.guessed() ? region.guess() : seed.stream("start", 0).point(region);
    return new Chain(
        region,
        start,
        schedules.get(level(number)),
        place -> seed.stream("draw", place).uniform(),
        setup.evaluationCap());
  }

  private static int level(int number) {
    return number / MOST_CHAINS % LEVELS;
  }

  private double share(int number) {
    int widenings = number / MOST_CHAINS / LEVELS;
    return Math.min(1, firstRegion * StrictMath.pow(WIDENING, widenings));
  }

  private Box region(double share) {
    Box box = setup.space().box();
    UnaryOperator<double[]> drawnIn =
        ends ->
            IntStream.range(0, ends.length)
                .mapToDouble(
                    i ->
                        share == 1 || box.isInteger(i)
                            ? ends[i]
                            : box.clamp(i, box.guess()[i] + share * (ends[i] - box.guess()[i])))
                .toArray();
    return new Box(
        drawnIn.apply(box.lower()),
        drawnIn.apply(box.upper()),
        box.integers(),
        box.guess(),
        box.guessed());
  }

  @Override
  protected IntStream next(List<Strand> last) {
    if (last.isEmpty()) {
      return IntStream.range(0, chains);
    }
    int number = last.get(0).number();
    List<Chain> ended = last.stream().map(strand -> (Chain) strand.search()).toList();
    Chain best =
        ended.stream().min(Comparator.comparing(chain -> chain.best().score())).orElseThrow();
    if (best.best().score().failed()) {
      return IntStream.empty();
    }
    double allowed =
        (setup.options().has(TOLERANCE) ? AGREEMENT : DEFAULT_AGREEMENT)
            * ended.stream().mapToDouble(Chain::tolerance).filter(Double::isFinite).min().orElse(0);
    List<Chain> level =
        ended.stream()
            .filter(chain -> chain.best().score().agreesWith(leader().score(), allowed))
            .toList();
    int agreeing = (int) level.stream().filter(chain -> chain.endsNear(leader().point())).count();
    ridge = level.size() == chains && agreeing < chains;
    rounds.add(
        new Round(
            level(number), share(number), agreeing, best.best(), best.flat(), best.pressed()));
    // A slower level costs about four times as much.
    boolean affordable =
        4 * last.stream().mapToLong(Strand::evaluations).sum() <= setup.evaluationCap();
    int first =
        share(number) < 1 && best.pressed().length > 0
            ? number + MOST_CHAINS * LEVELS
            : level.size() < chains && level(number) + 1 < schedules.size() && affordable
                ? number + MOST_CHAINS
                : -1;
    return IntStream.range(first, first < 0 ? first : first + chains);
  }

  private Round lastRound() {
    return rounds.get(rounds.size() - 1);
  }

  @Override
  protected Stop reason(Stop ofBest) {
    return chains == 1 ? ofBest : lastRound().agreeing() == chains ? Stop.AGREEMENT : Stop.RESTARTS;
  }

  @Override
  protected List<String> warnings(Stop ofBest) {
    if (ridge) {
      return List.of(
          "The chains reached this value at different points, so the answer lies on a ridge or is one of several equal optima. Fix a decision with --set to tell which.");
    }
    return lastRound().agreeing() == chains
        ? List.of()
        : List.of(
            "Only "
                + lastRound().agreeing()
                + " of "
                + chains
                + " chains reached this value, so there are several optima and a better one may exist. Try a cooling nearer 1, or more adjustments.");
  }

  @Override
  protected List<Finding> findings(Conclusion.Terms terms) {
    return rounds.stream()
        .min(Comparator.comparing(round -> round.best().score()))
        .<Finding>map(
            best ->
                new AnnealingRounds(
                    terms.names(best.flat()),
                    terms.names(best.pressed()),
                    rounds.stream().map(round -> row(round, terms)).toList()))
        .stream()
        .toList();
  }

  private AnnealingRounds.Round row(Round round, Conclusion.Terms terms) {
    Schedule schedule = schedules.get(round.level());
    return new AnnealingRounds.Round(
        round.region(),
        schedule.cooling(),
        schedule.adjustments(),
        terms.describe(round.best()).objective().orElse(Double.NaN),
        chains,
        round.agreeing(),
        terms.names(round.pressed()));
  }

  @Override
  public long memory() {
    return Setup.populationBytes(chains, setup.dimension()) + Descent.memory(setup.space());
  }

  @Override
  public void persist(Archive archive) {
    super.persist(archive);
    ridge = archive.keep(ridge);
    rounds =
        archive.keep(
            rounds,
            new Round(0, 0, 0, Candidate.NONE, new int[0], new int[0]),
            round ->
                new Round(
                    archive.keep(round.level()),
                    archive.keep(round.region()),
                    archive.keep(round.agreeing()),
                    archive.keep(round.best()),
                    archive.keep(round.flat()),
                    archive.keep(round.pressed())));
  }
}
