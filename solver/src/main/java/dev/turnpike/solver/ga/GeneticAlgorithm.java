package dev.turnpike.solver.ga;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.random.Seed;
import dev.turnpike.model.text.Option;
import dev.turnpike.solver.ga.GenePool.Member;
import dev.turnpike.solver.local.Finish;
import dev.turnpike.solver.plan.Islands;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Population;
import dev.turnpike.solver.search.Stop;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The method {@code ga}: Genesis, which evaluates only the members that have changed. */
public final class GeneticAlgorithm implements Population {
  private static final Option GENERATIONS =
      new Option("generations", "100000", "the most generations");
  private static final Option PATIENCE =
      new Option(
          "patience", "2000", "generations without a better point after which it has stalled");

  public static final Method METHOD =
      new Method(
          "ga",
          "A binary genetic algorithm in the style of Genesis. Needs no derivatives.",
          Stream.concat(
                  GaSettings.OPTIONS.stream(),
                  Stream.of(GENERATIONS, PATIENCE, Islands.MIGRATION, Islands.EXPORT))
              .toList(),
          Method.DERIVATIVE_FREE,
          GeneticAlgorithm::plan);

  private static final int BITS = 30;
  private static final int HOPELESS_EVALUATIONS = 2000;

  private final Seed seed;
  private final GenePool pool;
  private final int mostGenerations;
  private final int patience;
  private final int hopeless;
  private Candidate best = Candidate.NONE;
  private long generation;
  private long gainedAt;
  private long fruitless;
  private Stop stop = Stop.NONE;
  private @Nullable List<Member> offspring;

  private GeneticAlgorithm(
      Space space, Seed seed, GaSettings settings, int mostGenerations, int patience) {
    this.seed = seed;
    this.mostGenerations = mostGenerations;
    this.patience = patience;
    hopeless = space.differentiable() ? HOPELESS_EVALUATIONS : 4 * settings.size();
    pool = new GenePool(space.box(), settings);
  }

  private static Plan plan(Setup setup) {

    GaSettings settings = GaSettings.of(setup, BITS, false);
    int generations = setup.options().whole(GENERATIONS, 1, Integer.MAX_VALUE);
    int patience = setup.options().whole(PATIENCE, 1, Integer.MAX_VALUE);
    return new Islands(
        setup,
        settings.size(),
        island ->
            new GeneticAlgorithm(
                setup.space(),
                setup.seed().derive("island", island),
                settings,
                generations,
                patience),
        point -> new Finish(setup.space(), point));
  }

  @Override
  public Batch<?> ask() {
    return new Batch.Scores(
        offspring().stream()
            .filter(member -> member.score() == null)
            .map(Member::point)
            .toArray(double[][]::new));
  }

  @Override
  public void tell(double[][] outcomes) {
    Iterator<double[]> each = List.of(outcomes).iterator();
    fruitless += outcomes.length;
    enter(
        offspring().stream()
            .map(
                member ->
                    member.score() == null
                        ? member.scored(ScoresOutcome.scoreIn(each.next()))
                        : member)
            .toList());
    skipIdleGenerations();
  }

  /** Skips generations in which no member changed, since a batch cannot be empty. */
  private void skipIdleGenerations() {
    while (stop == Stop.NONE && offspring().stream().allMatch(member -> member.score() != null)) {
      enter(offspring());
    }
  }

  private void enter(List<Member> scored) {
    pool.replace(scored);
    offspring = null;
    generation++;
    if (pool.best().beats(best)) {
      best = pool.best();
      gainedAt = generation;
      fruitless = 0;
    }
    boolean stalled = generation - gainedAt >= patience || pool.isSpent();
    if (best.score().failed() && (fruitless >= hopeless || stalled)) {
      stop = Stop.FAILURES;
    } else if (stalled || generation >= mostGenerations) {
      stop = stalled ? Stop.STALLED : Stop.GENERATIONS;
    }
  }

  private List<Member> offspring() {
    if (offspring == null) {
      List<Member> bred = pool.breed(seed.stream("generation", generation));
      offspring = pool.isEmpty() ? pool.withGuess(bred) : bred;
    }
    return offspring;
  }

  @Override
  public List<Candidate> members() {
    return pool.candidates();
  }

  @Override
  public void receive(Candidate migrant) {
    pool.receive(migrant);
    offspring = null;
    skipIdleGenerations();
  }

  @Override
  public Stop stop() {
    return stop;
  }

  @Override
  public Candidate best() {
    return best;
  }

  @Override
  public void persist(Archive archive) {
    pool.persist(archive);
    best = archive.keep(best);
    generation = archive.keep(generation);
    gainedAt = archive.keep(gainedAt);
    fruitless = archive.keep(fruitless);
    stop = archive.keep(stop);
    offspring = archive.loading() ? null : offspring;
  }
}
