package dev.turnpike.solver.trust;

import dev.turnpike.model.problem.Box;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** The points that have been paid for, which all runs share. */
final class Samples implements Persistent {
  /** Beyond so many samples, or numbers in all, the older half is forgotten. */
  private static final int MOST_SAMPLES = 20_000;

  static final long MOST_NUMBERS = 1 << 20;

  private final Box box;
  private final int[] reals;
  private final Map<List<Double>, Sample> byPoint = new LinkedHashMap<>();
  private long numbers;

  Samples(Box box) {
    this.box = box;
    reals = box.reals();
  }

  private static List<Double> key(double[] point) {
    return DoubleStream.of(point).boxed().toList();
  }

  Box box() {
    return box;
  }

  void add(Sample sample) {
    if (numbers > MOST_NUMBERS || byPoint.size() >= MOST_SAMPLES) {
      replace(all().stream().skip(byPoint.size() / 2).toList());
    }
    if (byPoint.put(key(sample.point()), sample) == null) {
      numbers += sample.point().length + sample.rows().length + sample.residuals().length + 2;
    }
  }

  void replace(List<Sample> samples) {
    byPoint.clear();
    numbers = 0;
    samples.forEach(this::add);
  }

  Collection<Sample> all() {
    return byPoint.values();
  }

  Optional<Sample> at(double[] point) {
    return Optional.ofNullable(byPoint.get(key(point)));
  }

  /** The way from one point to another in the real coordinates, as shares of the box. */
  double[] offset(double[] from, double[] to) {
    double[] offset = new double[reals.length];
    for (int k = 0; k < reals.length; k++) {
      offset[k] = (to[reals[k]] - from[reals[k]]) / box.width(reals[k]);
    }
    return offset;
  }

  /** The point at such an offset, or the nearest within the bounds. */
  double[] moved(double[] from, double[] offset) {
    double[] point = from.clone();
    for (int k = 0; k < reals.length; k++) {
      point[reals[k]] = box.clamp(reals[k], from[reals[k]] + offset[k] * box.width(reals[k]));
    }
    return point;
  }

  boolean haveSameIntegers(double[] a, double[] b) {
    for (int i : box.integers()) {
      if (a[i] != b[i]) {
        return false;
      }
    }
    return true;
  }

  /** As a share of the box, in all coordinates. */
  double distance(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      double share = (a[i] - b[i]) / box.width(i);
      sum += share * share;
    }
    return Math.sqrt(sum);
  }

  @Override
  public void persist(Archive archive) {
    List<Sample> kept = archive.keep(List.copyOf(all()), Sample.NONE, each -> each.keep(archive));
    if (archive.loading()) {
      replace(kept);
    }
  }
}
