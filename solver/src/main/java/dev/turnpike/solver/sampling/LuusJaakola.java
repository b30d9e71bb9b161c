package dev.turnpike.solver.sampling;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.polish.IndependentSearches;
import dev.turnpike.solver.polish.Polished;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Oracle;
import dev.turnpike.solver.search.Scripted;
import dev.turnpike.solver.search.Stop;
import java.util.List;
import java.util.stream.Stream;

/**
 * The method {@code luus-jaakola} (1973), in passes: uniform trials in a region that contracts
 * about the best point.
 */
public final class LuusJaakola extends Scripted {
  private static final Option POPULATION =
      new Option("population", "100", "trials in each iteration");
  private static final Option CONTRACTION =
      new Option("contraction", "0.95", "factor on the region after each iteration");
  private static final Option ITERATIONS =
      new Option("iterations", "until the region is 1e-9 of the first", "of each pass");
  private static final Option RESTORATION =
      new Option("restoration", "0.85", "first region of a pass, over that of the pass before");
  private static final Option PASSES =
      new Option("passes", "until three gain nothing", "the most passes");
  private static final Option POLISH = Polished.option(false);
  public static final Method METHOD =
      new Method(
          "luus-jaakola",
          "Random search in a contracting region. Needs no derivatives.",
          List.of(POPULATION, CONTRACTION, ITERATIONS, RESTORATION, PASSES, POLISH),
          Method.DERIVATIVE_FREE,
          LuusJaakola::plan);

  private static final int IDLE_PASSES = 3;

  /**
   * A pass gains nothing if it adds less than this share to the gains of the passes after the
   * first.
   */
  private static final double LEAST_GAIN = 1e-9;

  /** By default a pass contracts the region to this share of its size. */
  private static final double FINAL_REGION = 1e-9;

  /** A pass must lower a violation by more than this share. */
  private static final double SAME_VIOLATION = 1e-6;

  private record Settings(
      int size, double contraction, int iterations, double restoration, int passes) {}

  private final Seed seed;
  private final Settings settings;
  private Candidate centre = Candidate.NONE;
  private long iterations;
  private Score afterFirstPass = Score.WORST;
  private Score afterLastPass = Score.WORST;
  private int idlePasses;

  private LuusJaakola(Setup setup, Seed seed, Settings settings) {
    super(setup.space(), setup.evaluationCap());
    this.seed = seed;
    this.settings = settings;
  }

  private static Plan plan(Setup setup) {
    Options options = setup.options();
    double contraction = options.number(CONTRACTION, 0.01, 0.99999);
    Settings settings =
        new Settings(
            setup.population(POPULATION, 1, 100),
            contraction,
            options.whole(
                ITERATIONS,
                1,
                10_000_000,
                (int) Math.ceil(StrictMath.log(FINAL_REGION) / StrictMath.log(contraction))),
            options.number(RESTORATION, 0.01, 1),
            options.whole(PASSES, 1, 100_000, 100_000));
    return new IndependentSearches(
        setup,
        POLISH,
        Setup.populationBytes(settings.size(), setup.dimension()),
        seed -> new LuusJaakola(setup, seed, settings));
  }

  @Override
  protected Stop step(Oracle oracle) {
    RandomStream random = seed.stream("iteration", steps());
    if (centre.score().failed()) {
      centre = start(oracle, random, true);
      return Stop.NONE;
    }
    long pass = iterations / settings.iterations();
    double share =
        StrictMath.pow(settings.restoration(), (double) pass)
            * StrictMath.pow(settings.contraction(), (double) (iterations % settings.iterations()));
    centre =
        centre.orBetter(
            Candidate.bestOf(
                oracle.score(
                    Stream.generate(() -> trial(share, random)).limit(settings.size()).toList())));
    return ++iterations % settings.iterations() == 0 ? endPass(pass) : Stop.NONE;
  }

  private Stop endPass(long pass) {
    Score now = centre.score();
    afterFirstPass = afterFirstPass.feasible() ? afterFirstPass : now;
    double margin =
        LEAST_GAIN * Math.abs(afterFirstPass.cost() - now.cost()) + 4 * Math.ulp(now.cost());
    boolean moved =
        new Score(now.cost() + margin, now.violation() * (1 + SAME_VIOLATION)).beats(afterLastPass);
    idlePasses = moved ? 0 : idlePasses + 1;
    afterLastPass = now;
    return idlePasses >= IDLE_PASSES
        ? Stop.CONVERGED
        : pass + 1 >= settings.passes() ? Stop.ITERATIONS : Stop.NONE;
  }

  private double[] trial(double share, RandomStream random) {
    Box box = space.box();
    double[] trial = centre.point().clone();
    for (int i = 0; i < trial.length; i++) {
      trial[i] = box.clamp(i, trial[i] + (random.uniform() - 0.5) * share * box.width(i));
    }
    for (int i : box.integers()) {
      trial[i] = box.clamp(i, Math.floor(trial[i] + random.uniform()));
    }
    return trial;
  }

  @Override
  protected void keep(Archive archive) {
    centre = archive.keep(centre);
    iterations = archive.keep(iterations);
    afterFirstPass = archive.keep(afterFirstPass);
    afterLastPass = archive.keep(afterLastPass);
    idlePasses = archive.keep(idlePasses);
  }
}
