package dev.turnpike.model.compile;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.Decision;
import dev.turnpike.model.InputException;
import dev.turnpike.model.Role;
import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.syntax.Statement;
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
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How decisions lie in a point: those that their bounds leave free, in the order declared. */
public final class Layout {
  /** An open side of the box is this many times the size of the guess from it, and no nearer. */
  static final double OPEN_SIDE = 10;

  record Entry(Decision decision, Statement.Choice choice, Node input, double @Nullable [] guess) {}

  private final List<Entry> entries;
  private final Map<Node, Binding> bindings = new HashMap<>();
  private final Box box;

  Layout(List<Entry> entries, boolean statesGuessed) {
    this.entries = entries;
    int size = entries.stream().mapToInt(entry -> entry.decision().size()).sum();
    double[] lower = new double[size];
    double[] upper = new double[size];
    double[] least = new double[size];
    double[] most = new double[size];
    double[] guess = new double[size];
    boolean[] integer = new boolean[size];
    int[] owner = new int[size];
    int free = 0;
    for (int number = 0; number < entries.size(); number++) {
      Entry entry = entries.get(number);
      Decision decision = entry.decision();
      int[] slots = new int[decision.size()];
      Arrays.fill(slots, Binding.FIXED);
      for (int t = 0; t < slots.length; t++) {
        if (decision.lower()[t] < decision.upper()[t]) {
          least[free] = decision.lower()[t];
          most[free] = decision.upper()[t];
          integer[free] = entry.choice().whole();
          double stated = entry.guess() == null ? Double.NaN : clamp(decision, t, entry.guess()[t]);
          double centre = Double.isFinite(stated) ? stated : clamp(decision, t, 0);
          double radius = OPEN_SIDE * entry.choice().reach() * Math.max(1, Math.abs(centre));
          lower[free] = Double.isFinite(least[free]) ? least[free] : Math.floor(centre - radius);
          upper[free] = Double.isFinite(most[free]) ? most[free] : Math.ceil(centre + radius);
          guess[free] = Double.isFinite(stated) ? stated : middle(least[free], most[free], centre);
          guess[free] = integer[free] ? Math.rint(guess[free]) + 0.0 : guess[free];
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
            statesGuessed || entries.stream().anyMatch(entry -> entry.guess() != null),
            Arrays.copyOf(owner, free),
            Arrays.copyOf(least, free),
            Arrays.copyOf(most, free));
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

  /** The decision's own name, from that of one of its coordinates. */
  public static String decisionOf(String coordinate) {
    return coordinate.replaceFirst(" \\(t = .*", "");
  }

  /** The real decisions that a point has on a bound, in any period in which they are free. */
  public List<String> atBounds(double[] point) {
    return entries.stream()
        .filter(entry -> !entry.choice().whole())
        .filter(
            entry ->
                IntStream.of(requireNonNull(bindings.get(entry.input())).slots())
                    .filter(slot -> slot != Binding.FIXED)
                    .anyMatch(
                        slot ->
                            point[slot] == box.least()[slot] || point[slot] == box.most()[slot]))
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
      double[] fitted =
          fitted(
              place(entry.decision().name()),
              entry.decision(),
              entry.choice().whole(),
              valuesOf(entry.decision(), given));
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
    return fitted(place(decision.name()), decision, decision.role() == Role.INTEGER, given);
  }

  /** A value for each period. A lone value gives way to the bounds of periods that exclude it. */
  static double[] fitted(String place, Decision decision, boolean whole, double[] given) {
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
    if (DoubleStream.of(wanted).anyMatch(Double::isInfinite)) {
      throw new InputException(
          place, "'" + decision.name() + "' is given an infinite value", "Give a finite one.");
    }
    if (whole && DoubleStream.of(wanted).anyMatch(value -> value != Math.rint(value))) {
      throw new InputException(
          place, "'" + decision.name() + "' is an integer", "Give a whole number.");
    }
    IntStream.of(outside).forEach(t -> wanted[t] = clamp(decision, t, wanted[t]));
    return wanted;
  }

  /** Of a range with an infinite end: the value nearest 0, unless that is on the other end. */
  private static double middle(double lower, double upper, double nearZero) {
    if (Double.isFinite(upper - lower)) {
      return (lower + upper) / 2;
    }
    double step = Math.max(1, Math.abs(nearZero));
    return nearZero == lower ? lower + step : nearZero == upper ? upper - step : nearZero;
  }

  private static double clamp(Decision decision, int t, double value) {
    return Math.max(decision.lower()[t], Math.min(decision.upper()[t], value));
  }

  private static String place(String name) {
    return "decisions." + name;
  }
}
