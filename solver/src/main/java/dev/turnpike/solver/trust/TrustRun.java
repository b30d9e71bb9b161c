package dev.turnpike.solver.trust;

import dev.turnpike.model.math.Vectors;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * One descent by a trust-region method without derivatives, in the manner of Powell's BOBYQA and of
 * COBYQA. Each step minimizes models of the cost and the constraints, and is judged by an exact
 * penalty. Integers stay as they start.
 *
 * <p>Where several points may be out at once, it tries several radii, and samples around each step
 * while that is still being evaluated. The next model is then ready when the step is.
 */
final class TrustRun implements Run {
  /** Radii are shares of the box. */
  static final double FIRST_RADIUS = 0.2;

  private static final double LARGEST_RADIUS = 1;

  /**
   * The least radius, as a share of each decision's size. Meeting a constraint can take a smaller
   * one.
   */
  private static final double RESOLUTION = 1e-7;

  private static final double INFEASIBLE_RESOLUTION = 1e-11;

  /** A gain below this share of the cost is not worth an evaluation. */
  private static final double NEGLIGIBLE = 1e-12;

  /** Shares of the predicted gain below which a step is poor, and above which it is good. */
  private static final double POOR = 0.1;

  private static final double GOOD = 0.7;

  /**
   * After a poor step the radius is this share of its length. One change takes it down by no more
   * than the second factor.
   */
  private static final double SHRINKAGE = 0.6;

  private static final double FASTEST_SHRINKAGE = 0.1;

  /** The same after a poor step from an earlier centre, or a failure beside this one. */
  private static final double GENTLE_SHRINKAGE = 0.8;

  /**
   * Slopes that are less certain than these are improved: before any step, and after a poor one.
   */
  private static final double UNKNOWN = 1e3;

  private static final double UNCERTAIN = 2;

  /** The multiples of the radius that steps take in turn, while others are out. */
  private static final double[] REACHES = {1, 2.5, 0.4};

  /** The distances at which points surround a step, in turn, as shares of its length. */
  private static final double[] SURROUNDINGS = {0.6, 0.33, 0.18};

  /** A step within this share of its length of one that is out adds nothing. */
  private static final double SAME_STEP = 0.1;

  private static final int FITS_PER_DECISION = 400;

  /**
   * A point that is out.
   *
   * @param merit that of the centre, when it was proposed
   * @param gain what the models predicted; NaN if it is only to improve them
   * @param reach the radius within which it was chosen
   */
  private record Trial(
      long ticket,
      double[] point,
      double[] from,
      double merit,
      double gain,
      double length,
      double reach) {
    static final Trial NONE = new Trial(0, new double[0], new double[0], 0, 0, 0, 0);

    boolean isStep() {
      return !Double.isNaN(gain);
    }

    Trial keep(Archive archive) {
      return new Trial(
          archive.keep(ticket),
          archive.keep(point),
          archive.keep(from),
          archive.keep(merit),
          archive.keep(gain),
          archive.keep(length),
          archive.keep(reach));
    }
  }

  private final Samples samples;
  private final Seed seed;
  private final int n;

  /** The most points that it has out at once. */
  private final int width;

  private Sample centre;
  private Sample best;
  private double radius;
  private Metric metric;
  private double bendingLength = 1;

  /** The penalty on each constraint's excess. */
  private double[] prices;

  private List<Trial> out = new ArrayList<>();
  private Trial lastStep = Trial.NONE;
  private int sinceStep;
  private int fits;
  private int steps;

  /** Whether the latest step was poor, and nothing has been done about it yet. */
  private boolean doubted;

  private boolean flat;
  private boolean ended;

  TrustRun(Samples samples, Seed seed, int width, Sample start, double radius) {
    this.samples = samples;
    this.seed = seed;
    this.width = width;
    this.radius = radius;
    n = samples.box().reals().length;
    centre = start;
    best = start;
    metric = Metric.round(n);
    prices = new double[start.rows().length];
    ended = n == 0 || start.score().failed();
  }

  @Override
  public Optional<double[]> propose(long ticket) {
    if (ended || out.size() >= width) {
      return Optional.empty();
    }
    RandomStream random = seed.stream("direction", ticket);
    double[] direction = DoubleStream.generate(random::normal).limit(n).toArray();
    boolean surrounds =
        out.stream().anyMatch(trial -> trial.isStep() && trial.ticket() == lastStep.ticket())
            && sinceStep < surrounding();
    Optional<Trial> trial =
        surrounds ? Optional.of(around(ticket, direction)) : modelled(ticket, direction);
    trial.ifPresent(out::add);
    sinceStep = trial.filter(Trial::isStep).isPresent() ? 0 : sinceStep + 1;
    return trial.map(Trial::point);
  }

  /** How many points go with each step. */
  private int surrounding() {
    return Math.min(Models.coefficients(n) / 2, Math.max(1, width / 2 - 1));
  }

  private Trial around(long ticket, double[] direction) {
    Sample unknown =
        new Sample(lastStep.point(), centre.score(), centre.rows(), centre.residuals());
    return probe(
        ticket,
        new Region(
            samples,
            unknown,
            metric,
            SURROUNDINGS[sinceStep % SURROUNDINGS.length] * lastStep.length()),
        direction);
  }

  private Trial probe(long ticket, Region region, double[] direction) {
    return new Trial(
        ticket,
        region.edge(direction),
        centre.point(),
        0,
        Double.NaN,
        region.radius(),
        region.radius());
  }

  /**
   * A step, or a point that improves the models. Where neither is called for, the radius shrinks,
   * and in the end the descent is over.
   */
  private Optional<Trial> modelled(long ticket, double[] direction) {
    while (radius >= leastRadius() && fits < FITS_PER_DECISION * (n + 1)) {
      double reach = out.stream().anyMatch(Trial::isStep) ? REACHES[steps % REACHES.length] : 1;
      Models models =
          new Models(
              new Region(samples, centre, metric, Math.min(LARGEST_RADIUS, radius * reach)),
              width,
              bendingLength,
              fits++ % 2 == 0,
              prices);
      bendingLength = models.bendingLength;
      Optional<Trial> trial =
          models.isUndefined() ? Optional.empty() : next(ticket, models, direction);
      if (trial.isPresent()) {
        return trial;
      }
      flat |= models.cost.variation() == 0 && radius > Math.sqrt(RESOLUTION);
      radius *= FASTEST_SHRINKAGE;
    }
    ended = true;
    return Optional.empty();
  }

  private Optional<Trial> next(long ticket, Models models, double[] direction) {
    double doubt = Vectors.norm(models.leastKnown(List.of(), direction));
    boolean trusted = doubt <= (doubted ? UNCERTAIN : UNKNOWN);
    doubted = false;
    Optional<Trial> step = trusted ? step(ticket, models, direction) : Optional.empty();
    if (step.isPresent() || doubt <= UNCERTAIN) {
      return step;
    }
    double[] unknown = models.leastKnown(out.stream().map(Trial::point).toList(), direction);
    double[] along = Vectors.norm(unknown) > UNCERTAIN ? unknown : direction;
    double[] downhill =
        Vectors.scaled(Vectors.dot(along, models.cost.gradient()) > 0 ? -1 : 1, along);
    return Optional.of(probe(ticket, models.region, downhill))
        .filter(trial -> samples.at(trial.point()).isEmpty());
  }

  private double leastRadius() {
    Box box = samples.box();
    return (centre.score().feasible() ? RESOLUTION : INFEASIBLE_RESOLUTION)
        * IntStream.of(box.reals())
            .mapToDouble(i -> Math.min(1, (1 + Math.abs(centre.point()[i])) / box.width(i)))
            .min()
            .orElse(1);
  }

  /** Empty if the models promise no gain. It brings the prices and the metric up to date. */
  private Optional<Trial> step(long ticket, Models models, double[] direction) {
    Step step = Step.of(models, prices);
    prices = step.prices();
    double worthwhile =
        centre.score().feasible() ? NEGLIGIBLE * Math.abs(centre.score().cost()) : 0;
    if (!(step.gain() > worthwhile && step.length() > FASTEST_SHRINKAGE * leastRadius())
        || samples.at(step.point()).isPresent()) {
      return Optional.empty();
    }
    if (samples.all().size() > 2 * n && !step.isConstrained()) {
      metric = metric.adapted(models.cost.hessian());
    }
    if (out.stream()
        .filter(Trial::isStep)
        .anyMatch(
            other ->
                Vectors.norm(
                        metric.inBall(samples.offset(other.point(), step.point()), step.length()))
                    <= SAME_STEP)) {
      return Optional.of(around(ticket, direction));
    }
    steps++;
    lastStep =
        new Trial(
            ticket,
            step.point(),
            centre.point(),
            merit(centre),
            step.gain(),
            step.length(),
            models.region.radius());
    return Optional.of(lastStep);
  }

  private double merit(Sample sample) {
    if (!sample.isLike(centre)) {
      return Double.POSITIVE_INFINITY;
    }
    double merit = sample.score().cost();
    for (int j = 0; j < prices.length; j++) {
      merit += prices[j] * Math.max(0, sample.rows()[j]);
    }
    return merit;
  }

  @Override
  public void learn(long ticket, Sample sample) {
    Optional<Trial> own = out.stream().filter(trial -> trial.ticket() == ticket).findFirst();
    if (own.isEmpty()) {
      return;
    }
    Trial trial = own.get();
    out.remove(trial);
    best = best.orBetter(sample);
    boolean isCurrent = Arrays.equals(trial.from(), centre.point());
    boolean priced = steps > 0 || prices.length == 0;
    double gain = merit(centre) - merit(sample);
    boolean gains =
        priced ? gain > 0 : sample.isLike(centre) && sample.score().beats(centre.score());

    if (trial.isStep()) {
      resize(
          trial,
          (isCurrent ? gain : trial.merit() - merit(sample)) / trial.gain(),
          gains,
          isCurrent);
    } else if (sample.score().failed() && isCurrent) {
      radius = GENTLE_SHRINKAGE * radius;
    }
    centre = gains ? sample : centre;
    flat &= !gains;
  }

  /** A step from an earlier centre says nothing of the present one, unless it gains on it. */
  private void resize(Trial step, double ratio, boolean gains, boolean isCurrent) {
    if (gains && ratio >= GOOD) {
      radius = Math.min(LARGEST_RADIUS, Math.max(step.reach() / 2, 2 * step.length()));
    } else if (gains && ratio >= POOR) {
      radius = Math.max(step.reach() / 2, step.length());
    } else if (gains || isCurrent || !(ratio >= POOR)) {
      radius =
          Math.min(
              radius,
              Math.max(
                  SHRINKAGE * step.length(),
                  ((gains || isCurrent) ? FASTEST_SHRINKAGE : GENTLE_SHRINKAGE) * radius));
      doubted = true;
    }
  }

  @Override
  public boolean hasEnded() {
    return ended;
  }

  @Override
  public Candidate best() {
    return best.candidate();
  }

  /** Moves to a point that it did not propose, if that is better than any that it has. */
  void adopt(Sample sample) {
    if (sample.isLike(centre) && sample.score().beats(best.score())) {
      centre = sample;
      best = sample;
      radius = FIRST_RADIUS;
      metric = Metric.round(n);
    }
  }

  Sample centre() {
    return centre;
  }

  /** Whether it ended where the cost does not change at all. */
  boolean isOnPlateau() {
    return flat;
  }

  @Override
  public void persist(Archive archive) {
    centre = centre.keep(archive);
    best = best.keep(archive);
    radius = archive.keep(radius);
    metric = metric.keep(archive);
    bendingLength = archive.keep(bendingLength);
    prices = archive.keep(prices);
    out = archive.keep(out, Trial.NONE, trial -> trial.keep(archive));
    lastStep = lastStep.keep(archive);
    sinceStep = archive.keep(sinceStep);
    fits = archive.keep(fits);
    steps = archive.keep(steps);
    doubted = archive.keep(doubted);
    flat = archive.keep(flat);
    ended = archive.keep(ended);
  }
}
