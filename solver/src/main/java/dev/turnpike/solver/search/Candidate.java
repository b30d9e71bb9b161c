package dev.turnpike.solver.search;

import dev.turnpike.model.problem.Score;
import java.util.List;

/** A point and its score. Nobody changes a point while it is part of a candidate. */
public record Candidate(double[] point, Score score) {
  public static final Candidate NONE = new Candidate(new double[0], Score.WORST);

  public boolean beats(Candidate other) {
    return score.beats(other.score);
  }

  /** Whether this is better, or worse by no more than so much cost. */
  public boolean isCloseToOrBeats(Candidate other, double allowed) {
    return !other.score.beats(new Score(score.cost() - allowed, score.violation()));
  }

  /** The better of the two, and this one in a tie. */
  public Candidate orBetter(Candidate other) {
    return other.beats(this) ? other : this;
  }

  /** The first of the best, of at least one. */
  public static Candidate bestOf(List<Candidate> candidates) {
    return candidates.stream().reduce(Candidate::orBetter).orElseThrow();
  }
}
