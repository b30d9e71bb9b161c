package dev.turnpike.solver.search;

import dev.turnpike.model.front.Form;
import dev.turnpike.model.text.Option;
import dev.turnpike.solver.Placement;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * A search method as users name it.
 *
 * @param planner checks the options and the problem, before any evaluation, and makes a fresh plan
 * @param placement what its jobs send to workers unless they say otherwise
 * @param form what it needs the model to be compiled into
 */
public record Method(
    String name,
    String summary,
    List<Option> options,
    Function<Setup, Plan> planner,
    Placement placement,
    Form form) {
  public Method(String name, String summary, List<Option> options, Function<Setup, Plan> planner) {
    this(name, summary, options, planner, Placement.AUTO, Form.PATH);
  }

  /** As a catalog lists it. */
  public Map<String, Object> fields() {
    List<?> listed =
        options.stream()
            .map(
                option ->
                    new TreeMap<>(
                        Map.of(
                            "name",
                            option.name(),
                            "default",
                            option.fallback(),
                            "description",
                            option.description())))
            .toList();
    return new TreeMap<>(Map.of("name", name, "summary", summary, "options", listed));
  }
}
