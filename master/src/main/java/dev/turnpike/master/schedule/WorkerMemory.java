package dev.turnpike.master.schedule;

import dev.turnpike.common.task.KeptTask;
import java.util.List;

/**
 * What a worker brings from its earlier streams.
 *
 * @param instance names its process; empty if it keeps no tasks
 */
public record WorkerMemory(String instance, List<KeptTask> running, List<KeptTask> finished) {
  public static final WorkerMemory NONE = new WorkerMemory("", List.of(), List.of());
}
