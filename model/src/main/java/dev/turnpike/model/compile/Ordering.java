package dev.turnpike.model.compile;

import dev.turnpike.model.InputException;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Statement.Declaration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Sorts declarations by what they use. It keeps its own stack, so a chain may be of any length. */
final class Ordering {
  private static final int LONGEST_CIRCLE_SHOWN = 20;

  private record Visit(Declaration declaration, Iterator<Name> uses) {}

  private Ordering() {}

  static List<Declaration> sort(
      Map<String, Declaration> byName, Function<Declaration, List<Name>> uses) {
    Map<String, Declaration> sorted = new LinkedHashMap<>();
    Set<String> open = new LinkedHashSet<>();
    Deque<Visit> stack = new ArrayDeque<>();
    for (Declaration root : byName.values()) {
      if (!sorted.containsKey(root.name().text())) {
        open.add(root.name().text());
        stack.push(new Visit(root, uses.apply(root).iterator()));
      }
      while (!stack.isEmpty()) {
        Visit visit = stack.element();
        if (!visit.uses().hasNext()) {
          String done = stack.pop().declaration().name().text();
          open.remove(done);
          sorted.put(done, visit.declaration());
          continue;
        }
        Name use = visit.uses().next();
        Declaration used = byName.get(use.text());
        if (used != null && !sorted.containsKey(use.text())) {
          if (!open.add(use.text())) {
            throw circular(use, open);
          }
          stack.push(new Visit(used, uses.apply(used).iterator()));
        }
      }
    }
    return List.copyOf(sorted.values());
  }

  private static InputException circular(Name use, Set<String> open) {
    List<String> circle = open.stream().dropWhile(name -> !name.equals(use.text())).toList();
    String shown = circle.stream().limit(LONGEST_CIRCLE_SHOWN).collect(Collectors.joining(" -> "));
    return use.span()
        .error(
            "circular definition: "
                + shown
                + (circle.size() > LONGEST_CIRCLE_SHOWN ? " -> ... -> " : " -> ")
                + use.text(),
            "Break the circle. A value that comes from the period before is a state, with a 'next'.");
  }
}
