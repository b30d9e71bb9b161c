package dev.turnpike.solver.direct;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Score;
import dev.turnpike.solver.search.Archive;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A rectangle, sampled at its centre.
 *
 * @param centre as shares of the box; for an integer, the least whole number of its range
 * @param highest for each of the box's integers, the greatest whole number of its range
 * @param cuts how often each side has been cut in three
 * @param size half the diagonal, over the sides that can still be cut
 */
record Cell(double[] centre, double[] highest, int[] cuts, double size, Score score) {
  /** A third of a side that has been cut this often is lost in rounding. */
  private static final int MOST_CUTS = 32;

  private static final double[] SIDES =
      DoubleStream.iterate(1, side -> side / 3).limit(MOST_CUTS + 2).toArray();

  static Cell whole(Box box) {
    double[] centre =
        IntStream.range(0, box.dimension())
            .mapToDouble(i -> box.isInteger(i) ? box.lower()[i] : 0.5)
            .toArray();
    return of(
        box,
        centre,
        IntStream.of(box.integers()).mapToDouble(i -> box.upper()[i]).toArray(),
        new int[centre.length],
        Score.WORST);
  }

  /** Sides are summed in the order of their lengths, so that equal sizes have equal bits. */
  private static Cell of(Box box, double[] centre, double[] highest, int[] cuts, Score score) {
    Cell cell = new Cell(centre, highest, cuts, 0, score);
    int[] counts = new int[MOST_CUTS];
    cell.open(box).forEach(i -> counts[cuts[i]]++);
    double squares = 0;
    for (int k = 0; k < MOST_CUTS; k++) {
      squares += counts[k] * SIDES[k] * SIDES[k];
    }
    return new Cell(centre, highest, cuts, Math.sqrt(squares) / 2, score);
  }

  Cell scored(Score found) {
    return new Cell(centre, highest, cuts, size, found);
  }

  double[] point(Box box) {
    double[] point = new double[centre.length];
    Arrays.setAll(point, i -> box.clamp(i, box.lower()[i] + centre[i] * box.width(i)));
    IntStream.range(0, highest.length)
        .forEach(
            k ->
                point[box.integers()[k]] =
                    Math.floor((centre[box.integers()[k]] + highest[k]) / 2));
    return point;
  }

  private IntStream open(Box box) {
    return IntStream.range(0, cuts.length)
        .filter(
            i ->
                cuts[i] < MOST_CUTS
                    && (!box.isInteger(i)
                        || centre[i] < highest[Arrays.binarySearch(box.integers(), i)]));
  }

  int[] longestSides(Box box) {
    int fewest = open(box).map(i -> cuts[i]).min().orElse(0);
    return open(box).filter(i -> cuts[i] == fewest).toArray();
  }

  /** The distance from its centre to those of its outer thirds along a side. */
  double third(int side) {
    return SIDES[cuts[side] + 1];
  }

  /**
   * The middle third along a side, which keeps the score, and then the outer ones. An integer may
   * have only one of those.
   */
  List<Cell> trisected(Box box, int side) {
    int[] more = cuts.clone();
    more[side]++;
    if (!box.isInteger(side)) {
      return DoubleStream.of(0, -third(side), third(side))
          .mapToObj(
              shift -> of(box, with(centre, side, centre[side] + shift), highest, more, score))
          .toList();
    }
    int k = Arrays.binarySearch(box.integers(), side);
    double low = centre[side];
    double high = highest[k];
    double outer = Math.floor((high - low + 1) / 3);
    List<double[]> ranges =
        outer == 0
            ? List.of(new double[] {low, low}, new double[] {high, high})
            : List.of(
                new double[] {low + outer, high - outer},
                new double[] {low, low + outer - 1},
                new double[] {high - outer + 1, high});
    return ranges.stream()
        .map(
            range -> of(box, with(centre, side, range[0]), with(highest, k, range[1]), more, score))
        .toList();
  }

  private static double[] with(double[] values, int index, double value) {
    double[] changed = values.clone();
    changed[index] = value;
    return changed;
  }

  Cell keep(Archive archive) {
    return new Cell(
        archive.keep(centre),
        archive.keep(highest),
        archive.keep(cuts),
        archive.keep(size),
        archive.keep(score));
  }
}
