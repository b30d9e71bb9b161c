package dev.turnpike.master.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.master.store.Store;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The policy on a fake clock, with jobs that end after so many seconds of running. */
class TurnPolicyTest {
  private static final double STEP = 0.2;

  private final List<Turn> waiting = new ArrayList<>();
  private final List<Turn> running = new ArrayList<>();
  private final Map<Turn, Double> left = new HashMap<>();
  private Quotas quotas = new Quotas(10_000, 4, 100);
  private double now;
  private int suspensions;

  private Turn add(String owner, int priority, long memory, double seconds) {
    Turn turn =
        new Turn(new Store.Entry(left.size(), Optional.empty(), memory, owner, priority), now);
    waiting.add(turn);
    left.put(turn, seconds);
    return turn;
  }

  private Optional<TurnPolicy.Move> next() {
    return new TurnPolicy(quotas, running, now).next(waiting);
  }

  private void step() {
    for (Optional<TurnPolicy.Move> move = next(); move.isPresent(); move = next()) {
      for (Turn leaving : move.get().suspend()) {
        running.remove(leaving);
        leaving.end(now);
        waiting.add(leaving);
        suspensions++;
      }
      waiting.remove(move.get().start());
      running.add(move.get().start());
      move.get().start().begin(now);
    }
    assertThat(running).hasSizeLessThanOrEqualTo(quotas.running());
    assertThat(running.stream().mapToLong(Turn::memory).sum()).isLessThanOrEqualTo(quotas.memory());
    now += STEP;
    running.removeIf(turn -> left.merge(turn, -STEP, Double::sum) <= 0);
  }

  private void runFor(double seconds) {
    for (double end = now + seconds; now < end; ) {
      step();
    }
  }

  @Test
  void aSmallJobStartsAtOnceAmongLongOnesWhichThenRunOldestFirst() {
    List<Turn> all = Stream.generate(() -> add("ann", 0, 1, 1e9)).limit(12).toList();
    runFor(400);
    assertThat(running).containsExactlyInAnyOrderElementsOf(all.subList(0, 4));
    assertThat(suspensions).isLessThan(5 * all.size());
    for (String owner : List.of("ann", "bob")) {
      Turn small = add(owner, 0, 1, 0.5);
      runFor(1.5);
      assertThat(left.get(small)).isNotPositive();
      runFor(2);
    }
  }

  @Test
  void aLargeJobIsNotStarvedByAFloodOfSmallOnes() {
    for (String flooder : List.of("ann", "bob")) {
      Turn large = add("ann", 0, 100, 20);
      for (int tick = 0; tick < 10_000 && left.get(large) > 0; tick++) {
        add(flooder, 0, 10, 0.7);
        step();
      }
      assertThat(left.get(large)).as(flooder).isNotPositive();
    }
  }

  @Test
  void ownersWhoCannotBothRunTakeTurns() {
    quotas = new Quotas(10, 1, 100);
    Turn hers = add("ann", 5, 1, 1e4);
    Turn his = add("bob", 0, 1, 1e4);
    runFor(3000);
    assertThat(left.get(hers)).isCloseTo(left.get(his), within(100.0));
    assertThat(suspensions).isLessThan(70);
  }

  @Test
  void ownersGetEqualPlaces() {
    IntStream.range(0, 20).forEach(k -> add("ann", 9, 1, 1e9));
    runFor(10);
    IntStream.range(0, 3).forEach(k -> add("bob", 0, 1, 1e9));
    runFor(200);
    assertThat(running).filteredOn(turn -> turn.entry.owner().equals("bob")).hasSize(2);
  }
}
