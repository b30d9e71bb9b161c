package dev.turnpike.model.compile;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.Decision;
import dev.turnpike.model.InputException;
import dev.turnpike.model.Role;
import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How decisions lie in a point: those that their bounds leave free, in the order declared. */
public final class Layout {
  record Entry(Decision decision, Node input, double @Nullable [] guess) {}

  private final List<Entry> entries;
  private final Map<Node, Binding> bindings = new HashMap<>();
  private final Box box;

  Layout(List<Entry> entries) {
    this.entries = entries;
    int most = entries.stream().mapToInt(entry -> entry.decision().size()).sum();
    double[] lower = new double[most];
    double[] upper = new double[most];
    double[] guess = new double[most];
    boolean[] integer = new boolean[most];
    int[] owner = new int[most];
    int free = 0;
    for (int number = 0; number < entries.size(); number++) {
      Entry entry = entries.get(number);
      Decision decision = entry.decision();
      int[] slots = new int[decision.size()];
      Arrays.fill(slots, Binding.FIXED);
      for (int t = 0; t < slots.length; t++) {
        if (decision.lower()[t] < decision.upper()[t]) {
          lower[free] = decision.lower()[t];
          upper[free] = decision.upper()[t];
          integer[free] = decision.role() == Role.INTEGER;
          guess[free] = guess(entry, t);
          owner[free] = number;
          slots[t] = free++;
        }
      }
      bindings.put(entry.input(), new Binding(slots, decision.lower()));
    }
    box =
        new Box(
            Arrays.copyOf(lower, free),
            Arrays.copyOf(upper, free),
            IntStream.range(0, free).filter(i -> integer[i]).toArray(),
            Arrays.copyOf(guess, free),
            entries.stream().anyMatch(entry -> entry.guess() != null),
            Arrays.copyOf(owner, free));
  }

  private Layout(Layout whole, Box box) {
    entries = whole.entries;
    bindings.putAll(whole.bindings);
    this.box = box;
  }

  /** The same in a smaller box, with further inputs that read its coordinates. */
  Layout within(double[] lower, double[] upper, Map<Node, Binding> further) {
    Layout smaller =
        new Layout(
            this,
            new Box(lower, upper, box.integers(), box.guess(), box.guessed(), box.decision()));
    smaller.bindings.putAll(further);
    return smaller;
  }

  public Box box() {
    return box;
  }

  public List<Decision> decisions() {
    return entries.stream().map(Entry::decision).toList();
  }

  Map<Node, Binding> bindings() {
    return bindings;
  }

  /** The numbers of the decisions whose inputs are among these nodes. */
  BitSet among(Set<Node> nodes) {
    BitSet found = new BitSet();
    IntStream.range(0, entries.size())
        .filter(k -> nodes.contains(entries.get(k).input()))
        .forEach(found::set);
    return found;
  }

  /** The input of each coordinate if all are real variables, and otherwise none. */
  public List<Node> variables() {
    List<Entry> free =
        entries.stream()
            .filter(entry -> !Arrays.equals(entry.decision().lower(), entry.decision().upper()))
            .toList();
    return free.stream().allMatch(entry -> entry.decision().role() == Role.VARIABLE)
        ? free.stream().map(Entry::input).toList()
        : List.of();
  }

  /** What results call each coordinate. */
  public List<String> coordinateNames() {
    List<String> names = new ArrayList<>();
    for (Decision decision : decisions()) {
      IntStream.range(0, decision.size())
          .filter(t -> decision.lower()[t] < decision.upper()[t])
          .forEach(
              t ->
                  names.add(
                      decision.name()
                          + (decision.role() == Role.CONTROL ? " (t = " + t + ")" : "")));
    }
    return names;
  }

  /** The real decisions that a point has on a bound, in any period in which they are free. */
  public List<String> atBounds(double[] point) {
    return entries.stream()
        .filter(entry -> entry.decision().role() != Role.INTEGER)
        .filter(
            entry ->
                IntStream.of(requireNonNull(bindings.get(entry.input())).slots())
                    .filter(slot -> slot != Binding.FIXED)
                    .anyMatch(
                        slot ->
                            point[slot] == box.lower()[slot] || point[slot] == box.upper()[slot]))
        .map(entry -> entry.decision().name())
        .toList();
  }

  /** Each decision at a point: a number, or an array of them for a control. */
  public Map<String, Object> values(double[] point) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (Entry entry : entries) {
      Decision decision = entry.decision();
      Binding binding = requireNonNull(bindings.get(entry.input()));
      double[] path = new double[decision.size()];
      Arrays.setAll(path, t -> binding.value(point, t));
      values.put(decision.name(), decision.role() == Role.CONTROL ? path : path[0]);
    }
    return values;
  }

  /** The point with these values of the decisions, of which a fixed one may be left out. */
  public double[] point(Map<String, double[]> given) {
    requireKnown(given.keySet(), decisions());
    double[] point = new double[box.dimension()];
    for (Entry entry : entries) {
      double[] fitted = fitted(entry.decision(), valuesOf(entry.decision(), given));
      int[] slots = requireNonNull(bindings.get(entry.input())).slots();
      for (int t = 0; t < slots.length; t++) {
        if (slots[t] != Binding.FIXED) {
          point[slots[t]] = fitted[t];
        }
      }
    }
    return point;
  }

  public static void requireKnown(Set<String> given, List<Decision> decisions) {
    Set<String> names =
        decisions.stream().map(Decision::name).collect(Collectors.toCollection(LinkedHashSet::new));
    for (String name : given) {
      if (!names.contains(name)) {
        throw new InputException(
            place(name), "the model has no decision '" + name + "'", Spelling.suggest(name, names));
      }
    }
  }

  /** What is given for a decision, which need be nothing if it is fixed. */
  public static double[] valuesOf(Decision decision, Map<String, double[]> given) {
    double[] stated = given.get(decision.name());
    if (stated == null && !Arrays.equals(decision.lower(), decision.upper())) {
      throw new InputException(
          place(decision.name()),
          "the decision '" + decision.name() + "' has no value",
          "Give a value for each decision.");
    }
    return stated == null ? decision.lower() : stated;
  }

  public static double[] fitted(Decision decision, double[] given) {
    return fitted(place(decision.name()), decision, given);
  }

  /** A value for each period. A lone value gives way to the bounds of periods that exclude it. */
  static double[] fitted(String place, Decision decision, double[] given) {
    int size = decision.size();
    if (given.length != 1 && given.length != size) {
      throw new InputException(
          place,
          "'" + decision.name() + "' is given " + given.length + " values",
          size == 1
              ? "Give one value, with a point for decimals."
              : "Give one value, or " + size + ": one for each period.");
    }
    double[] wanted =
        IntStream.range(0, size).mapToDouble(t -> given[given.length == 1 ? 0 : t]).toArray();
    int[] outside =
        IntStream.range(0, size).filter(t -> clamp(decision, t, wanted[t]) != wanted[t]).toArray();
    if (outside.length == size || (outside.length > 0 && given.length > 1)) {
      int t = outside[0];
      throw new InputException(
          place,
          decision.name()
              + " = "
              + Numbers.exact(wanted[t])
              + " is outside its bounds"
              + (given.length > 1 ? " at t = " + t : ""),
          "Give a value from "
              + Numbers.exact(decision.lower()[t])
              + " to "
              + Numbers.exact(decision.upper()[t])
              + ".");
    }
    if (decision.role() == Role.INTEGER && wanted[0] != Math.rint(wanted[0])) {
      throw new InputException(
          place, "'" + decision.name() + "' is an integer", "Give a whole number.");
    }
    IntStream.of(outside).forEach(t -> wanted[t] = clamp(decision, t, wanted[t]));
    return wanted;
  }

  private static double guess(Entry entry, int t) {
    Decision decision = entry.decision();
    double[] stated = entry.guess();
    double guess =
        stated == null || Double.isNaN(stated[t])
            ? (decision.lower()[t] + decision.upper()[t]) / 2
            : clamp(decision, t, stated[t]);
    return decision.role() == Role.INTEGER ? Math.rint(guess) + 0.0 : guess;
  }

  private static double clamp(Decision decision, int t, double value) {
    return Math.max(decision.lower()[t], Math.min(decision.upper()[t], value));
  }

  private static String place(String name) {
    return "decisions." + name;
  }
}
