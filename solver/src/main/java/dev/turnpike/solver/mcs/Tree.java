package dev.turnpike.solver.mcs;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.problem.Box;
import dev.turnpike.solver.mcs.Costs.Valued;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The cells of MCS. Each holds only the coordinate along which it was cut from its parent. */
final class Tree implements Persistent {
  private static final double GOLDEN = 0.6180339887498949;

  /** A base nearer to 0 than this gives no scale. */
  private static final double NEAR_ZERO = 0.001;

  /** An end beyond this multiple of the base's size is drawn in. */
  private static final int FAR = 1000;

  /**
   * One side of a cell.
   *
   * @param base the coordinate of the point whose value is known
   * @param opposite that of the far end
   * @param near that of the latest other point along this coordinate, whose value is {@code
   *     nearRise} higher
   */
  record Side(
      double base, double opposite, double near, double nearRise, double far, double farRise) {
    Parabola parabola() {
      return Parabola.through(base, near, nearRise, far, farRise);
    }

    /** The far end, drawn in if the box is very wide. */
    double reach() {
      boolean small = Math.abs(base) < NEAR_ZERO;
      return Math.abs(opposite) > FAR * (small ? 1 : Math.abs(base))
          ? Math.copySign(small ? 1 : 10 * Math.abs(base), opposite)
          : opposite;
    }
  }

  /**
   * {@code level} is 0 once it is split, and {@code hopeful} holds until it has failed the test of
   * expected gain.
   */
  private record Cell(
      int parent, int coordinate, Side side, double value, int level, boolean hopeful) {}

  /** A cell with all its sides; those never split are null. */
  record View(
      int cell, Valued base, @Nullable Side[] sides, int[] splits, int level, boolean hopeful) {}

  private final Box box;
  private final int levels;
  private List<Cell> cells = new ArrayList<>();
  private final List<PriorityQueue<Integer>> unsplit = new ArrayList<>();

  Tree(Box box, int levels) {
    this.box = box;
    this.levels = levels;
    index();
  }

  private void index() {
    unsplit.clear();
    Comparator<Integer> order =
        Comparator.comparingDouble((Integer cell) -> cells.get(cell).value())
            .thenComparing(Comparator.naturalOrder());
    IntStream.rangeClosed(0, levels).forEach(level -> unsplit.add(new PriorityQueue<>(order)));
    IntStream.range(0, cells.size())
        .filter(cell -> cells.get(cell).level() > 0)
        .forEach(cell -> unsplit.get(cells.get(cell).level()).add(cell));
  }

  int size() {
    return cells.size();
  }

  /** The root, whose base is the middle of the box. */
  int plant(double value) {
    return add(-1, -1, new Side(0, 0, 0, 0, 0, 0), value, 1);
  }

  /** The unsplit cell of a level with the lowest value. */
  Optional<View> lowest(int level) {
    return Optional.ofNullable(unsplit.get(level).peek()).map(this::view);
  }

  View view(int cell) {
    int n = box.dimension();
    @Nullable Side[] sides = new Side[n];
    int[] splits = new int[n];
    double[] base =
        IntStream.range(0, n).mapToDouble(i -> box.lower()[i] + box.width(i) / 2).toArray();
    for (Cell each = cells.get(cell); each.parent() >= 0; each = cells.get(each.parent())) {
      if (splits[each.coordinate()]++ == 0) {
        sides[each.coordinate()] = each.side();
        base[each.coordinate()] = each.side().base();
      }
    }
    Cell own = cells.get(cell);
    return new View(cell, new Valued(base, own.value()), sides, splits, own.level(), own.hopeful());
  }

  /** Moves a cell to another level, where 0 takes it out. */
  void move(View view, int level) {
    Cell cell = cells.get(view.cell());
    unsplit.get(cell.level()).remove(view.cell());
    cells.set(
        view.cell(),
        new Cell(cell.parent(), cell.coordinate(), cell.side(), cell.value(), level, false));
    if (level > 0) {
      unsplit.get(level).add(view.cell());
    }
  }

  /**
   * Cuts a whole side at its ends and middle, and by golden cuts between them. Returns the four
   * children in order.
   */
  List<Integer> splitByList(View view, int i, List<Valued> list) {
    move(view, 0);
    List<Integer> children = new ArrayList<>();
    for (int[] pair : new int[][] {{0, 1, 2}, {1, 0, 2}, {1, 2, 0}, {2, 1, 0}}) {
      Valued own = list.get(pair[0]);
      Valued other = list.get(pair[1]);
      Valued third = list.get(pair[2]);
      children.add(
          goldenPart(
              view,
              i,
              own,
              other,
              own.value() < other.value() || (own.value() == other.value() && pair[0] == 1),
              third.point()[i],
              third.value()));
    }
    return children;
  }

  /** Cuts a side at a new point, and by a golden cut between that and the base. */
  void splitAt(View view, int i, Valued at) {
    move(view, 0);
    Side side = requireNonNull(view.sides()[i]);
    Valued base = view.base();
    double z = at.point()[i];
    double older = side.near() == z ? side.far() : side.near();
    double olderValue = base.value() + (side.near() == z ? side.farRise() : side.nearRise());
    goldenPart(view, i, base, at, base.value() <= at.value(), older, olderValue);
    goldenPart(view, i, at, base, base.value() > at.value(), older, olderValue);
    if (z != side.opposite()) {
      boolean large = Math.abs(side.opposite() - z) > (1 - GOLDEN) * Math.abs(z - side.base());
      add(
          view.cell(),
          i,
          new Side(
              z,
              side.opposite(),
              side.base(),
              base.value() - at.value(),
              older,
              olderValue - at.value()),
          at.value(),
          view.level() + (large ? 1 : 2));
    }
  }

  private int goldenPart(
      View view, int i, Valued own, Valued other, boolean larger, double third, double thirdValue) {
    double x = own.point()[i];
    double y = other.point()[i];
    return add(
        view.cell(),
        i,
        new Side(
            x,
            x + (larger ? GOLDEN : 1 - GOLDEN) * (y - x),
            y,
            other.value() - own.value(),
            third,
            thirdValue - own.value()),
        own.value(),
        view.level() + (larger ? 1 : 2));
  }

  private int add(int parent, int coordinate, Side side, double value, int level) {
    cells.add(new Cell(parent, coordinate, side, value, Math.min(level, levels), true));
    unsplit.get(Math.min(level, levels)).add(cells.size() - 1);
    return cells.size() - 1;
  }

  @Override
  public void persist(Archive archive) {
    cells =
        archive.keep(
            cells,
            new Cell(0, 0, new Side(0, 0, 0, 0, 0, 0), 0, 0, false),
            cell -> {
              Side side = cell.side();
              return new Cell(
                  archive.keep(cell.parent()),
                  archive.keep(cell.coordinate()),
                  new Side(
                      archive.keep(side.base()),
                      archive.keep(side.opposite()),
                      archive.keep(side.near()),
                      archive.keep(side.nearRise()),
                      archive.keep(side.far()),
                      archive.keep(side.farRise())),
                  archive.keep(cell.value()),
                  archive.keep(cell.level()),
                  archive.keep(cell.hopeful()));
            });
    if (archive.loading()) {
      index();
    }
  }
}
