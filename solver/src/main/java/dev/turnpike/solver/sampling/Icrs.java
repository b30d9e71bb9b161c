package dev.turnpike.solver.sampling;

import dev.turnpike.model.problem.Box;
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

/** The method {@code icrs}: integrated controlled random search, after Banga and Casares (1987). */
public final class Icrs extends Scripted {
  private static final Option SPREAD =
      new Option(
          "k1",
          "0.3333333333333333",
          "deviation of a step, as a share of the distance to the nearer bound");
  private static final Option SHRINK =
      new Option("k2", "0.5", "factor on the deviation after a run of failures");
  private static final Option FAILURES =
      new Option("ne", "25", "length of that run, for each decision");
  private static final Option TOLERANCE =
      new Option("tolerance", "1e-10", "deviation to stop at, as a share of the box");
  private static final Option POLISH = Polished.option(false);
  public static final Method METHOD =
      new Method(
          "icrs",
          "Controlled random search with normal steps. Needs no derivatives.",
          List.of(SPREAD, SHRINK, FAILURES, TOLERANCE, POLISH),
          Method.DERIVATIVE_FREE,
          Icrs::plan);

  /**
   * The least distance to a bound, as a share of the box, since the deviation would vanish on it.
   */
  private static final double NEAREST = 1e-6;

  private record Settings(double spread, double shrink, long failures, double tolerance) {}

  private final Seed seed;
  private final Settings settings;
  private Candidate centre = Candidate.NONE;

  /** Failed trials since the last move. */
  private long failures;

  private Icrs(Setup setup, Seed seed, Settings settings) {
    super(setup.space(), setup.evaluationCap());
    this.seed = seed;
    this.settings = settings;
  }

  private static Plan plan(Setup setup) {
    Options options = setup.options();
    Settings settings =
        new Settings(
            options.number(SPREAD, 1e-6, 10),
            options.number(SHRINK, 1e-3, 0.999),
            (long) options.whole(FAILURES, 1, 100_000) * setup.dimension(),
            options.number(TOLERANCE, 1e-16, 1));
    return new IndependentSearches(
        setup,
        POLISH,
        Setup.populationBytes(256, setup.dimension()),
        seed -> new Icrs(setup, seed, settings));
  }

  /**
   * Trials do not depend on the failures before them, so a few go out together, and the best
   * counts.
   */
  @Override
  protected Stop step(Oracle oracle) {
    RandomStream random = seed.stream("step", steps());
    if (centre.score().failed()) {
      centre = start(oracle, random, true);
      return Stop.NONE;
    }
    long run = settings.failures() + 1;
    long shrinkings = failures / run;
    double share = settings.spread() * StrictMath.pow(settings.shrink(), (double) shrinkings);
    if (share < settings.tolerance()) {
      return Stop.CONVERGED;
    }
    long count = Math.min(run - failures % run, Math.min(256, 1 + failures / 10));
    Candidate best =
        Candidate.bestOf(
            oracle.score(Stream.generate(() -> trial(share, random)).limit(count).toList()));
    failures = best.beats(centre) ? 0 : failures + count;
    centre = centre.orBetter(best);
    return Stop.NONE;
  }

  private double[] trial(double share, RandomStream random) {
    Box box = space.box();
    double[] trial = centre.point().clone();
    for (int i = 0; i < trial.length; i++) {
      double x = trial[i];
      double room =
          Math.max(
              Math.min(x - box.lower()[i], box.upper()[i] - x),
              box.isInteger(i) ? 2 : NEAREST * box.width(i));
      do {
        trial[i] = box.rounded(i, x + share * room * random.normal());
      } while (trial[i] < box.lower()[i] || trial[i] > box.upper()[i]);
    }
    return trial;
  }

  @Override
  protected void keep(Archive archive) {
    centre = archive.keep(centre);
    failures = archive.keep(failures);
  }
}
