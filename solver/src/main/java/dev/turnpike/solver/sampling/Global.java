package dev.turnpike.solver.sampling;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import dev.turnpike.solver.gradient.QuasiNewton;
import dev.turnpike.solver.local.Descent;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.polish.IndependentSearches;
import dev.turnpike.solver.polish.Polished;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Oracle;
import dev.turnpike.solver.search.Scripted;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The method {@code global}, after Csendes (1988): local searches from those of the best samples
 * that single linkage joins to no known minimizer.
 */
public final class Global extends Scripted implements IndependentSearches.OptimaSource {
  private static final Option SAMPLE =
      new Option("population", "20n, at least 100", "uniform points in each round");
  private static final Option SELECTED =
      new Option(
          "selected", "2n, from 10 to 20", "best points added to the reduced sample in each round");
  private static final Option LOCAL =
      new Option("local", "quasi-newton", "the local search: quasi-newton or unirandi");
  private static final Option DIGITS =
      new Option("digits", "9", "of the box, to which unirandi works");
  private static final Option POLISH = Polished.option(false);
  public static final Method METHOD =
      new Method(
          "global",
          "Sampling and clustering, with a local search from each new cluster.",
          List.of(SAMPLE, SELECTED, LOCAL, DIGITS, POLISH),
          Method.DERIVATIVE_FREE,
          Global::plan);

  private static final double ALPHA = 0.01;
  private static final int MOST_MINIMIZERS = 20;
  private static final int MOST_SEEDS = 20;
  private static final int MOST_SELECTED = 100;

  /** Two minimizers within this share of the critical distance are one. */
  private static final double SAME_MINIMIZER = 0.1;

  private record Settings(int sample, int selected, boolean unirandi, double tolerance) {}

  private final Seed seed;
  private final Settings settings;
  private List<Candidate> reduced = new ArrayList<>();
  private List<Candidate> unclustered = new ArrayList<>();
  private List<Candidate> minimizers = new ArrayList<>();
  private List<Candidate> seeds = new ArrayList<>();
  private List<Candidate> ends = new ArrayList<>();
  private Optional<Search> local = Optional.empty();
  private int rounds;
  private long sampled;
  private boolean foundNew = true;

  private Global(Space space, Seed seed, Settings settings) {
    super(space, Long.MAX_VALUE);
    this.seed = seed;
    this.settings = settings;
  }

  private static Plan plan(Setup setup) {
    Options options = setup.options();
    int n = setup.dimension();
    int sample =
        setup.population(
            SAMPLE,
            2,
            (int)
                Math.min(
                    Math.max(100, 20 * n),
                    setup.budget().orElse(Long.MAX_VALUE) / 4 / setup.islands()));
    Settings settings =
        new Settings(
            sample,
            options.whole(SELECTED, 1, MOST_SELECTED, Math.max(10, Math.min(20, 2 * n))),
            options.choice(LOCAL, "quasi-newton", "unirandi").equals("unirandi"),
            StrictMath.pow(10, -options.whole(DIGITS, 1, 15)));
    return new IndependentSearches(
        setup,
        POLISH,
        Setup.populationBytes(sample, n) + Descent.memory(setup.space()),
        seed -> new Global(setup.space(), seed, settings));
  }

  @Override
  protected Stop step(Oracle oracle) {
    if (local.isPresent()) {
      oracle.advance(local.get());
      if (local.get().finished()) {
        enter(local.get().best());
      }
    } else if (minimizers.size() >= MOST_MINIMIZERS || seeds.size() > MOST_SEEDS) {
      return Stop.ITERATIONS;
    } else if (!unclustered.isEmpty()) {
      local = Optional.of(search(unclustered.get(0).point()));
    } else if (!foundNew || (rounds + 1) * settings.selected() > MOST_SELECTED) {
      return foundNew ? Stop.ITERATIONS : Stop.CONVERGED;
    } else {
      sample(oracle);
    }
    return Stop.NONE;
  }

  private Search search(double[] start) {
    return settings.unirandi()
        ? new Unirandi(
            space,
            seed.derive("local", ends.size()),
            start,
            settings.tolerance(),
            1000L * (1 + space.box().dimension()))
        : QuasiNewton.descent(space, start);
  }

  private void sample(Oracle oracle) {
    RandomStream random = seed.stream("sample", steps());
    Box box = space.box();
    List<Candidate> drawn =
        oracle.score(
            IntStream.range(0, settings.sample())
                .mapToObj(
                    k -> k == 0 && steps() == 0 && box.guessed() ? box.guess() : random.point(box))
                .toList());
    sampled += drawn.size();
    reduced =
        Stream.concat(reduced.stream(), drawn.stream())
            .filter(each -> !each.score().failed())
            .sorted(Comparator.comparing(Candidate::score))
            .limit(MOST_SELECTED)
            .toList();
    if (!reduced.isEmpty()) {
      rounds++;
      foundNew = false;
      unclustered =
          new ArrayList<>(
              reduced.subList(0, Math.min(reduced.size(), rounds * settings.selected())));
      link(Stream.concat(minimizers.stream(), seeds.stream()).toList());
    }
  }

  private void enter(Candidate end) {
    Candidate start = unclustered.remove(0);
    OptionalInt known =
        IntStream.range(0, minimizers.size())
            .filter(k -> distance(minimizers.get(k), end) <= SAME_MINIMIZER * criticalDistance())
            .findFirst();
    if (known.isPresent()) {
      minimizers.set(known.getAsInt(), minimizers.get(known.getAsInt()).orBetter(end));
      seeds.add(start);
    } else {
      minimizers.add(end);
      foundNew = true;
    }
    ends.add(end);
    note(end);
    local = Optional.empty();
    link(List.of(start, end));
  }

  /** A point joins a cluster if it lies near a member that is no worse. */
  private void link(List<Candidate> members) {
    double critical = criticalDistance();
    for (Deque<Candidate> open = new ArrayDeque<>(members); !open.isEmpty(); ) {
      Candidate member = open.pop();
      List<Candidate> joining =
          unclustered.stream()
              .filter(point -> !point.beats(member) && distance(point, member) <= critical)
              .toList();
      unclustered.removeAll(joining);
      open.addAll(joining);
    }
  }

  private double criticalDistance() {
    return StrictMath.pow(
        1 - StrictMath.pow(ALPHA, 1.0 / (double) (sampled - 1)), 1.0 / space.box().dimension());
  }

  /** The maximum norm, in a box scaled to [-1, 1]. */
  private double distance(Candidate a, Candidate b) {
    return IntStream.range(0, a.point().length)
        .mapToDouble(i -> 2 * Math.abs(a.point()[i] - b.point()[i]) / space.box().width(i))
        .max()
        .orElse(0);
  }

  @Override
  public List<Candidate> localOptima() {
    return ends;
  }

  @Override
  protected void keep(Archive archive) {
    reduced = archive.keep(reduced, Candidate.NONE, archive::keep);
    unclustered = archive.keep(unclustered, Candidate.NONE, archive::keep);
    minimizers = archive.keep(minimizers, Candidate.NONE, archive::keep);
    seeds = archive.keep(seeds, Candidate.NONE, archive::keep);
    ends = archive.keep(ends, Candidate.NONE, archive::keep);
    local = archive.keep(local, () -> search(new double[0]));
    rounds = archive.keep(rounds);
    sampled = archive.keep(sampled);
    foundNew = archive.keep(foundNew);
  }
}
