package dev.turnpike.solver.mcs;

import dev.turnpike.model.InputException;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import dev.turnpike.solver.mcs.Costs.Valued;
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
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The method {@code mcs}: multilevel coordinate search, of Huyer and Neumaier (1999). */
public final class Mcs extends Scripted {
  private static final Option LEVELS =
      new Option("levels", "5n + 10", "the level at which a cell is split no more");
  private static final Option SWEEPS =
      new Option("sweeps", "50 + 10n", "sweeps without a gain after which it has stalled");
  private static final Option LOCAL_STEPS =
      new Option("local_steps", "50", "the most steps of a local search; 0 for none");
  private static final Option POLISH = Polished.option(false);
  public static final Method METHOD =
      new Method(
          "mcs",
          "Multilevel coordinate search, with no randomness. For a few decisions.",
          List.of(LEVELS, SWEEPS, LOCAL_STEPS, POLISH),
          Method.DERIVATIVE_FREE,
          Mcs::plan);

  private static final int MOST_COORDINATES = 500;
  private static final int MOST_CELLS = 300_000;

  /** The penalty on a violation, in spreads of the cost for each spread of the violation. */
  private static final double PENALTY = 1e3;

  /** A sweep is idle if it gains less than this share of the gain since the initialization. */
  private static final double LEAST_GAIN = 1e-12;

  private record Settings(int levels, int sweeps, int localSteps) {}

  private final Box box;
  private final Settings settings;
  private final Tree tree;
  private final Basket basket = new Basket();
  private Optional<LocalSearch> local = Optional.empty();
  private double penalty;

  /**
   * From the initialization: the cell of the best point, and for each coordinate the change that
   * its list offered and the range of its parabola.
   */
  private int leading;

  private double[] listGains;
  private double[] ranges;
  private double reference;
  private double lowest = Double.POSITIVE_INFINITY;
  private double lowestBeforeSweep = Double.POSITIVE_INFINITY;
  private int level = 1;
  private int idleSweeps;

  private Mcs(Setup setup, Settings settings) {
    super(setup.space(), setup.evaluationCap());
    this.settings = settings;
    box = space.box();
    tree = new Tree(box, settings.levels());
    listGains = new double[box.dimension()];
    ranges = new double[box.dimension()];
  }

  private static Plan plan(Setup setup) {
    setup.requireOneIsland("mcs");
    int n = setup.dimension();
    if (n > MOST_COORDINATES) {
      throw new InputException(
          "method",
          "mcs builds full quadratic models, which is too slow for "
              + Numbers.count(n)
              + " decisions",
          "Use auto or de beyond " + MOST_COORDINATES + ".");
    }
    Options options = setup.options();
    Settings settings =
        new Settings(
            options.whole(LEVELS, 2 * n + 3, 100_000, 5 * n + 10),
            options.whole(SWEEPS, 1, 1_000_000, 50 + 10 * n),
            options.whole(LOCAL_STEPS, 0, 100_000));
    return new IndependentSearches(
        setup, POLISH, 200L * MOST_CELLS, seed -> new Mcs(setup, settings));
  }

  @Override
  protected Stop step(Oracle oracle) {
    Costs costs = new Costs(oracle, box, penalty);
    if (steps() == 0) {
      plant(oracle);
    } else if (steps() <= box.dimension()) {
      initialize(costs, (int) steps() - 1);
    } else if (local.isPresent()) {
      if (local.get().step(costs)) {
        basket.add(local.get().best());
        lowest = Math.min(lowest, local.get().best().value());
        local = Optional.empty();
      }
    } else if (level < settings.levels()) {
      tree.lowest(level).ifPresent(view -> treat(costs, view));
      level++;
    } else {
      return endSweep(costs);
    }
    return Stop.NONE;
  }

  /** Where there may be constraints, the ends of the diagonal show how to weigh them. */
  private void plant(Oracle oracle) {
    Costs unweighed = new Costs(oracle, box, 0);
    double[] middle =
        IntStream.range(0, box.dimension())
            .mapToDouble(i -> box.lower()[i] + box.width(i) / 2)
            .toArray();
    boolean constrained =
        !space.differentiable() || space.rows() > space.events() * space.periods();
    List<Candidate> scored =
        oracle.score(
            (constrained ? Stream.of(middle, box.lower(), box.upper()) : Stream.of(middle))
                .map(unweighed::inBox)
                .toList());
    DoubleSummaryStatistics cost =
        scored.stream()
            .mapToDouble(each -> each.score().cost())
            .filter(Double::isFinite)
            .summaryStatistics();
    double violation =
        scored.stream()
            .filter(each -> !each.score().failed())
            .mapToDouble(each -> each.score().violation())
            .max()
            .orElse(0);
    penalty =
        PENALTY
            * (cost.getMax() > cost.getMin() ? cost.getMax() - cost.getMin() : 1)
            / (violation > 0 ? violation : 1);
    leading = tree.plant(new Costs(oracle, box, penalty).value(scored.get(0).score()));
  }

  private void initialize(Costs costs, int i) {
    Tree.View view = tree.view(leading);
    List<Valued> list = list(costs, view, i);
    List<Integer> children = tree.splitByList(view, i, list);
    Valued base = view.base();
    Parabola fit =
        Parabola.through(
            base.point()[i],
            box.lower()[i],
            list.get(0).value() - base.value(),
            box.upper()[i],
            list.get(2).value() - base.value());
    double minimizer = fit.lowest(box.lower()[i], box.upper()[i]);
    Valued best = list.stream().reduce(base, Valued::orLower);
    leading =
        children.get(
            best.equals(base)
                ? (minimizer < base.point()[i] ? 1 : 2)
                : best.equals(list.get(0)) ? 0 : 3);
    listGains[i] = Double.isFinite(base.value()) ? best.value() - base.value() : 0;
    ranges[i] =
        fit.rise(fit.negated().lowest(box.lower()[i], box.upper()[i])) - fit.rise(minimizer);
    reference = best.value();
    lowest = best.value();
  }

  private List<Valued> list(Costs costs, Tree.View view, int i) {
    List<Valued> ends =
        costs.of(List.of(view.base().with(i, box.lower()[i]), view.base().with(i, box.upper()[i])));
    return List.of(ends.get(0), view.base(), ends.get(1));
  }

  /** Splits a cell by rank or by expected gain, or else raises its level. */
  private void treat(Costs costs, Tree.View view) {
    int[] splits = view.splits();
    int neglected =
        IntStream.range(0, splits.length)
            .reduce(
                (a, b) ->
                    splits[b] < splits[a] || (splits[b] == splits[a] && ranges[b] > ranges[a])
                        ? b
                        : a)
            .orElseThrow();
    if (view.level() > 2 * splits.length * (splits[neglected] + 1)) {
      split(costs, view, neglected, side -> side.base() + 2 * (side.reach() - side.base()) / 3);
      return;
    }
    int promising =
        view.hopeful()
            ? IntStream.range(0, splits.length)
                .reduce((a, b) -> gain(view, b) < gain(view, a) ? b : a)
                .orElseThrow()
            : 0;
    if (view.hopeful() && view.base().value() + gain(view, promising) < lowest) {
      split(costs, view, promising, Mcs::mostPromising);
    } else {
      tree.move(view, view.level() + 1);
    }
  }

  private double gain(Tree.View view, int i) {
    Tree.Side side = view.sides()[i];
    return side == null ? listGains[i] : side.parabola().rise(mostPromising(side));
  }

  private static double mostPromising(Tree.Side side) {
    return side.parabola().lowest(side.base() + (side.reach() - side.base()) / 10, side.reach());
  }

  private void split(Costs costs, Tree.View view, int i, ToDoubleFunction<Tree.Side> place) {
    Tree.Side side = view.sides()[i];
    List<Valued> found =
        side == null
            ? list(costs, view, i)
            : List.of(costs.of(view.base().with(i, place.applyAsDouble(side))));
    if (side == null) {
      tree.splitByList(view, i, found);
    } else {
      tree.splitAt(view, i, found.get(0));
    }
    found.forEach(each -> lowest = Math.min(lowest, each.value()));
  }

  /**
   * Offers the cells that reached the last level to the basket, best first, and then starts the
   * next sweep.
   */
  private Stop endSweep(Costs costs) {
    Optional<Tree.View> finished = tree.lowest(settings.levels());
    if (finished.isPresent()) {
      Tree.View view = finished.get();
      if (settings.localSteps() > 0
          && Double.isFinite(view.base().value())
          && !basket.hasUsed(view.base())) {
        local = basket.survivor(view.base(), costs).map(start -> localSearch(start, scales(view)));
        basket.use(view.base());
      }
      tree.move(view, 0);
      return Stop.NONE;
    }
    idleSweeps =
        lowestBeforeSweep - lowest > LEAST_GAIN * Math.min(Double.MAX_VALUE, reference - lowest)
                && lowest < lowestBeforeSweep
            ? 0
            : idleSweeps + 1;
    lowestBeforeSweep = lowest;
    level = 1;
    boolean hopeful = Double.isInfinite(lowest) && idleSweeps < 10 * settings.sweeps();
    return idleSweeps >= settings.sweeps() && !hopeful
        ? Stop.STALLED
        : tree.size() >= MOST_CELLS ? Stop.ITERATIONS : Stop.NONE;
  }

  private double[] scales(Tree.View view) {
    return IntStream.range(0, box.dimension())
        .mapToDouble(
            i ->
                Math.min(
                    box.width(i) / 4,
                    0.1 * (1 + Math.abs(view.base().point()[i] - box.clamp(i, 0)))))
        .toArray();
  }

  private LocalSearch localSearch(Valued start, double[] scales) {
    return new LocalSearch(
        box,
        start,
        scales,
        Double.isFinite(reference) ? reference : start.value(),
        settings.localSteps());
  }

  @Override
  protected void keep(Archive archive) {
    tree.persist(archive);
    basket.persist(archive);
    local = archive.keep(local, () -> localSearch(Costs.NONE, new double[0]));
    penalty = archive.keep(penalty);
    leading = archive.keep(leading);
    listGains = archive.keep(listGains);
    ranges = archive.keep(ranges);
    reference = archive.keep(reference);
    lowest = archive.keep(lowest);
    lowestBeforeSweep = archive.keep(lowestBeforeSweep);
    level = archive.keep(level);
    idleSweeps = archive.keep(idleSweeps);
  }
}
