package dev.turnpike.solver.run;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Response;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import dev.turnpike.solver.trust.Sample;
import java.util.List;
import java.util.stream.Stream;

/**
 * The plan of a method that assumes no noise, with one point of the program evaluated twice beside
 * its first round. It warns if the two differ.
 */
final class NoiseCheck implements Plan {
  /** A smaller budget is left to the method. */
  static final int LEAST_BUDGET = 20;

  private static final double BESIDE = 0.01;
  private static final int NUMBER = Integer.MAX_VALUE;

  private static final String WARNING =
      "The program is noisy: one point gave different values with two seeds. This method takes each value as exact, so its objective is a lucky draw. Use auto, or add --option common_seed=true.";

  private final Plan plan;
  private final double[] point;
  private boolean started;
  private boolean noisy;

  /** The point is beside the guess, which the method itself may try. */
  NoiseCheck(Plan plan, Setup setup) {
    this.plan = plan;
    point = setup.seed().stream("noise", 0).pointNearGuess(setup.space().box(), BESIDE);
  }

  private final class Twice implements Search {
    private double[][] outcomes = {};

    @Override
    public Batch<?> ask() {
      return Batch.Scores.of(point);
    }

    @Override
    public void tell(double[][] told) {
      outcomes = outcomes.length == 0 ? told : new double[][] {outcomes[0], told[0]};
    }

    /** A point that failed may have cost a worker, so it is not tried again. */
    @Override
    public Stop stop() {
      return outcomes.length == 2
              || (outcomes.length == 1 && ScoresOutcome.scoreIn(outcomes[0]).failed())
          ? Stop.FIXED
          : Stop.NONE;
    }

    @Override
    public Candidate best() {
      return Candidate.NONE;
    }

    boolean differs() {
      return outcomes.length == 2
          && Sample.of(point, Response.unpack(outcomes[0]))
              .differsFrom(Sample.of(point, Response.unpack(outcomes[1])));
    }

    @Override
    public void persist(Archive archive) {
      outcomes = archive.keep(outcomes);
    }
  }

  private static List<Strand> own(List<Strand> round) {
    return round.stream().filter(strand -> strand.number() != NUMBER).toList();
  }

  private boolean isNoisy(List<Strand> round) {
    return noisy
        || round.stream()
            .anyMatch(strand -> strand.search() instanceof Twice twice && twice.differs());
  }

  @Override
  public Search search(int number) {
    return number == NUMBER ? new Twice() : plan.search(number);
  }

  @Override
  public Strand start(int number) {
    return number == NUMBER ? Plan.super.start(number) : plan.start(number);
  }

  @Override
  public List<Strand> nextRound(List<Strand> last) {
    noisy = isNoisy(last);
    List<Strand> next = plan.nextRound(own(last));
    Stream<Strand> check = started ? Stream.empty() : Stream.of(start(NUMBER));
    started = true;
    return Stream.concat(check, next.stream()).toList();
  }

  @Override
  public Conclusion conclusion() {
    return noisy ? plan.conclusion().withWarning(WARNING) : plan.conclusion();
  }

  @Override
  public Conclusion.Details interim(List<Strand> round) {
    Conclusion.Details details = plan.interim(own(round));
    return isNoisy(round) ? details.withWarnings(List.of(WARNING)) : details;
  }

  @Override
  public boolean seeksEvidence() {
    return plan.seeksEvidence();
  }

  @Override
  public long memory() {
    return plan.memory();
  }

  @Override
  public void persist(Archive archive) {
    plan.persist(archive);
    started = archive.keep(started);
    noisy = archive.keep(noisy);
  }
}
