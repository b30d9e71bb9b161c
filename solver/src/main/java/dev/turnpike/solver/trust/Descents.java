package dev.turnpike.solver.trust;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.cmaes.CmaEs;
import dev.turnpike.solver.de.DifferentialEvolution;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Trust-region descents from a global design, until enough agree. If they keep ending apart, and
 * populations are allowed, each further descent starts from the best that a population finds.
 */
final class Descents implements Run {
  /**
   * Descents go on until they have cost this multiple of what finding the best did, or are this
   * many.
   */
  private static final double PATIENCE = 6;

  private static final int AMPLE = 12;

  /**
   * A good guess or a warm start finds the best at once, and says nothing of the rest of the box.
   */
  private static final int FEWEST = 5;

  private static final int FOR_EACH_RIVAL = 4;

  /** The objective is rugged if this many descents have not ended alike one time in so many. */
  private static final int FAIR_TRIAL = 8;

  private static final int RARELY = 4;

  /** Where there are several optima, descents go on while the chance of a new one is above this. */
  private static final double MOST_NOVELTY = 0.15;

  private static final int MOST_DESCENTS = 60;
  private static final int MOST_POPULATIONS = 8;

  /**
   * With more decisions than the first, populations search from the start; with more than the
   * second, no descent follows.
   */
  private static final int MANY_DECISIONS = 50;

  static final int MOST_DECISIONS = 200;

  /**
   * A first population may spend so many evaluations for each decision, and each later one this
   * multiple.
   */
  private static final int POPULATION_EFFORT = 400;

  private static final double GROWTH = 1.5;

  /** The first radius of a descent that finishes a population's work. */
  private static final double FINISHING_RADIUS = 0.01;

  /** The search gives up once so many points for each decision, and some more, have all failed. */
  private static final int HOPELESS = 20;

  /** The first descent starts once this share of the first points is back. */
  private static final double FIRST_SHARE = 0.15;

  /**
   * A descent can use so many points at once, or so many for each coefficient of a quadratic.
   * Beyond that, several run side by side.
   */
  private static final int WIDEST = 96;

  private static final int WIDTH_PER_COEFFICIENT = 3;

  /** Points are close within this share of the box in each coordinate, on average. */
  private static final double CLOSE = 0.25;

  private enum Kind {
    DESCENT,
    POPULATION,
    FINISH
  }

  private record Active(Kind kind, int number, Run run) {}

  private final Samples samples;
  private final Settings settings;
  private final Design design;
  private final Ends ends;
  private final int n;
  private List<Active> active = new ArrayList<>();
  private List<double[]> starts = new ArrayList<>();
  private int populations;
  private Sample best = Sample.NONE;
  private long evaluations;

  /** The evaluations at the last gain that mattered. */
  private long foundAt;

  private Stop stop = Stop.NONE;

  Descents(Samples samples, Settings settings) {
    this.samples = samples;
    this.settings = settings;
    n = samples.box().dimension();
    design = new Design(samples, settings.seed());
    design.add(settings.start());
    ends = new Ends(samples);
  }

  @Override
  public Optional<double[]> propose(long ticket) {
    for (int k = 0; stop == Stop.NONE; ) {
      if (k == active.size() && populations == MOST_POPULATIONS) {
        break;
      }
      if (k == active.size() && !begin()) {
        return Optional.of(design.propose(ticket));
      }
      Active next = active.get(k);
      Optional<double[]> point = next.run().propose(ticket);
      if (point.isPresent()) {
        return point;
      }
      if (next.run().hasEnded()) {
        retire(next, next.run().best());
      } else {
        k++;
      }
    }
    return Optional.empty();
  }

  /** Adds a run, unless the design must grow first. */
  private boolean begin() {
    if (wantsPopulation() && !best.score().failed()) {
      active.add(new Active(Kind.POPULATION, populations, population(populations++)));
      return true;
    }
    boolean isFull = design.size() >= n + 1 + starts.size() * n / 2.0 && !design.hasWanted();
    boolean isBack =
        !starts.isEmpty()
            || evaluations > Math.min(design.size() - 1, FIRST_SHARE * settings.parallel());
    Optional<Sample> start =
        (isFull && isBack)
            ? design.take(Stream.concat(starts.stream(), ends.points().stream()).toList())
            : Optional.empty();

    start.ifPresent(sample -> descend(Kind.DESCENT, sample, TrustRun.FIRST_RADIUS));
    return start.isPresent();
  }

  private void descend(Kind kind, Sample start, double radius) {
    active.add(
        kind == Kind.FINISH ? 0 : active.size(),
        new Active(kind, starts.size(), descent(starts.size(), start, radius)));
    starts.add(start.point());
  }

  private TrustRun descent(int number, Sample start, double radius) {
    return new TrustRun(
        samples,
        settings.seed().derive("descent", number),
        Math.min(
            settings.parallel(), Math.max(WIDEST, WIDTH_PER_COEFFICIENT * Models.coefficients(n))),
        start,
        radius);
  }

  /** L-SHADE and CMA-ES take turns, since each finds what the other misses. */
  private Run population(int number) {
    Seed seed = settings.seed().derive("population", number);
    long effort = (long) (POPULATION_EFFORT * n * StrictMath.pow(GROWTH, number));
    int size = (int) Math.max(20, Math.min(effort / 80, 30L * n));
    return new PopulationRun(
        number % 2 == 0 || n > MANY_DECISIONS || samples.box().integers().length > 0
            ? DifferentialEvolution.adaptive(settings.space(), seed, size, effort)
            : CmaEs.restarted(settings.space(), seed, 1 + number / 2, effort));
  }

  private boolean wantsPopulation() {
    boolean rugged =
        ends.count() >= FAIR_TRIAL
            && (ends.agreeing() * RARELY < ends.count() || samples.box().integers().length > 0);
    return settings.populations() && (populations > 0 || n > MANY_DECISIONS || rugged);
  }

  @Override
  public void learn(long ticket, Sample sample) {
    evaluations++;
    if (ends.isNews(sample.score(), best.score())) {
      foundAt = evaluations;
    }
    best = best.orBetter(sample);
    design.learn(ticket, sample);
    if (evaluations <= settings.parallel()) {
      offer(sample);
    }
    for (Active each : List.copyOf(active)) {
      each.run().learn(ticket, sample);
      if (each.run() instanceof TrustRun descent) {

        ends.reachedBy(descent.centre(), descent.best().score())
            .ifPresent(end -> retire(each, end));
      }
    }
    if (best.score().failed() && evaluations >= HOPELESS * (n + 8L)) {
      stop = Stop.FAILURES;
    }
  }

  /**
   * The first descents start before the design is back. A later point of it replaces the centre of
   * one close by, or else the worst.
   */
  private void offer(Sample sample) {
    List<TrustRun> descents =
        active.stream()
            .map(Active::run)
            .filter(TrustRun.class::isInstance)
            .map(TrustRun.class::cast)
            .toList();
    descents.stream()
        .filter(
            descent ->
                samples.distance(descent.centre().point(), sample.point()) < CLOSE * Math.sqrt(n))
        .findFirst()
        .or(() -> descents.stream().max(Comparator.comparing(descent -> descent.best().score())))
        .ifPresent(descent -> descent.adopt(sample));
  }

  private void retire(Active ended, Candidate answer) {
    active.remove(ended);
    Optional<Sample> found = samples.at(answer.point());
    if (ended.kind() == Kind.POPULATION && n <= MOST_DECISIONS && found.isPresent()) {
      descend(Kind.FINISH, found.get(), FINISHING_RADIUS);
      return;
    }
    if (answer.beats(ends.best())) {
      neighbours(answer.point()).forEach(design::add);
    }
    ends.add(
        answer,
        ended.kind() != Kind.DESCENT,
        ended.run() instanceof TrustRun descent && descent.isOnPlateau());

    stop = stop == Stop.NONE ? judged() : stop;
  }

  /** The points at which one integer differs by 1. */
  private Stream<double[]> neighbours(double[] point) {
    Box box = samples.box();
    return IntStream.of(box.integers())
        .boxed()
        .flatMap(
            i ->
                Stream.of(-1, 1)
                    .map(
                        move -> {
                          double[] other = point.clone();
                          other[i] = box.clamp(i, point[i] + move) + 0.0;
                          return other;
                        }))
        .filter(other -> samples.at(other).isEmpty());
  }

  private Stop judged() {
    // A point that no run ended at may be the best of all.
    if (!ends.best().score().agreesWith(best.score(), ends.tolerance(best.score()))
        && active.isEmpty()
        && starts.stream().noneMatch(start -> Arrays.equals(start, best.point()))
        && n <= MOST_DECISIONS) {
      descend(Kind.FINISH, best, FINISHING_RADIUS);
      return Stop.NONE;
    }
    int required = settings.agreement();
    boolean thorough =
        required < 3
            || (evaluations >= PATIENCE * foundAt
                && ends.count() >= FEWEST + FOR_EACH_RIVAL * Math.min(3, ends.rivals()))
            || ends.agreeing() >= AMPLE;
    boolean needsPopulations =
        wantsPopulation() || (settings.populations() && samples.box().integers().length > 0);
    if (isConfirmed()
        && (needsPopulations
            ? ends.agreeingPopulations() >= Math.min(2, required)
            : thorough
                && (required < 3 || ends.rivals() < 2 || ends.novelty() <= MOST_NOVELTY)
                && ends.agreeing() >= required + Math.min(required - 1, ends.rivals() / 2))) {
      return Stop.AGREEMENT;
    }
    boolean spent =
        wantsPopulation()
            ? (populations == MOST_POPULATIONS && active.isEmpty())
            : ends.count() >= Math.max(MOST_DESCENTS, 2 * required);
    return spent ? Stop.RESTARTS : Stop.NONE;
  }

  /** Whether enough runs have ended at the best value that any point has. */
  boolean isConfirmed() {
    return ends.agreeing() >= settings.agreement()
        && ends.best().score().agreesWith(best.score(), ends.tolerance(best.score()));
  }

  Ends ends() {
    return ends;
  }

  Stop stop() {
    return stop;
  }

  Sample bestSample() {
    return best;
  }

  @Override
  public boolean hasEnded() {
    return stop != Stop.NONE;
  }

  @Override
  public Candidate best() {
    return best.candidate();
  }

  @Override
  public void persist(Archive archive) {
    design.persist(archive);
    ends.persist(archive);
    active =
        archive.keep(
            active,
            new Active(Kind.DESCENT, 0, this),
            each -> {
              Kind kind = archive.keep(each.kind());
              int number = archive.keep(each.number());
              return new Active(
                  kind,
                  number,
                  archive.keep(
                      each.run(),
                      () ->
                          kind == Kind.POPULATION
                              ? population(number)
                              : descent(number, Sample.NONE, 0)));
            });
    starts = archive.keep(starts, new double[0], archive::keep);
    populations = archive.keep(populations);
    best = best.keep(archive);
    evaluations = archive.keep(evaluations);
    foundAt = archive.keep(foundAt);
    stop = archive.keep(stop);
  }
}
