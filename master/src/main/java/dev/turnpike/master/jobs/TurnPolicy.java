package dev.turnpike.master.jobs;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Says which waiting job starts next, and which running ones make way for it. It is a multilevel
 * feedback queue for each owner: a job that has run less goes ahead of one that has run much
 * longer, and long jobs run oldest first.
 */
final class TurnPolicy {
  /** No job makes way sooner, since saving and loading it takes time. */
  private static final double SHORTEST_TURN_SECONDS = 1;

  /**
   * Owners who cannot all have a place swap after this, and an owner's oldest job waits no longer
   * for a new start.
   */
  private static final double LONG_TURN_SECONDS = 60;

  private static final int MOST_PARALLEL_PARTS = 256;

  /** A job to start, and those to suspend for it. */
  record Move(Turn start, List<Turn> suspend) {}

  private final Quotas quotas;
  private final Collection<Turn> running;
  private final double now;
  private final Map<String, Long> counts;

  TurnPolicy(Quotas quotas, Collection<Turn> running, double now) {
    this.quotas = quotas;
    this.running = running;
    this.now = now;
    counts =
        running.stream()
            .collect(Collectors.groupingBy(turn -> turn.entry.owner(), Collectors.counting()));
  }

  /** {@code waiting} are those that a worker could serve. */
  Optional<Move> next(List<Turn> waiting) {
    return waiting.stream()
        .collect(Collectors.groupingBy(turn -> turn.entry.owner()))
        .values()
        .stream()
        .map(this::firstOfOwner)
        .sorted(
            Comparator.comparingLong(this::count)
                .thenComparingInt(turn -> turn.level(now))
                .thenComparingDouble(turn -> -turn.age(now)))
        .flatMap(turn -> makeRoom(turn).stream())
        .findFirst();
  }

  /** What a job that a worker could serve is waiting for. */
  String obstacle(Turn turn) {
    if (running.size() >= quotas.running()) {
      return "waiting for its turn: "
          + running.size()
          + (running.size() == 1 ? " job is" : " jobs are")
          + " running, the most that the master's --max-running allows";
    }
    return fits(turn, running)
        ? "waiting for its turn, behind a job of the same owner that is waiting for memory"
        : "waiting for memory: it needs "
            + (turn.memory() >> 20)
            + " MiB, and running jobs hold "
            + (memory(running) >> 20)
            + " of the master's "
            + (quotas.memory() >> 20);
  }

  /**
   * How many parts of a running job may run at once. Beyond their first, all sweeps share half the
   * memory.
   */
  int parts(Turn turn, int threads) {
    long sweeps = Math.max(1, running.stream().filter(other -> other.hasParts).count());
    long extra = running.stream().mapToLong(other -> other.extraMemory).sum();
    long free =
        Math.min(quotas.memory() / 2 - extra, quotas.memory() - memory(running)) + turn.extraMemory;
    long affordable =
        1 + Math.min(quotas.memory() / 2 / sweeps, free) / Math.max(1, turn.entry.memory());
    return (int) Math.max(1, Math.min(affordable, Math.min(MOST_PARALLEL_PARTS, 2L * threads)));
  }

  private Turn firstOfOwner(List<Turn> own) {
    Comparator<Turn> priority = Comparator.comparingLong(turn -> -(long) turn.entry.priority());
    Turn oldest = Collections.min(own, priority.thenComparingLong(turn -> turn.entry.id()));
    if (oldest.age(now) > LONG_TURN_SECONDS
        && running.stream()
            .noneMatch(
                other -> isSameOwner(other, oldest) && other.entry.id() < oldest.entry.id())) {
      oldest.renew();
    }
    return Collections.min(
        own,
        priority
            .thenComparingInt(turn -> turn.level(now))
            .thenComparingLong(turn -> turn.entry.id()));
  }

  private Optional<Move> makeRoom(Turn turn) {
    List<Turn> staying = new ArrayList<>(running);
    List<Turn> leaving = new ArrayList<>();
    Iterator<Turn> yielding =
        running.stream()
            .filter(other -> yields(other, turn))
            .sorted(
                Comparator.comparingLong(this::count)
                    .thenComparingLong(other -> -(long) other.entry.priority())
                    .thenComparingLong(
                        other -> running.size() < quotas.running() ? other.memory() : 0)
                    .thenComparingInt(other -> other.level(now))
                    .thenComparingLong(other -> other.entry.id())
                    .reversed())
            .iterator();
    while (!fits(turn, staying) && yielding.hasNext()) {
      leaving.add(yielding.next());
      staying.removeAll(leaving);
    }
    return fits(turn, staying) ? Optional.of(new Move(turn, leaving)) : Optional.empty();
  }

  private boolean yields(Turn holder, Turn rival) {
    if (holder.age(now) < SHORTEST_TURN_SECONDS) {
      return false;
    }
    boolean hasRunLonger = holder.level(now) > rival.level(now);
    if (isSameOwner(holder, rival)) {
      boolean isYounger =
          holder.age(now) > LONG_TURN_SECONDS
              && holder.level(now) == rival.level(now)
              && holder.entry.id() > rival.entry.id();
      return holder.entry.priority() == rival.entry.priority()
          ? hasRunLonger || isYounger
          : holder.entry.priority() < rival.entry.priority();
    }
    long lead = count(holder) - count(rival);
    return lead > 1 || (lead == 1 && (hasRunLonger || holder.age(now) > LONG_TURN_SECONDS));
  }

  private boolean fits(Turn turn, Collection<Turn> beside) {
    return beside.isEmpty()
        || (beside.size() < quotas.running() && memory(beside) + turn.memory() <= quotas.memory());
  }

  private static boolean isSameOwner(Turn one, Turn other) {
    return one.entry.owner().equals(other.entry.owner());
  }

  private static long memory(Collection<Turn> turns) {
    return turns.stream().mapToLong(Turn::memory).sum();
  }

  /** The running jobs of a job's owner. */
  private long count(Turn turn) {
    return counts.getOrDefault(turn.entry.owner(), 0L);
  }
}
