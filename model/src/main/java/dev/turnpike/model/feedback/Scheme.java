package dev.turnpike.model.feedback;

import dev.turnpike.model.continuous.ControlSystem;
import dev.turnpike.model.kernel.Lazy;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The semi-Lagrangian scheme on one grid: a control's worth at a node is its cost over one time
 * step, plus the discounted value where it leads. Values are costs; a minimum time T is held as 1 -
 * exp(-T).
 */
public final class Scheme {

  /** The share of the discretization error that iteration may add. */
  private static final double NEGLIGIBLE_SHARE = 1e-4;

  final ControlSystem system;
  final Lattice lattice;
  final double[][] controls;
  final double step;

  /** The value outside the box, or NaN if leaving it is forbidden. */
  final double boundary;

  private final List<Lazy<Tile>> tiles;

  Scheme(
      ControlSystem system,
      Lattice lattice,
      double[][] controls,
      double stepRatio,
      double boundary) {
    this.system = system;
    this.lattice = lattice;
    this.controls = controls;
    this.boundary = boundary;
    step = stepRatio * spacing();
    tiles =
        IntStream.iterate(0, first -> first < lattice.size, first -> first + Tile.NODES)
            .mapToObj(first -> new Lazy<>(() -> Tile.ofNodes(this, first)))
            .toList();
  }

  public int nodes() {
    return lattice.size;
  }

  /** The smallest spacing of any axis. */
  public double spacing() {
    return IntStream.range(0, lattice.axes.length)
        .mapToDouble(lattice::spacing)
        .min()
        .orElseThrow();
  }

  /** The nodes along all axes together: the sweeps in which the fastest state crosses the grid. */
  public int nodesAcross() {
    return Stream.of(lattice.axes).mapToInt(axis -> axis.length).sum();
  }

  int tileCount() {
    return tiles.size();
  }

  Tile tile(int number) {
    return tiles.get(number).get();
  }

  /** The values at this grid's nodes, from those on another in the same box. */
  public double[] interpolated(Scheme other, double[] values) {
    return IntStream.range(0, lattice.size)
        .mapToDouble(node -> other.valueAt(values, lattice.point(node)))
        .toArray();
  }

  public double valueAtStart(double[] values) {
    return valueAt(values, system.firstState());
  }

  private double valueAt(double[] values, double[] point) {
    double[] weights = new double[point.length];
    return lattice.interpolate(values, lattice.locate(point, weights, 0), weights, 0);
  }

  /** A value as a cost or as a time, which is infinite where the target is out of reach. */
  public double asCost(double value) {
    return system.minimizesTime() ? 0 - StrictMath.log1p(-Math.min(1, value)) : value;
  }

  /**
   * An error in a value that is far below the scheme's own, which is about one cell's share of
   * their range.
   */
  public double negligible(double[] values, double range) {
    double cells = Stream.of(lattice.axes).mapToInt(axis -> axis.length - 1).max().orElseThrow();
    return NEGLIGIBLE_SHARE / cells * (system.minimizesTime() ? 1 - valueAtStart(values) : range);
  }
}
