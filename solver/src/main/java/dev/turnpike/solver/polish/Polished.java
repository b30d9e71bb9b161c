package dev.turnpike.solver.polish;

import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.text.Option;
import dev.turnpike.solver.findings.Polish;
import dev.turnpike.solver.local.Finish;
import dev.turnpike.solver.local.Goal;
import dev.turnpike.solver.local.Precision;
import dev.turnpike.solver.local.Walk;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A plan that ends with a {@link Finish} of its best point, after a local descent if the option
 * {@code polish} is set.
 */
public abstract class Polished implements Plan {
  private static final int WALK = -1;
  private static final int FINISH = -2;

  protected final Setup setup;
  private final boolean polishes;
  private Candidate unpolished = Candidate.NONE;
  private Candidate answer = Candidate.NONE;
  private Stop stop = Stop.NONE;

  /** Of the polish, if that met the first-order conditions. */
  private Precision precision = Precision.NONE;

  protected Polished(Setup setup, Option polish) {

    this.setup = setup;
    polishes = setup.options().flag(polish) && setup.space().differentiable();
  }

  public static Option option(boolean byDefault) {
    return new Option(
        "polish",
        Boolean.toString(byDefault),
        "whether to end with the method local, from the best point");
  }

  /** As {@link #search}, for the method's own numbers, from 0. */
  protected abstract Search own(int number);

  /** The numbers of the method's next searches, given its last ones; none when it is done. */
  protected abstract IntStream next(List<Strand> last);

  /** Why the method ended, given why its best search did. */
  protected Stop reason(Stop ofBest) {
    return ofBest;
  }

  protected List<Finding> findings(Conclusion.Terms terms) {
    return List.of();
  }

  protected List<String> warnings(Stop ofBest) {
    return List.of();
  }

  /** The best of the rounds that have ended. */
  protected final Candidate leader() {
    return unpolished;
  }

  @Override
  public final Search search(int number) {
    return number == WALK
        ? new Walk(setup.space(), answer.point(), Goal.NEARBY)
        : number == FINISH ? new Finish(setup.space(), answer.point()) : own(number);
  }

  @Override
  public final List<Strand> nextRound(List<Strand> last) {
    if (!last.isEmpty() && last.get(0).number() < 0) {
      boolean finished = last.get(0).number() == FINISH;
      if (last.get(0).search() instanceof Walk walk
          && walk.isOptimal()
          && walk.best().beats(answer)) {
        precision = walk.precision();
      }
      answer =
          finished ? last.get(0).search().best() : answer.orBetter(last.get(0).search().best());
      return finished ? List.of() : List.of(start(FINISH));
    }
    for (Strand strand : last) {
      if (stop == Stop.NONE || strand.search().best().beats(unpolished)) {
        unpolished = strand.search().best();
        stop = strand.search().stop();
      }
    }
    answer = unpolished;
    List<Strand> next = next(last).mapToObj(this::start).toList();
    return !next.isEmpty() || answer.score().failed()
        ? next
        : List.of(start(polishes ? WALK : FINISH));
  }

  @Override
  public final Conclusion conclusion() {
    return answer.score().failed()
        ? Conclusion.of(Stop.FAILURES, answer)
        : new Conclusion(
                reason(stop),
                answer,
                warnings(stop),
                terms -> {
                  List<Finding> all = new ArrayList<>(findings(terms));
                  if (polishes) {
                    all.add(new Polish(terms.describe(unpolished).objective().orElse(Double.NaN)));
                  }
                  return all;
                },
                "")
            .stationary(precision.stationarity());
  }

  @Override
  public final Conclusion.Details interim(List<Strand> round) {
    return this::findings;
  }

  @Override
  public void persist(Archive archive) {
    unpolished = archive.keep(unpolished);
    answer = archive.keep(answer);
    stop = archive.keep(stop);
    precision = precision.keep(archive);
  }
}
