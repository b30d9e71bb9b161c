package dev.turnpike.solver.trust;

import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The points from which descents start: the guess, and then others that spread over the box. */
final class Design implements Persistent {
  /** Each new point is the one of so many random ones that is furthest from those before. */
  private static final int CANDIDATES = 3;

  /** A start is close to a point within this share of the box in each coordinate, on average. */
  private static final double APART = 0.2;

  private final Samples samples;
  private final Seed seed;
  private List<double[]> issued = new ArrayList<>();
  private List<Long> out = new ArrayList<>();

  /** Those that were evaluated, and have not yet served as starts. */
  private List<Sample> unused = new ArrayList<>();

  /** Points to evaluate, and to start from, before any others. */
  private List<double[]> wanted = new ArrayList<>();

  Design(Samples samples, Seed seed) {
    this.samples = samples;
    this.seed = seed;
  }

  int size() {
    return issued.size();
  }

  void add(double[] point) {
    wanted.add(point);
  }

  boolean hasWanted() {
    return !wanted.isEmpty();
  }

  double[] propose(long ticket) {
    RandomStream random = seed.stream("design", issued.size());
    double[] point =
        !wanted.isEmpty()
            ? wanted.remove(0)
            : Stream.generate(() -> random.point(samples.box()))
                .limit(CANDIDATES)
                .max(Comparator.comparingDouble(each -> clearance(each, issued)))
                .orElseThrow();
    issued.add(point);
    out.add(ticket);
    return point;
  }

  private double clearance(double[] point, List<double[]> others) {
    return others.stream().mapToDouble(other -> samples.distance(point, other)).min().orElse(1);
  }

  void learn(long ticket, Sample sample) {
    if (out.remove(ticket) && !sample.score().failed()) {
      unused.add(sample);
    }
  }

  /** The best unused point that is not close to one of these, or else the furthest from them. */
  Optional<Sample> take(List<double[]> visited) {
    double apart = APART * Math.sqrt(samples.box().dimension());
    Optional<Sample> chosen =
        unused.stream()
            .min(
                Comparator.comparingDouble(
                        (Sample each) -> -Math.min(apart, clearance(each.point(), visited)))
                    .thenComparing(Sample::score));
    chosen.ifPresent(unused::remove);
    return chosen;
  }

  @Override
  public void persist(Archive archive) {
    issued = archive.keep(issued, new double[0], archive::keep);
    out = archive.keep(out, 0L, ticket -> archive.keep((long) ticket));
    unused = archive.keep(unused, Sample.NONE, each -> each.keep(archive));
    wanted = archive.keep(wanted, new double[0], archive::keep);
  }
}
