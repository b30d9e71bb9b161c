package dev.turnpike.solver.trust;

import dev.turnpike.model.problem.Score;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Fresh evaluations of one point, each with a seed of its own. */
final class Draws implements Run {
  private double[] point;
  private int wanted;
  private List<Long> out = new ArrayList<>();
  private List<Sample> drawn = new ArrayList<>();

  Draws(double[] point, int wanted) {
    this.point = point;
    this.wanted = wanted;
  }

  @Override
  public Optional<double[]> propose(long ticket) {
    if (out.size() + drawn.size() >= wanted || hasEnded()) {
      return Optional.empty();
    }
    out.add(ticket);
    return Optional.of(point);
  }

  @Override
  public void learn(long ticket, Sample sample) {
    if (out.remove(ticket)) {
      drawn.add(sample);
    }
  }

  /** It ends early if the first two fail, or miss a constraint by the same amount. */
  @Override
  public boolean hasEnded() {
    boolean hopeless =
        drawn.size() >= 2
            && drawn.stream()
                .allMatch(
                    each ->
                        !each.score().feasible()
                            && each.score().violation() == drawn.get(0).score().violation());
    return out.isEmpty() && (drawn.size() >= wanted || hopeless);
  }

  private List<Sample> answered() {
    return drawn.stream().filter(each -> !each.score().failed()).toList();
  }

  int count() {
    return answered().size();
  }

  /** The mean cost. A constraint that varies from draw to draw is judged by its mean too. */
  @Override
  public Candidate best() {
    List<Sample> answered = answered();
    if (answered.isEmpty()) {
      return new Candidate(point, Score.WORST);
    }
    double least =
        answered.stream().mapToDouble(each -> each.score().violation()).min().orElseThrow();
    int rows = answered.stream().mapToInt(each -> each.rows().length).min().orElseThrow();
    double violation =
        IntStream.range(0, rows)
            .filter(
                j ->
                    answered.stream().anyMatch(each -> each.rows()[j] != answered.get(0).rows()[j]))
            .mapToDouble(j -> mean(each -> each.rows()[j]))
            .reduce(least, Math::max);
    return new Candidate(point, new Score(mean(each -> each.score().cost()), violation));
  }

  private double mean(ToDoubleFunction<Sample> value) {
    return answered().stream().mapToDouble(value).average().orElse(Double.NaN);
  }

  /** Of the mean cost; NaN with fewer than two draws. */
  double standardError() {
    double mean = mean(each -> each.score().cost());
    return Math.sqrt(
        mean(each -> (each.score().cost() - mean) * (each.score().cost() - mean)) / (count() - 1));
  }

  @Override
  public void persist(Archive archive) {
    point = archive.keep(point);
    wanted = archive.keep(wanted);
    out = archive.keep(out, 0L, ticket -> archive.keep((long) ticket));
    drawn = archive.keep(drawn, Sample.NONE, each -> each.keep(archive));
  }

  static Draws none() {
    return new Draws(new double[0], 0);
  }
}
