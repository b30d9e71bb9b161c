package dev.turnpike.solver.plan;

import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The plan of a method that is one search. */
public final class SingleSearch implements Plan {
  /** A search that reports findings, warnings or a refusal beside its best point. */
  public interface Concluding extends Search {
    Conclusion conclusion();

    /** As {@link Plan#answers}. */
    default List<Candidate> answers() {
      return List.of();
    }
  }

  private final Supplier<Search> maker;
  private final long memory;
  private final boolean seeksEvidence;
  private Optional<Search> ended = Optional.empty();

  public SingleSearch(Supplier<Search> maker, long memory) {
    this(maker, memory, false);
  }

  public SingleSearch(Supplier<Search> maker, long memory, boolean seeksEvidence) {
    this.seeksEvidence = seeksEvidence;
    this.maker = maker;
    this.memory = memory;
    // Making one checks the options, before any work starts.
    var unused = maker.get();
  }

  @Override
  public long memory() {
    return memory;
  }

  @Override
  public boolean seeksEvidence() {
    return seeksEvidence;
  }

  @Override
  public Search search(int number) {
    return maker.get();
  }

  @Override
  public List<Strand> nextRound(List<Strand> last) {
    ended = last.stream().findFirst().map(Strand::search);
    return last.isEmpty() ? List.of(start(0)) : List.of();
  }

  @Override
  public Conclusion conclusion() {
    Search search = ended.orElseThrow();
    return search instanceof Concluding own
        ? own.conclusion()
        : Conclusion.of(search.stop(), search.best());
  }

  @Override
  public Conclusion.Details interim(List<Strand> round) {
    return !round.isEmpty() && round.get(0).search() instanceof Concluding own
        ? own.conclusion().details()
        : Conclusion.Details.NONE;
  }

  @Override
  public List<Candidate> answers(List<Strand> round) {
    Optional<Search> search = round.stream().findFirst().map(Strand::search).or(() -> ended);
    return search.orElse(null) instanceof Concluding own ? own.answers() : List.of();
  }

  @Override
  public void persist(Archive archive) {
    ended = archive.keep(ended, maker);
  }
}
