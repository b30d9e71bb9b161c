package dev.turnpike.solver.ga;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.random.Seed;
import dev.turnpike.model.text.Option;
import dev.turnpike.solver.Placement;
import dev.turnpike.solver.equilibrium.FixedPoint;
import dev.turnpike.solver.ga.GenePool.Member;
import dev.turnpike.solver.plan.Islands;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.plan.Split;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Population;
import dev.turnpike.solver.search.Probe;
import dev.turnpike.solver.search.Stop;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The method {@code equilibrium}, after Alemdar, Sirakaya and Hüsseinov: an optimizer and a
 * forecaster advance in lockstep, each against the best that the other has just published.
 *
 * <p>A generation is one batch, with the trial vectors of both. Every member is evaluated anew, and
 * no best is kept from earlier, since a wrong forecast can flatter the objective.
 */
public final class ForecastingPair implements Population {
  private static final Option GENERATIONS =
      new Option("generations", "2000, or 50000 with finish=false", "generations of the pair");
  private static final Option FINISH =
      new Option(
          "finish", "true", "whether to go on from the pair's answer to the exact fixed point");

  public static final Method METHOD =
      new Method(
          "equilibrium",
          "An optimizer GA and a forecaster GA in lockstep, for a model with a forecast.",
          Stream.concat(
                  Stream.of(GENERATIONS, FINISH),
                  Stream.concat(
                      GaSettings.OPTIONS.stream(), Stream.of(Islands.MIGRATION, Islands.EXPORT)))
              .toList(),
          Set.of(Capability.VALUES, Capability.FORECASTS),
          ForecastingPair::plan,
          Placement.TRIALS);

  private static final int BITS = 16;

  private final Seed seed;
  private final Split split;
  private final GenePool optimizer;
  private final GenePool forecaster;
  private final int generations;
  private int generation;

  /** The optimizer's best, with the forecast that it was scored against. */
  private Candidate best = Candidate.NONE;

  private @Nullable Offspring offspring;

  private record Offspring(
      List<Member> choices,
      List<Member> forecasts,
      double[] publishedChoice,
      double[] publishedForecast) {}

  private ForecastingPair(Space space, Seed seed, GaSettings settings, int generations) {
    this.seed = seed;
    this.generations = generations;
    split = Split.of(space);
    optimizer = new GenePool(space.box().select(split.choices()), settings);
    forecaster = new GenePool(space.box().select(split.forecasts()), settings);
  }

  private static Plan plan(Setup setup) {

    GaSettings settings = GaSettings.of(setup, BITS, true);
    boolean finish = setup.options().flag(FINISH);
    int generations =
        setup.options().whole(GENERATIONS, 1, Integer.MAX_VALUE, finish ? 2000 : 50_000);
    return new Islands(
        setup,
        2 * settings.size(),
        island ->
            new ForecastingPair(
                setup.space(), setup.seed().derive("island", island), settings, generations),
        point -> finish ? new FixedPoint(setup.space(), point) : new Probe(point));
  }

  private Offspring offspring() {
    if (offspring == null) {
      List<Member> choices = optimizer.breed(seed.stream("optimizer", generation));
      List<Member> forecasts = forecaster.breed(seed.stream("forecaster", generation));
      offspring =
          generation == 0
              ? new Offspring(choices, forecasts, choices.get(0).point(), forecasts.get(0).point())
              : new Offspring(
                  choices, forecasts, optimizer.best().point(), forecaster.best().point());
    }
    return offspring;
  }

  @Override
  public Batch<?> ask() {
    Offspring bred = offspring();
    Stream<double[]> choices =
        bred.choices().stream().map(member -> split.join(member.point(), bred.publishedForecast()));
    Stream<double[]> forecasts =
        bred.forecasts().stream().map(member -> split.join(bred.publishedChoice(), member.point()));
    return new Batch.Scores(Stream.concat(choices, forecasts).toArray(double[][]::new));
  }

  @Override
  public void tell(double[][] outcomes) {
    Offspring bred = offspring();
    Iterator<double[]> each = List.of(outcomes).iterator();
    optimizer.replace(
        bred.choices().stream()
            .map(member -> member.scored(ScoresOutcome.scoreIn(each.next())))
            .toList());
    forecaster.replace(
        bred.forecasts().stream()
            .map(member -> member.scored(forecastError(each.next())))
            .toList());
    best =
        new Candidate(
            split.join(optimizer.best().point(), bred.publishedForecast()),
            optimizer.best().score());
    offspring = null;
    generation++;
  }

  private static Score forecastError(double[] outcome) {
    double error = ScoresOutcome.unpack(outcome).forecastError();
    return Double.isFinite(error) ? new Score(error, 0) : Score.WORST;
  }

  @Override
  public List<Candidate> members() {
    return optimizer.candidates().stream()
        .map(
            member ->
                new Candidate(
                    split.join(member.point(), split.forecastsIn(best.point())), member.score()))
        .toList();
  }

  /** Only the choices migrate: the island's own forecaster follows them. */
  @Override
  public void receive(Candidate migrant) {
    optimizer.receive(new Candidate(split.choicesIn(migrant.point()), migrant.score()));
    offspring = null;
  }

  @Override
  public boolean isProvisional() {
    return true;
  }

  @Override
  public Stop stop() {
    return generation < generations
        ? Stop.NONE
        : best.score().failed() ? Stop.FAILURES : Stop.GENERATIONS;
  }

  @Override
  public Candidate best() {
    return best;
  }

  @Override
  public void persist(Archive archive) {
    optimizer.persist(archive);
    forecaster.persist(archive);
    generation = archive.keep(generation);
    best = archive.keep(best);
    offspring = archive.loading() ? null : offspring;
  }
}
