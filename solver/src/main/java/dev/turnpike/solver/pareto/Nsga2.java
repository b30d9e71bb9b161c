package dev.turnpike.solver.pareto;

import dev.turnpike.model.math.Exponential;
import dev.turnpike.model.math.Logarithm;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.model.text.Option;
import dev.turnpike.solver.pareto.Ranking.Ranked;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.plan.SingleSearch;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.CriteriaPoint;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002), with simulated binary crossover and
 * polynomial mutation.
 */
public final class Nsga2 implements SingleSearch.Concluding {
  private static final Option GENERATIONS =
      new Option("generations", "500", "each of which has as many points as the front may");

  public static final Method METHOD =
      new Method(
          "nsga2",
          "A genetic algorithm for the Pareto front of several objectives.",
          List.of(Pareto.POINTS, GENERATIONS),
          Set.of(Capability.VALUES, Capability.FRONT),
          Nsga2::plan);

  private static final double CROSSOVER = 0.9;

  /** For a distribution index of 20, in both crossover and mutation. */
  private static final double EXPONENT = 1.0 / 21;

  private final Problem problem;
  private final Box box;
  private final Seed seed;
  private final int size;
  private final int generations;
  private List<Ranked> population = List.of();
  private int generation;
  private double @Nullable [][] children;

  private static Plan plan(Setup setup) {
    setup.requireOneIsland("nsga2");
    int size =
        setup.population(
            Pareto.POINTS, 2, setup.options().whole(Pareto.POINTS, 2, Pareto.MOST_POINTS));
    return new SingleSearch(
        () -> new Nsga2(setup, size), Setup.populationBytes(size, setup.dimension()));
  }

  private Nsga2(Setup setup, int size) {
    this.size = size;
    problem = setup.problem();
    box = setup.space().box();
    seed = setup.seed();
    generations = setup.options().whole(GENERATIONS, 1, 10_000_000);
  }

  @Override
  public Batch<?> ask() {
    return new Batch.Scores(children());
  }

  private double[][] children() {
    if (children == null) {
      RandomStream random = seed.stream("generation", generation);
      children =
          generation == 0
              ? Stream.generate(() -> random.point(box)).limit(size).toArray(double[][]::new)
              : bred(random);
    }
    return children;
  }

  private double[][] bred(RandomStream random) {
    double[][] bred = new double[size][];
    for (int i = 0; i < size; i += 2) {
      double[] first = parent(random).clone();
      double[] second = parent(random).clone();
      if (random.uniform() < CROSSOVER) {
        cross(first, second, random);
      }
      bred[i] = mutated(first, random);
      if (i + 1 < size) {
        bred[i + 1] = mutated(second, random);
      }
    }
    return bred;
  }

  private double[] parent(RandomStream random) {
    Ranked first = population.get(random.below(size));
    Ranked second = population.get(random.below(size));
    return (Ranked.BEST_FIRST.compare(first, second) <= 0 ? first : second).member().point();
  }

  /** Crosses each coordinate with chance 1/2, and deals its two values at random. */
  private static void cross(double[] first, double[] second, RandomStream random) {
    for (int i = 0; i < first.length; i++) {
      long coins = random.bits();
      if ((coins & 1) == 0) {
        double u = random.uniform();
        double beta = u < 0.5 ? root(2 * u) : 1 / root(2 - 2 * u);
        double middle = (first[i] + second[i]) / 2;
        double half = ((coins & 2) == 0 ? beta : -beta) * (first[i] - second[i]) / 2;
        first[i] = middle + half;
        second[i] = middle - half;
      }
    }
  }

  /** Mutates each of n coordinates with chance 1/n, and brings all into the box. */
  private double[] mutated(double[] child, RandomStream random) {
    for (int i = 0; i < child.length; i++) {
      if (random.below(child.length) == 0) {
        double u = random.uniform();
        child[i] += box.width(i) * (u < 0.5 ? root(2 * u) - 1 : 1 - root(2 - 2 * u));
      }
      child[i] =
          child[i] < box.lower()[i]
              ? box.lower()[i]
              : child[i] > box.upper()[i] ? box.upper()[i] : child[i];
    }
    for (int i : box.integers()) {
      child[i] = box.clamp(i, Math.floor(child[i] + random.uniform()));
    }
    return child;
  }

  private static double root(double x) {
    return Exponential.NATURAL.of(EXPONENT * Logarithm.NATURAL.of(x));
  }

  @Override
  public void tell(double[][] outcomes) {
    List<CriteriaPoint> members = new ArrayList<>(members());
    for (int i = 0; i < size; i++) {
      members.add(CriteriaPoint.of(problem.space(), children()[i], outcomes[i]));
    }
    population = Ranking.best(members, size);
    generation++;
    children = null;
  }

  private List<CriteriaPoint> members() {
    return population.stream().map(Ranked::member).toList();
  }

  @Override
  public Stop stop() {
    return generation > 0 && box.dimension() == 0
        ? Stop.FIXED
        : generation < generations ? Stop.NONE : Stop.GENERATIONS;
  }

  @Override
  public Candidate best() {
    return answers().stream().findFirst().orElse(Candidate.NONE);
  }

  @Override
  public List<Candidate> answers() {
    return Pareto.front(members()).stream().map(CriteriaPoint::candidate).toList();
  }

  @Override
  public Conclusion conclusion() {
    return new Conclusion(
        stop(), best(), List.of(), Pareto.details(problem, Pareto.front(members())), "");
  }

  @Override
  public void persist(Archive archive) {
    population =
        archive.keep(population, new Ranked(CriteriaPoint.NONE, 0, 0), each -> each.keep(archive));
    generation = archive.keep(generation);
    children = archive.loading() ? null : children;
  }
}
