package dev.turnpike.worker.program;

import dev.turnpike.solver.run.Study;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What each external program's name stands for.
 *
 * @param folder where commands start
 */
public record ProgramSet(
    Map<String, String> commands, Map<String, Callback> callbacks, Path folder) {
  public static ProgramSet of(Map<String, String> commands) {
    return new ProgramSet(commands, Map.of(), Path.of(""));
  }

  public Set<String> names() {
    return Stream.concat(commands.keySet().stream(), callbacks.keySet().stream())
        .collect(Collectors.toUnmodifiableSet());
  }

  /** Throws {@link InputException} if the job needs a program that is not here. */
  public void requireFor(Study study) {
    study
        .program()
        .filter(name -> !names().contains(name))
        .ifPresent(
            name -> {
              throw Programs.missing(name, names());
            });
  }
}
