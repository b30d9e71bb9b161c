package dev.turnpike.model.instance;

import dev.turnpike.model.Decision;
import dev.turnpike.model.Evaluation;
import dev.turnpike.model.InputException;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.compile.Layout;
import dev.turnpike.model.compile.OpenBounds;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.findings.ObjectiveName;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.text.Option;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** A compiled model: the problem to search, and the meaning of that problem's points. */
public interface Instance {
  Problem problem();

  boolean maximizes();

  /** The definition that is the objective, if the objective is nothing but its name. */
  default Optional<ObjectiveName> objectiveName() {
    return Optional.empty();
  }

  int periods();

  List<Quantity> parameters();

  List<Decision> decisions();

  /** What results call each coordinate of a point. */
  List<String> coordinateNames();

  /** The options that this kind of model takes, under any method. */
  default List<Option> options() {
    return List.of();
  }

  /** The objective, from the kernel that searches use, and every named quantity at a point. */
  Evaluation describe(double[] point);

  /** The same at given decisions. Throws {@link InputException} if they are wrong. */
  Evaluation evaluate(Map<String, double[]> decisions);

  /** Whether some states must be in their domains after the last period. */
  default boolean hasFinalDomains() {
    return false;
  }

  /** Whether some decision lacks a bound, so that it is searched within a box of our choosing. */
  default boolean isOpen() {
    return problem().space().box().isOpen();
  }

  /**
   * The decisions that are not well inside that box at a point, each with the share of the way from
   * its guess to the box's side that it has gone.
   */
  default Map<String, Double> beyondBox(double[] point) {
    Box box = problem().space().box();
    int[] beyond =
        IntStream.range(0, point.length)
            .filter(i -> box.outwards(i, point[i]) >= OpenBounds.NEAR_SIDE)
            .toArray();
    List<String> names = beyond.length == 0 ? List.of() : coordinateNames();
    Map<String, Double> shares = new LinkedHashMap<>();
    for (int i : beyond) {
      shares.merge(Layout.decisionOf(names.get(i)), box.outwards(i, point[i]), Math::max);
    }
    return shares;
  }

  /**
   * Each player's payoff, or each of several objectives, at decisions that {@link #evaluate} takes.
   */
  default List<Finding> criteria(Map<String, double[]> decisions) {
    return List.of();
  }

  /** Warnings about an answer that only the model can give. */
  default List<String> doubts(double[] point) {
    return List.of();
  }

  /** What the model adds to the result at a point. */
  default List<Finding> findings(double[] point) {
    return List.of();
  }

  /** Warnings of likely mistakes in a model that can still be solved. */
  List<String> warnings();

  /** Roughly the bytes that the graph and the paths of a result take. */
  long memory();

  /** A cost as an objective in the model's own sign, or the reverse. */
  default double signed(double value) {
    return maximizes() ? 0 - value : value;
  }
}
