package dev.turnpike.solver.plan;

import dev.turnpike.model.text.Option;
import dev.turnpike.solver.findings.FinalPopulation;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Population;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The plan of a population method: islands in a ring, each of which sends its best member to the
 * next between rounds, and then a finish for the best point of all.
 */
public final class Islands implements Plan {
  public static final Option MIGRATION =
      new Option("migration", "200", "generations between migrations, with several islands");

  public static final Option EXPORT =
      new Option("export", "false", "whether the result lists the final population");

  private final int count;
  private final long memory;
  private final boolean export;
  private final int interval;
  private final IntFunction<Population> island;
  private final Function<double[], Search> finish;
  private Stop stop = Stop.NONE;
  private Candidate answer = Candidate.NONE;

  private List<Candidate> lastMembers = new ArrayList<>();

  public Islands(
      Setup setup, int size, IntFunction<Population> island, Function<double[], Search> finish) {
    count = setup.islands();
    memory = count * Setup.populationBytes(size, setup.dimension());
    export = setup.options().flag(EXPORT);
    if (count == 1) {
      setup.options().forbid(MIGRATION, "with one island");
    }
    interval = count == 1 ? Integer.MAX_VALUE : setup.options().whole(MIGRATION, 1, 1_000_000);
    this.island = island;
    this.finish = finish;
  }

  /** The islands are numbered from 0, and the finish comes after them. */
  @Override
  public Search search(int number) {
    return number < count ? island.apply(number) : finish.apply(answer.point());
  }

  @Override
  public List<Strand> nextRound(List<Strand> last) {
    if (last.isEmpty()) {
      return IntStream.range(0, count)
          .mapToObj(number -> start(number).pauseAfter(interval))
          .toList();
    }
    if (last.get(0).number() == count) {
      Search finished = last.get(0).search();
      answer = finished.best();
      stop =
          finished.stop() == Stop.DIVERGED || (stop == Stop.GENERATIONS && finished.isProvisional())
              ? finished.stop()
              : stop;
      return List.of();
    }
    for (Strand strand : last) {
      Search search = strand.search();
      if (search.finished() && search.best().beats(answer)) {
        answer = search.best();
        stop = search.stop();
      }
    }
    lastMembers.addAll(members(last.stream().filter(strand -> strand.search().finished())));
    List<Strand> living = last.stream().filter(strand -> !strand.search().finished()).toList();
    if (living.isEmpty()) {
      return answer.score().failed() ? List.of() : List.of(start(count));
    }
    migrate(last);
    living.forEach(strand -> strand.pauseAfter(interval));
    return living;
  }

  private static void migrate(List<Strand> ring) {
    List<Candidate> migrants = ring.stream().map(strand -> strand.search().best()).toList();
    for (int i = 0; i < ring.size() && ring.size() > 1; i++) {
      if (ring.get((i + 1) % ring.size()).search() instanceof Population next && !next.finished()) {
        next.receive(migrants.get(i));
      }
    }
  }

  @Override
  public Conclusion conclusion() {
    return new Conclusion(stop, answer, List.of(), interim(List.of()), "");
  }

  @Override
  public Conclusion.Details interim(List<Strand> round) {
    List<Candidate> all =
        Stream.concat(lastMembers.stream(), members(round.stream()).stream()).toList();
    return terms ->
        export
            ? List.of(new FinalPopulation(all.stream().map(terms::describe).toList()))
            : List.of();
  }

  private List<Candidate> members(Stream<Strand> strands) {
    return strands
        .flatMap(
            strand ->
                export && strand.search() instanceof Population population
                    ? population.members().stream()
                    : Stream.empty())
        .toList();
  }

  @Override
  public long memory() {
    return memory;
  }

  @Override
  public void persist(Archive archive) {
    stop = archive.keep(stop);
    answer = archive.keep(answer);
    lastMembers = archive.keep(lastMembers, Candidate.NONE, archive::keep);
  }
}
