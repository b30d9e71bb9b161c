package dev.turnpike.solver.sampling;

import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.text.Option;
import dev.turnpike.solver.gradient.QuasiNewton;
import dev.turnpike.solver.local.Descent;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Optima;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.polish.Polished;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import java.util.List;
import java.util.stream.IntStream;

/** The method {@code multistart}: a quasi-Newton descent from each of many random points. */
public final class Multistart extends Polished {
  private static final Option STARTS = new Option("starts", "100", "random points to descend from");
  private static final Option POLISH = option(false);
  public static final Method METHOD =
      new Method(
          "multistart",
          "Quasi-Newton descents from random points, with a table of the distinct optima.",
          List.of(STARTS, POLISH),
          Method.DERIVATIVE_FREE,
          Multistart::new);

  /** The descents in one round: few enough that a small budget still finishes some. */
  private static final int SIDE_BY_SIDE = 10;

  /** Where the model is undefined at a start, another is drawn, up to this many for each start. */
  private static final int DRAWS = 20;

  private final int starts;
  private final int width;
  private final Optima optima;
  private int drawn;
  private int descended;

  private Multistart(Setup setup) {
    super(setup, POLISH);
    starts = setup.options().whole(STARTS, 1, 100_000);
    width = Math.max(SIDE_BY_SIDE, setup.islands());
    optima = new Optima(setup.space().box());
  }

  @Override
  protected Search own(int number) {
    Box box = setup.space().box();
    return QuasiNewton.descent(
        setup.space(),
        number == 0 && box.guessed()
            ? box.guess()
            : setup.seed().stream("start", number).point(box));
  }

  @Override
  protected IntStream next(List<Strand> last) {
    for (Strand strand : last) {
      optima.add(strand.search().best());
      descended += strand.search().best().score().failed() ? 0 : 1;
    }
    int first = drawn;
    drawn += Math.min(width, Math.min(starts - descended, DRAWS * starts - drawn));
    return IntStream.range(first, drawn);
  }

  @Override
  protected Stop reason(Stop ofBest) {
    return Stop.RESTARTS;
  }

  @Override
  protected List<Finding> findings(Conclusion.Terms terms) {
    return List.of(optima.finding(terms));
  }

  @Override
  public long memory() {
    return width * Descent.memory(setup.space());
  }

  @Override
  public void persist(Archive archive) {
    super.persist(archive);
    optima.persist(archive);
    drawn = archive.keep(drawn);
    descended = archive.keep(descended);
  }
}
