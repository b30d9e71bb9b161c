package dev.turnpike.solver.de;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Convergence;
import dev.turnpike.solver.search.Population;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The generation loop that all variants share: breed a trial for each member, keep the better. */
public final class DifferentialEvolution implements Population {
  private static final double DEFAULT_TOLERANCE = 1e-13;
  private static final int SETTLING_GENERATIONS = 10;

  /**
   * Divided by the dimension, the share by which a step narrows the slack, since larger populations
   * move more slowly.
   */
  private static final double NARROWING = 0.3;

  private final Space space;
  private final Seed seed;
  private final int firstSize;
  private final Strategy strategy;
  private final Convergence convergence;
  private final long mostEvaluations;
  private final SparePoints spare;
  private List<Candidate> members = new ArrayList<>();
  private long generation;
  private long evaluations;
  private double scale = Double.NaN;
  private Stop stop = Stop.NONE;

  /**
   * The violation that counts as none. Hardly any trial meets an equality, so with equalities this
   * starts wide and narrows as the population follows (Takahama and Sakai's epsilon level).
   */
  private double slack;

  private Strategy.@Nullable Offspring offspring;

  DifferentialEvolution(
      Space space, Seed seed, int size, Strategy strategy, double tolerance, long mostEvaluations) {
    this.space = space;
    this.seed = seed;
    firstSize = size;
    spare = new SparePoints(space.box().dimension());
    this.strategy = strategy;
    this.mostEvaluations = mostEvaluations;
    convergence = new Convergence(space, tolerance, 1000 + 20 * space.box().dimension());
    slack = space.hasEqualities() ? Double.POSITIVE_INFINITY : Score.TOLERANCE;
  }

  /** L-SHADE for about so many evaluations, or until it converges. */
  public static DifferentialEvolution adaptive(Space space, Seed seed, int size, long evaluations) {
    Strategy strategy = new LShade(space.box(), size, (double) evaluations);
    return new DifferentialEvolution(space, seed, size, strategy, DEFAULT_TOLERANCE, evaluations);
  }

  /** The spread of costs after the first outliers were replaced; 0 until it is known. */
  public double scale() {
    return Double.isNaN(scale) ? 0 : scale;
  }

  @Override
  public Batch<?> ask() {
    return new Batch.Scores(offspring().trials());
  }

  @Override
  public void tell(double[][] outcomes) {
    Strategy.Offspring bred = offspring();
    evaluations += outcomes.length;
    int size = firstSize;
    if (members.isEmpty()) {
      for (int i = 0; i < outcomes.length; i++) {
        members.add(new Candidate(bred.trials()[i], ScoresOutcome.scoreIn(outcomes[i])));
      }
    } else {
      size =
          strategy.learn(
              select(bred, outcomes),
              members.size(),
              evaluations,
              seed.stream("archive", generation),
              spare);
    }
    narrowSlack();
    rank();
    members.subList(Math.min(size, members.size()), members.size()).clear();
    if (generation++ <= SETTLING_GENERATIONS || Double.isNaN(scale)) {
      scale = Convergence.spread(members);
    }
    offspring = null;
    stop = convergence.observe(members);
    if (stop == Stop.NONE && evaluations >= mostEvaluations) {
      stop = Stop.EVALUATIONS;
    }
  }

  private List<Strategy.Success> select(Strategy.Offspring bred, double[][] outcomes) {
    List<Strategy.Success> successes = new ArrayList<>();
    for (int i = 0; i < outcomes.length; i++) {
      Candidate parent = members.get(i);
      Score score = ScoresOutcome.scoreIn(outcomes[i]);
      int order = score.compare(parent.score(), slack);
      if (order < 0) {
        successes.add(
            new Strategy.Success(
                parent.point(), bred.factors()[i], bred.rates()[i], gain(parent.score(), score)));
      }
      if (order < 0 || (order == 0 && strategy.acceptsTies())) {
        members.set(i, new Candidate(bred.trials()[i], score));
      } else {
        spare.release(bred.trials()[i]);
      }
    }
    return successes;
  }

  /** A gain over a failure has no size, so it counts only where there is no other. */
  private double gain(Score parent, Score trial) {
    double gain =
        parent.violation() > slack
            ? parent.violation() - trial.violation()
            : parent.cost() - trial.cost();
    return gain > 0 && Double.isFinite(gain) && !parent.failed() ? gain : Double.MIN_NORMAL;
  }

  /**
   * Narrows the slack whenever half of the members are within it, so that they do not converge
   * inside it.
   */
  private void narrowSlack() {
    if (slack > Score.TOLERANCE) {
      double[] violations =
          members.stream()
              .map(Candidate::score)
              .filter(score -> !score.failed())
              .mapToDouble(Score::violation)
              .sorted()
              .toArray();
      if (violations.length > 0 && violations[violations.length / 2] <= slack) {
        slack =
            Math.max(
                Score.TOLERANCE,
                Math.min(slack, violations[violations.length - 1])
                    * (1 - NARROWING / (2 + space.box().dimension())));
      }
    }
  }

  private void rank() {
    members = MemberOrder.sorted(members, slack);
  }

  private Strategy.Offspring offspring() {
    if (offspring == null) {
      RandomStream random = seed.stream("trials", generation);
      offspring = members.isEmpty() ? firstBrood(random) : nextBrood(random);
    }
    return offspring;
  }

  private Strategy.Offspring firstBrood(RandomStream random) {
    Box box = space.box();
    double[][] points =
        Stream.generate(() -> random.point(box)).limit(firstSize).toArray(double[][]::new);
    if (box.guessed()) {
      points[0] = box.guess();
    }
    return new Strategy.Offspring(points);
  }

  private Strategy.Offspring nextBrood(RandomStream random) {
    double[][] parents = new double[members.size()][];
    Strategy.Offspring brood = new Strategy.Offspring(new double[parents.length][]);
    for (int i = 0; i < parents.length; i++) {
      parents[i] = members.get(i).point();
      brood.trials()[i] = spare.take();
    }
    strategy.breed(parents, brood, random);
    return brood;
  }

  @Override
  public void allowReuseOfPoints() {
    spare.startReusing();
  }

  @Override
  public Stop stop() {
    return stop;
  }

  @Override
  public Candidate best() {
    return members.stream().reduce(Candidate.NONE, Candidate::orBetter);
  }

  @Override
  public List<Candidate> members() {
    return List.copyOf(members);
  }

  @Override
  public void receive(Candidate migrant) {
    if (migrant.beats(members.get(members.size() - 1))) {
      members.set(members.size() - 1, migrant);
      rank();
    }
  }

  @Override
  public void persist(Archive archive) {
    strategy.persist(archive);
    convergence.persist(archive);
    members = archive.keep(members, Candidate.NONE, archive::keep);
    generation = archive.keep(generation);
    evaluations = archive.keep(evaluations);
    scale = archive.keep(scale);
    stop = archive.keep(stop);
    slack = archive.keep(slack);
    offspring = archive.loading() ? null : offspring;
  }
}
