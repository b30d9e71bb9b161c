package dev.turnpike.solver.plan;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import java.util.List;
import java.util.Optional;

/** A whole plan as one search, which takes its strands one after another. */
public final class Sequential implements Search {
  private final Plan plan;
  private List<Strand> round;
  private Candidate earlier = Candidate.NONE;

  public Sequential(Plan plan) {
    this.plan = plan;
    round = next(List.of());
  }

  private List<Strand> next(List<Strand> last) {
    List<Strand> strands = plan.nextRound(last);
    strands.forEach(strand -> strand.allow(Long.MAX_VALUE / 2, Double.NEGATIVE_INFINITY));
    return strands;
  }

  private Optional<Strand> running() {
    return round.stream().filter(Strand::unfinished).findFirst();
  }

  /** Meaningful once the search has finished. */
  public Conclusion conclusion() {
    return plan.conclusion();
  }

  @Override
  public Batch<?> ask() {
    return running().orElseThrow().ask();
  }

  @Override
  public void tell(double[][] outcomes) {
    running().orElseThrow().tell(outcomes);
    while (!round.isEmpty() && running().isEmpty()) {
      earlier = best();
      round = next(round);
    }
  }

  @Override
  public Stop stop() {
    return round.isEmpty() ? conclusion().stop() : Stop.NONE;
  }

  @Override
  public boolean finished() {
    return round.isEmpty();
  }

  @Override
  public Candidate best() {
    return round.isEmpty()
        ? conclusion().answer()
        : round.stream().map(Strand::incumbent).reduce(earlier, Candidate::orBetter);
  }

  @Override
  public void persist(Archive archive) {
    plan.persist(archive);
    earlier = archive.keep(earlier);
    round = plan.keep(archive, round);
  }
}
