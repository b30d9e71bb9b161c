package dev.turnpike.solver.polish;

import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.random.Seed;
import dev.turnpike.model.text.Option;
import dev.turnpike.solver.local.Descent;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.plan.Optima;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The plan of a method that is one search: each island runs it independently, from its own seed.
 */
public final class IndependentSearches extends Polished {
  /** A search that reports the local optima that it found. */
  public interface OptimaSource {
    List<Candidate> localOptima();
  }

  private final Function<Seed, Search> maker;
  private final long memory;
  private final Optima optima;
  private boolean listsOptima;
  private String capWarning = "";

  /** {@code memory} is the bytes that one search holds. */
  public IndependentSearches(
      Setup setup, Option polish, long memory, Function<Seed, Search> maker) {
    super(setup, polish);
    this.maker = maker;
    this.memory = memory;
    optima = new Optima(setup.space().box());
  }

  /** The same plan, with a warning for when its best search ends at a cap of its own. */
  public IndependentSearches warningAtCap(String warning) {
    capWarning = warning;
    return this;
  }

  @Override
  protected List<String> warnings(Stop ofBest) {
    return ofBest == Stop.ITERATIONS && !capWarning.isEmpty() ? List.of(capWarning) : List.of();
  }

  @Override
  protected Search own(int number) {
    return maker.apply(setup.seed().derive("copy", number));
  }

  @Override
  protected IntStream next(List<Strand> last) {
    for (Strand strand : last) {
      if (strand.search() instanceof OptimaSource source) {
        source.localOptima().forEach(optima::add);
        listsOptima = true;
      }
    }
    return IntStream.range(0, last.isEmpty() ? setup.islands() : 0);
  }

  @Override
  protected List<Finding> findings(Conclusion.Terms terms) {
    return listsOptima ? List.of(optima.finding(terms)) : List.of();
  }

  @Override
  public long memory() {
    return setup.islands() * memory + Descent.memory(setup.space());
  }

  @Override
  public void persist(Archive archive) {
    super.persist(archive);
    optima.persist(archive);
    listsOptima = archive.keep(listsOptima);
  }
}
