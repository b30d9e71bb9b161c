package dev.turnpike.solver.ga;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.math.Logarithm;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Persistent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One population of Genesis: its members, best first, and how the next generation comes of them.
 */
final class GenePool implements Persistent {
  /** A string with its point. Its score is null until it has been evaluated. */
  record Member(long[] genes, double[] point, @Nullable Score score) {
    Member scored(Score found) {
      return new Member(genes, point, found);
    }

    Candidate candidate() {
      return new Candidate(point, requireNonNull(score));
    }
  }

  private final Box box;
  private final GaSettings settings;
  private final Coding coding;
  private final Selection selection;
  private List<Member> members = new ArrayList<>();

  GenePool(Box box, GaSettings settings) {
    this.box = box;
    this.settings = settings;
    coding = new Coding(box, settings.bits(), settings.gray());
    selection = new Selection(settings);
  }

  boolean isEmpty() {
    return members.isEmpty();
  }

  List<Candidate> candidates() {
    return members.stream().map(Member::candidate).toList();
  }

  Candidate best() {
    return members.isEmpty() ? Candidate.NONE : members.get(0).candidate();
  }

  /** Whether neither crossover nor mutation can produce a new member. */
  boolean isSpent() {
    return settings.mutation() == 0
        && (settings.crossover() == 0
            || members.stream()
                .allMatch(member -> Arrays.equals(member.genes(), members.get(0).genes())));
  }

  /** The next generation, in which unchanged members keep their scores. It changes no state. */
  List<Member> breed(RandomStream random) {
    if (members.isEmpty()) {
      return Stream.generate(() -> coding.random(random))
          .limit(settings.size())
          .map(genes -> new Member(genes, coding.decode(genes), null))
          .toList();
    }
    int size = members.size();
    int replaced = (int) Math.round(settings.gap() * size);
    int[] parents = Selection.sample(selection.expectedCopies(scores()), random);
    if (replaced < size) {
      System.arraycopy(
          random.shuffled(IntStream.range(0, size).toArray()),
          0,
          parents,
          replaced,
          size - replaced);
    }
    long[][] strings =
        IntStream.of(parents)
            .mapToObj(parent -> members.get(parent).genes().clone())
            .toArray(long[][]::new);
    mutate(strings, replaced, random);
    for (int first = 0; first + 1 < settings.crossover() * replaced; first += 2) {
      int cut = random.below(coding.length() + 1);
      int other = (cut + 1 + random.below(coding.length())) % (coding.length() + 1);
      coding.swap(strings[first], strings[first + 1], Math.min(cut, other), Math.max(cut, other));
    }
    List<Member> next = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      Member parent = members.get(parents[i]);
      next.add(
          Arrays.equals(strings[i], parent.genes())
              ? parent
              : new Member(
                  strings[i], coding.decode(strings[i], parent.genes(), parent.point()), null));
    }
    if (settings.elitism()
        && next.stream()
            .noneMatch(member -> Arrays.equals(member.genes(), members.get(0).genes()))) {
      next.set(size - 1, members.get(0));
    }
    return next;
  }

  /** Skips from one flipped bit to the next, rather than drawing for every bit. */
  private void mutate(long[][] strings, int count, RandomStream random) {
    double lnKept = StrictMath.log1p(-settings.mutation() / 2);
    double bits = (double) count * coding.length();
    for (double at = -1; settings.mutation() > 0; ) {
      at += 1 + Math.floor(Logarithm.NATURAL.of(1 - random.uniform()) / lnKept);
      if (at >= bits) {
        return;
      }
      coding.flip(strings[(int) (at / coding.length())], (int) ((long) at % coding.length()));
    }
  }

  /** Makes a generation, all of it scored, the present one. */
  void replace(List<Member> generation) {
    members = new ArrayList<>(generation);
    rank();
    selection.observe(scores());
  }

  /** Puts a point, which must be one that the coding gives, in place of the worst member. */
  void receive(Candidate migrant) {
    if (migrant.beats(members.get(members.size() - 1).candidate())) {
      members.set(
          members.size() - 1,
          new Member(coding.encode(migrant.point()), migrant.point(), migrant.score()));
      rank();
    }
  }

  /** The first generation starts at random, but for one member at the model's guess. */
  List<Member> withGuess(List<Member> first) {
    long[] genes = coding.encode(box.guess());
    return box.guessed()
        ? Stream.concat(
                Stream.of(new Member(genes, coding.decode(genes), null)), first.stream().skip(1))
            .toList()
        : first;
  }

  private void rank() {
    members.sort(Comparator.comparing(member -> requireNonNull(member.score())));
  }

  private List<Score> scores() {
    return members.stream().map(member -> requireNonNull(member.score())).toList();
  }

  @Override
  public void persist(Archive archive) {
    selection.persist(archive);
    members =
        archive.keep(
            members,
            new Member(new long[0], new double[0], Score.WORST),
            member ->
                new Member(
                    archive.keep(member.genes()),
                    archive.keep(member.point()),
                    archive.keep(requireNonNull(member.score()))));
  }
}
