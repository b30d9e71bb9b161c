package dev.turnpike.solver.search;

import java.util.List;
import java.util.function.Supplier;

/** The plan of a method that is one search. */
public final class SingleSearch implements Plan {
  private final Supplier<Search> maker;
  private final long memory;
  private Stop stop = Stop.NONE;
  private Candidate answer = Candidate.NONE;

  public SingleSearch(Supplier<Search> maker, long memory) {
    this.maker = maker;
    this.memory = memory;
  }

  @Override
  public long memory() {
    return memory;
  }

  @Override
  public Search search(int number) {
    return maker.get();
  }

  @Override
  public List<Strand> nextRound(List<Strand> last) {
    if (last.isEmpty()) {
      return List.of(start(0));
    }
    stop = last.get(0).search().stop();
    answer = last.get(0).search().best();
    return List.of();
  }

  @Override
  public Conclusion conclusion() {
    return Conclusion.of(stop, answer);
  }

  @Override
  public void persist(Archive archive) {
    stop = archive.keep(stop);
    answer = archive.keep(answer);
  }
}
