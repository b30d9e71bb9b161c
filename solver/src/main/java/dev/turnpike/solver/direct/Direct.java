package dev.turnpike.solver.direct;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.polish.IndependentSearches;
import dev.turnpike.solver.polish.Polished;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Oracle;
import dev.turnpike.solver.search.Scripted;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The method {@code direct}: that of Jones, Perttunen and Stuckman (1993), or Jones's revision
 * (2001) for constraints and integers.
 */
public final class Direct extends Scripted {
  private static final Option VARIANT =
      new Option(
          "variant",
          "2001 with constraints, integers or over 20 decisions, else 1993",
          "1993 cuts all longest sides of a cell, and 2001 one");
  private static final Option EPSILON =
      new Option(
          "epsilon", "1e-4", "least gain that a cell must promise, as a share of the best value");
  private static final Option PATIENCE =
      new Option("patience", "5000n", "evaluations without a gain after which it has stalled");
  private static final Option POLISH = Polished.option(true);
  public static final Method METHOD =
      new Method(
          "direct",
          "Divides the box into rectangles, with no randomness. For a few decisions.",
          List.of(VARIANT, EPSILON, PATIENCE, POLISH),
          Method.DERIVATIVE_FREE,
          Direct::plan);

  private static final int MOST_NUMBERS = 1 << 21;

  /**
   * A gain counts against the patience if it is this share of all gains since the first division.
   */
  private static final double LEAST_GAIN = 1e-6;

  /** Beyond this many decisions, the default is the revision of 2001. */
  private static final int MOST_DECISIONS_1993 = 20;

  private final boolean revised;
  private final double epsilon;
  private final long patience;
  private List<Cell> cells = new ArrayList<>();
  private long[] timesCut;

  /** The sums of the slopes seen between neighbouring centres. */
  private double costSlopes;

  private double violationSlopes;
  private double firstCost = Double.NaN;
  private Score lastGain = Score.WORST;
  private long gainedAt;

  private Direct(Space space, boolean revised, double epsilon, long patience) {
    super(space, mostCells(space));
    this.revised = revised;
    this.epsilon = epsilon;
    this.patience = patience;
    timesCut = new long[space.box().dimension()];
  }

  private static long mostCells(Space space) {
    return MOST_NUMBERS / (space.box().dimension() + 8);
  }

  private static Plan plan(Setup setup) {
    setup.requireOneIsland("direct");
    Space space = setup.space();
    Options options = setup.options();
    boolean revised =
        options.has(VARIANT)
            ? options.choice(VARIANT, "1993", "2001").equals("2001")
            : space.rows() > space.events() * space.periods()
                || space.box().integers().length > 0
                || setup.dimension() > MOST_DECISIONS_1993;
    double epsilon = options.number(EPSILON, 0, 1);
    int patience = options.whole(PATIENCE, 1, Integer.MAX_VALUE, 5000 * setup.dimension());
    return new IndependentSearches(
            setup,
            POLISH,
            32L * MOST_NUMBERS,
            seed -> new Direct(space, revised, epsilon, patience))
        .warningAtCap(
            "direct keeps at most "
                + Numbers.count(mostCells(space))
                + " rectangles in "
                + setup.dimension()
                + " dimensions, and stopped there before it converged. A better value may exist: try auto or de, or fewer decisions.");
  }

  @Override
  protected Stop step(Oracle oracle) {
    Box box = space.box();
    if (steps() == 0) {
      Cell whole = Cell.whole(box);
      cells.add(whole.scored(oracle.score(whole.point(box)).score()));
      return Stop.NONE;
    }
    if (cells.isEmpty() || hasStalled()) {
      return cells.isEmpty() ? Stop.CONVERGED : Stop.STALLED;
    }
    int[] picked =
        Envelope.pick(
            needs(), !revised, record().score().feasible() ? Math.abs(record().score().cost()) : 0);
    long[] counts = timesCut.clone();
    List<int[]> sides = new ArrayList<>();
    List<double[]> points = new ArrayList<>();
    for (int k = 0;
        k < picked.length && points.size() * (box.dimension() + 8L) < MOST_NUMBERS / 4;
        k++) {
      Cell cell = cells.get(picked[k]);
      int[] longest = cell.longestSides(box);
      sides.add(
          revised
              ? IntStream.of(longest).reduce((a, b) -> counts[b] < counts[a] ? b : a).stream()
                  .toArray()
              : longest);
      for (int side : sides.get(k)) {
        counts[side]++;
        cell.trisected(box, side).stream().skip(1).forEach(outer -> points.add(outer.point(box)));
      }
    }
    Iterator<Candidate> scored = oracle.score(points).iterator();
    timesCut = counts;
    IntStream.range(0, sides.size()).forEach(k -> divide(picked[k], sides.get(k), scored));
    cells.removeIf(cell -> cell.size() == 0);
    return Stop.NONE;
  }

  /** Updates the test for stalling. It is idempotent, since a scripted step may be run again. */
  private boolean hasStalled() {
    Score best = record().score();
    firstCost = Double.isNaN(firstCost) && best.feasible() ? best.cost() : firstCost;
    double margin = best.feasible() ? LEAST_GAIN * (firstCost - best.cost()) : 0;
    if (new Score(best.cost() + margin, best.violation() * (1 + LEAST_GAIN)).beats(lastGain)) {
      lastGain = best;
      gainedAt = evaluations();
    }
    return evaluations() - gainedAt >= patience;
  }

  /**
   * A centre that failed counts as the worst of the others. Until one is feasible, only violations
   * count.
   */
  private List<Envelope.Need> needs() {
    Score best = record().score();
    double weight =
        best.feasible() && costSlopes > 0 ? costSlopes / Math.max(violationSlopes, 1e-30) : 1;
    double target = best.cost() - epsilon * Math.abs(best.cost());
    ToDoubleFunction<Score> excess = score -> score.feasible() ? 0 : weight * score.violation();
    ToDoubleFunction<Score> height =
        score ->
            excess.applyAsDouble(score)
                + (best.feasible() ? score.cost() - target : -best.violation());
    double worst =
        cells.stream()
            .map(Cell::score)
            .filter(score -> !score.failed())
            .mapToDouble(
                score -> Math.max(excess.applyAsDouble(score), height.applyAsDouble(score)))
            .max()
            .orElse(1);
    List<Envelope.Need> needs = new ArrayList<>(cells.size());
    for (Cell cell : cells) {
      Score score = cell.score();
      needs.add(
          new Envelope.Need(
              needs.size(),
              cell.size(),
              score.failed() || !best.feasible() ? 0 : excess.applyAsDouble(score),
              score.failed() ? worst : height.applyAsDouble(score)));
    }
    return needs;
  }

  /**
   * The side with the best new centre is cut first, which leaves that centre in the largest cell.
   */
  private void divide(int index, int[] sides, Iterator<Candidate> scored) {
    Cell middle = cells.get(index);
    Map<Integer, List<Score>> scores = new LinkedHashMap<>();
    for (int side : sides) {
      scores.put(
          side,
          Stream.generate(scored::next)
              .limit(middle.trisected(space.box(), side).size() - 1)
              .map(Candidate::score)
              .toList());
    }
    for (Map.Entry<Integer, List<Score>> cut :
        scores.entrySet().stream()
            .sorted(Comparator.comparing(each -> Collections.min(each.getValue())))
            .toList()) {
      List<Cell> thirds = middle.trisected(space.box(), cut.getKey());
      for (int k = 1; k < thirds.size(); k++) {
        Score score = cut.getValue().get(k - 1);
        cells.add(thirds.get(k).scored(score));
        if (!score.failed() && !middle.score().failed()) {
          costSlopes += Math.abs(score.cost() - middle.score().cost()) / middle.third(cut.getKey());
          violationSlopes +=
              Math.abs(score.violation() - middle.score().violation()) / middle.third(cut.getKey());
        }
      }
      middle = thirds.get(0);
    }
    cells.set(index, middle);
  }

  @Override
  protected void keep(Archive archive) {
    cells = archive.keep(cells, Cell.whole(space.box()), cell -> cell.keep(archive));
    timesCut = archive.keep(timesCut);
    costSlopes = archive.keep(costSlopes);
    violationSlopes = archive.keep(violationSlopes);
    firstCost = archive.keep(firstCost);
    lastGain = archive.keep(lastGain);
    gainedAt = archive.keep(gainedAt);
  }
}
