package dev.turnpike.solver.trust;

import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import java.util.Arrays;
import java.util.Optional;

/** A search that works in generations, with its points given out one at a time. */
final class PopulationRun implements Run {
  private final Search search;

  /**
   * The ticket of each point of this generation that has been given out, and the packed score of
   * each that is back.
   */
  private long[] tickets = {};

  private double[][] scores = {};
  private int known;

  PopulationRun(Search search) {
    this.search = search;
  }

  Search search() {
    return search;
  }

  @Override
  public Optional<double[]> propose(long ticket) {
    if (search.finished() || (tickets.length > 0 && tickets.length == scores.length)) {
      return Optional.empty();
    }
    double[][] points = search.ask().points();
    if (tickets.length == 0) {
      scores = new double[points.length][0];
    }
    tickets = Arrays.copyOf(tickets, tickets.length + 1);
    tickets[tickets.length - 1] = ticket;
    return Optional.of(points[tickets.length - 1]);
  }

  @Override
  public void learn(long ticket, Sample sample) {
    int place = Arrays.binarySearch(tickets, ticket);
    if (place >= 0) {
      scores[place] = new ScoresOutcome(sample.score(), new double[0]).pack();
      if (++known == scores.length) {
        search.tell(scores);
        tickets = new long[0];
        known = 0;
      }
    }
  }

  @Override
  public boolean hasEnded() {
    return search.finished();
  }

  @Override
  public Candidate best() {
    return search.best();
  }

  @Override
  public void persist(Archive archive) {
    search.persist(archive);
    tickets = archive.keep(tickets);
    scores = archive.keep(scores);
    known = archive.keep(known);
  }
}
