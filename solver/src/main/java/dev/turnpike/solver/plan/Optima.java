package dev.turnpike.solver.plan;

import dev.turnpike.model.problem.Box;
import dev.turnpike.solver.findings.LocalOptima;
import dev.turnpike.solver.findings.Point;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Persistent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The distinct ends of local searches, best first, with how often each was reached. */
public final class Optima implements Persistent {
  /** Two ends are one optimum if no coordinate differs by more than this share of its size. */
  private static final double SAME_PLACE = 1e-3;

  private static final double SAME_COST = 1e-9;
  private static final int MOST_LISTED = 100;

  private record Optimum(Candidate candidate, int count) {}

  private final Box box;
  private List<Optimum> found = new ArrayList<>();

  public Optima(Box box) {
    this.box = box;
  }

  /**
   * Ends with the same cost count as one, so that a ridge or a symmetry does not flood the table.
   */
  public void add(Candidate end) {
    if (end.score().feasible()) {
      Optional<Optimum> same =
          found.stream().filter(known -> isSame(known.candidate(), end)).findFirst();
      same.ifPresent(found::remove);
      found.add(
          same.map(known -> new Optimum(known.candidate().orBetter(end), known.count() + 1))
              .orElse(new Optimum(end, 1)));
      found.sort(Comparator.comparing(optimum -> optimum.candidate().score()));
    }
  }

  private boolean isSame(Candidate a, Candidate b) {
    return Math.abs(a.score().cost() - b.score().cost()) <= SAME_COST * Math.abs(a.score().cost())
        || IntStream.range(0, box.dimension())
            .allMatch(
                i ->
                    Math.abs(a.point()[i] - b.point()[i])
                        <= SAME_PLACE * Math.min(box.width(i), 1 + Math.abs(a.point()[i])));
  }

  public LocalOptima finding(Conclusion.Terms terms) {
    return new LocalOptima(
        found.stream()
            .limit(MOST_LISTED)
            .map(
                optimum -> {
                  Point point = terms.describe(optimum.candidate());
                  return new LocalOptima.Optimum(
                      optimum.count(),
                      point.objective().orElseThrow(),
                      point.violation().orElseThrow(),
                      point.decisions());
                })
            .toList());
  }

  @Override
  public void persist(Archive archive) {
    found =
        archive.keep(
            found,
            new Optimum(Candidate.NONE, 0),
            each -> new Optimum(archive.keep(each.candidate()), archive.keep(each.count())));
  }
}
