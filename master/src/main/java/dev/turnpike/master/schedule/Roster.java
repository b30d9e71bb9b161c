package dev.turnpike.master.schedule;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The workers that are connected, and those that may come back. Guarded by the scheduler's lock.
 */
final class Roster {
  final Set<WorkerHandle> connected = new LinkedHashSet<>();

  /** Those whose streams broke while they had kept tasks. */
  final Set<WorkerHandle> absent = new LinkedHashSet<>();

  /** The instances that an earlier master knew, and that have not joined this one. */
  final Set<String> awaited = new HashSet<>();

  /** All that have a free slot, and perhaps others. The one that has waited longest is first. */
  private final Set<WorkerHandle> idle = new LinkedHashSet<>();

  private final Map<Optional<String>, Capacity> capacities = new HashMap<>();

  void add(WorkerHandle worker) {
    connected.add(worker);
    awaited.remove(worker.instance);
    changed(worker);
  }

  /** Returns whether it was connected. */
  boolean remove(WorkerHandle worker) {
    idle.remove(worker);
    capacities.clear();
    return connected.remove(worker);
  }

  /** Call this when a worker has become available, or has ceased to be. */
  void changed(WorkerHandle worker) {
    capacities.clear();
    freed(worker);
  }

  /** Call this when one of a worker's slots may have come free. */
  void freed(WorkerHandle worker) {
    if (connected.contains(worker)) {
      idle.add(worker);
    }
  }

  void sendToBack(WorkerHandle worker) {
    idle.remove(worker);
    idle.add(worker);
  }

  List<WorkerHandle> withFreeSlots() {
    idle.removeIf(worker -> worker.freeSlots() == 0);
    return new ArrayList<>(idle);
  }

  /** The earlier streams of a process. */
  List<WorkerHandle> of(String instance) {
    return all().filter(worker -> worker.keepsTasks() && worker.instance.equals(instance)).toList();
  }

  /** The instances that may be evaluating a program's points. */
  Set<String> programInstances() {
    return Stream.concat(
            awaited.stream(),
            all()
                .filter(worker -> worker.keepsTasks() && !worker.offer.programs().isEmpty())
                .map(worker -> worker.instance))
        .collect(Collectors.toSet());
  }

  private Stream<WorkerHandle> all() {
    return Stream.concat(connected.stream(), absent.stream());
  }

  /** With no count of jobs. */
  Capacity capacity(Optional<String> program) {
    return capacities.computeIfAbsent(
        program,
        key -> {
          IntSummaryStatistics threads =
              connected.stream()
                  .filter(worker -> worker.isAvailable() && worker.serves(program))
                  .mapToInt(worker -> worker.offer.threads())
                  .summaryStatistics();
          return new Capacity((int) threads.getSum(), Math.max(0, threads.getMax()), 0);
        });
  }
}
