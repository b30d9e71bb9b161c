package dev.turnpike.solver.cmaes;

import dev.turnpike.model.InputException;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Option;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.polish.IndependentSearches;
import dev.turnpike.solver.polish.Polished;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Convergence;
import dev.turnpike.solver.search.Oracle;
import dev.turnpike.solver.search.Scripted;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The method {@code cmaes}: runs with a population that doubles (IPOP, of Auger and Hansen), until
 * three agree, or five if any does not.
 */
public final class CmaEs extends Scripted {
  private static final Option POPULATION =
      new Option(
          "population",
          "4 + 3 ln n, doubling with each restart",
          "points in a generation; if given, it stays constant");
  private static final Option SIGMA =
      new Option("sigma", "0.3", "first deviation, as a share of the box");
  private static final Option RESTARTS = new Option("restarts", "9", "the most restarts");
  private static final Option POLISH = Polished.option(false);
  public static final Method METHOD =
      new Method(
          "cmaes",
          "CMA-ES with restarts and a growing population. Needs no derivatives.",
          List.of(POPULATION, SIGMA, RESTARTS, POLISH),
          Method.DERIVATIVE_FREE,
          CmaEs::plan);

  private static final int MOST_COORDINATES = 1000;
  private static final int AGREEMENT = 3;
  private static final int MOST_DOUBLINGS = 8;
  private static final double USUAL_SIGMA = 0.3;
  private static final double LEAST_WIDTH = 1e-14;

  /** Shares of the first spread of costs: at which a run is level, and within which runs agree. */
  private static final double LEVEL = 1e-14;

  private static final double SAME = 1e-10;

  /**
   * Within this share of a bound the box is entered along a parabola, so that an optimum on it is
   * smooth.
   */
  private static final double MARGIN = 0.05;

  /**
   * A run ends after this many generations without a gain, beyond those that test for a level cost.
   */
  private static final int IDLE_GENERATIONS = 110;

  /** The same as {@link #LEVEL}, where a descent finishes the work. */
  private static final double ROUGHLY_LEVEL = 1e-7;

  private record Settings(int size, int largest, double sigma, int restarts, double level) {}

  private final Seed seed;
  private final Settings settings;
  private Distribution distribution;
  private List<Score> ends = new ArrayList<>();
  private Score runBest = Score.WORST;
  private Score bestMedian = Score.WORST;
  private int sinceGain;
  private int levelFor;
  private double scale = Double.POSITIVE_INFINITY;

  private CmaEs(Space space, long mostEvaluations, Seed seed, Settings settings) {
    super(space, mostEvaluations);
    this.seed = seed;
    this.settings = settings;
    distribution = fresh();
  }

  /**
   * Rough runs that restart for about so many evaluations, from a population that has doubled so
   * often already.
   */
  public static CmaEs restarted(Space space, Seed seed, int doublings, long evaluations) {
    int size = usualSize(space.box().dimension());
    return new CmaEs(
        space,
        evaluations,
        seed,
        new Settings(
            size << doublings, size << MOST_DOUBLINGS, USUAL_SIGMA, MOST_DOUBLINGS, ROUGHLY_LEVEL));
  }

  static int usualSize(int dimension) {
    return 4 + (int) (3 * StrictMath.log(dimension));
  }

  private static Plan plan(Setup setup) {
    int n = setup.dimension();
    if (n > MOST_COORDINATES) {
      throw new InputException(
          "method",
          "cmaes keeps a full covariance, which is too slow for " + Numbers.count(n) + " decisions",
          "Use auto or de beyond " + Numbers.count(MOST_COORDINATES) + ".");
    }
    int size = setup.population(POPULATION, 4, usualSize(n));
    int restarts = setup.options().whole(RESTARTS, 0, 1000);
    int largest =
        setup.options().has(POPULATION)
            ? size
            : (int) Math.min(setup.largestPopulation(), (long) size << Math.min(restarts, 30));
    Settings settings =
        new Settings(size, largest, setup.options().number(SIGMA, 1e-9, 1), restarts, LEVEL);
    return new IndependentSearches(
        setup,
        POLISH,
        Setup.populationBytes(largest + n, n),
        seed -> new CmaEs(setup.space(), setup.evaluationCap(), seed, settings));
  }

  private Distribution fresh() {
    Box box = space.box();
    RandomStream random = seed.stream("mean", ends.size());
    double[] mean =
        IntStream.range(0, box.dimension())
            .mapToDouble(
                i ->
                    ends.isEmpty() && box.guessed()
                        ? (box.guess()[i] - box.lower()[i]) / box.width(i)
                        : random.uniform())
            .toArray();
    return new Distribution(
        mean,
        settings.sigma(),
        (int) Math.min(settings.largest(), (long) settings.size() << Math.min(ends.size(), 30)));
  }

  @Override
  protected Stop step(Oracle oracle) {
    RandomStream random = seed.stream("generation", steps());
    int n = space.box().dimension();
    List<double[]> normals =
        Stream.generate(() -> DoubleStream.generate(random::normal).limit(n).toArray())
            .limit(distribution.size())
            .toList();
    List<double[]> moves = normals.stream().map(distribution::step).toList();
    List<Candidate> scored =
        oracle.score(
            moves.stream().map(move -> inBox(space.box(), distribution.point(move))).toList());
    List<Integer> order =
        IntStream.range(0, scored.size())
            .boxed()
            .sorted(Comparator.comparing(k -> scored.get(k).score()))
            .toList();
    distribution.update(
        order.stream().map(normals::get).toList(), order.stream().map(moves::get).toList());
    return runHasEnded(order.stream().map(scored::get).toList()) ? restart() : Stop.NONE;
  }

  private boolean runHasEnded(List<Candidate> ranked) {
    Score best = ranked.get(0).score();
    Score median = ranked.get(ranked.size() / 2).score();
    double spread = Convergence.spread(ranked);
    scale = distribution.generations() <= 3 && spread > 0 ? Math.min(scale, spread) : scale;
    sinceGain = best.beats(runBest) || median.beats(bestMedian) ? 0 : sinceGain + 1;
    runBest = best.beats(runBest) ? best : runBest;
    bestMedian = median.beats(bestMedian) ? median : bestMedian;
    levelFor =
        median.feasible() && Math.abs(median.cost() - best.cost()) <= allowance(settings.level(), 4)
            ? levelFor + 1
            : 0;
    int memory = 10 + 30 * space.box().dimension() / ranked.size();
    int n = space.box().dimension();
    boolean overdue =
        distribution.generations() > 100 + 150.0 * (n + 3) * (n + 3) / Math.sqrt(ranked.size());
    return overdue
        || levelFor >= memory
        || sinceGain >= IDLE_GENERATIONS + memory
        || distribution.width() < LEAST_WIDTH;
  }

  private double allowance(double share, int ulps) {
    return (Double.isFinite(scale) ? share * scale : 0) + ulps * Math.ulp(runBest.cost());
  }

  private Stop restart() {
    ends.add(runBest);
    double allowed = allowance(Math.max(SAME, settings.level()), 2000);
    Score leader = Collections.min(ends);
    runBest = Score.WORST;
    bestMedian = Score.WORST;
    sinceGain = 0;
    levelFor = 0;
    distribution = fresh();
    long agreeing = ends.stream().filter(end -> end.agreesWith(leader, allowed)).count();
    return agreeing >= (agreeing == ends.size() ? AGREEMENT : 2 * AGREEMENT - 1)
        ? Stop.AGREEMENT
        : ends.size() > settings.restarts() ? Stop.RESTARTS : Stop.NONE;
  }

  /** Hansen's transformation: the whole space is mirrored into the box. */
  static double[] inBox(Box box, double[] unit) {
    double[] point = new double[unit.length];
    double period = 2 * (1 + 2 * MARGIN);
    for (int i = 0; i < unit.length; i++) {
      double x =
          Math.abs(unit[i] + MARGIN - period * Math.rint((unit[i] + MARGIN) / period)) - MARGIN;
      double edge = Math.min(x, 1 - x);
      double inside = (edge + MARGIN) * (edge + MARGIN) / (4 * MARGIN);
      point[i] = box.at(i, edge >= MARGIN ? x : x < 0.5 ? inside : 1 - inside);
    }
    return point;
  }

  @Override
  protected void keep(Archive archive) {
    ends = archive.keep(ends, Score.WORST, archive::keep);
    distribution = archive.keep(distribution, this::fresh);
    runBest = archive.keep(runBest);
    bestMedian = archive.keep(bestMedian);
    sinceGain = archive.keep(sinceGain);
    levelFor = archive.keep(levelFor);
    scale = archive.keep(scale);
  }
}
