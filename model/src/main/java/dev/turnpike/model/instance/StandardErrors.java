package dev.turnpike.model.instance;

import dev.turnpike.model.InputException;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.compile.Squares;
import dev.turnpike.model.findings.StandardErrorReport;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.graph.Tangents;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.NormalsOutcome;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * Standard errors of the variables at an optimum, from exact derivatives, or the reason why there
 * are none.
 */
public final class StandardErrors {
  public static final Option OPTION =
      new Option(
          "standard_errors",
          "false",
          "true, or least-squares or likelihood to say which formula applies");
  private static final String SQUARES = "least-squares";
  private static final String LIKELIHOOD = "likelihood";
  private static final String ASSUMED =
      "the objective is a log-likelihood, or its negative; if it is not, these errors do not apply";
  private static final int MOST_VARIABLES = 500;

  /** With the matrix scaled to a unit diagonal, a smaller eigenvalue is rounding. */
  private static final double FLAT_SQUARES = 1e-13;

  /** A Hessian along a curved ridge is singular only as exactly as the optimum is known. */
  private static final double FLAT_LIKELIHOOD = 1e-9;

  /** A variable lies along a flat axis if its component in that unit vector exceeds this. */
  private static final double RIDGE_COMPONENT = 0.01;

  private final Formulation model;
  private final Problem problem;
  private final List<Node> variables;
  private final List<String> names;
  private final Optional<Squares> squares;
  private final Optional<Problem> firstDerivatives;
  private final boolean assumesLikelihood;
  private final boolean transformsSquares;

  private StandardErrors(Formulation model, Problem problem, String formula) {
    this.model = model;
    this.problem = problem;
    variables = model.layout().variables();
    names = model.layout().coordinateNames();
    squares =
        formula.equals(LIKELIHOOD) || (!formula.equals(SQUARES) && model.maximizes())
            ? Optional.empty()
            : model.squares();
    assumesLikelihood = squares.isEmpty() && !formula.equals(LIKELIHOOD);
    transformsSquares =
        assumesLikelihood && Squares.areTransformedIn(model.graph(), model.cost(), model.periods());
    boolean hasRoot = model.graph().nodes().stream().anyMatch(node -> node.op() == Op.ROOT);
    if (variables.isEmpty()
        || variables.size() > MOST_VARIABLES
        || model.program().isPresent()
        || (hasRoot && squares.isEmpty())) {
      throw new InputException(
          Options.place(OPTION),
          "standard errors need equations whose free decisions are 1 to "
              + MOST_VARIABLES
              + " variables, with no root in a likelihood",
          "Fix any integers and controls with --set, or leave the option out.");
    }
    if (formula.equals(SQUARES) && squares.isEmpty()) {
      throw new InputException(
          Options.place(OPTION),
          "the objective is not a sum of squares",
          "Write it as in: minimize sum((y - fitted)^2)");
    }
    firstDerivatives =
        squares.isPresent()
            ? Optional.empty()
            : Optional.of(
                CompiledProblem.ofColumns(
                    model,
                    variables.stream()
                        .map(
                            input ->
                                Tangents.of(model.graph(), input, List.of(model.cost())).get(0))
                        .toList()));
  }

  /** Empty unless the options ask for them. */
  static Optional<StandardErrors> ifWanted(Formulation model, Problem problem, Options options) {
    String formula = options.choice(OPTION, "false", "no", "true", "yes", SQUARES, LIKELIHOOD);
    return formula.matches("false|no")
        ? Optional.empty()
        : Optional.of(new StandardErrors(model, problem, formula));
  }

  StandardErrorReport at(double[] point) {
    if (transformsSquares) {
      return withheld(
          "the objective is a function of a sum of squares, for which neither formula holds. Minimize the sum itself");
    }
    int n = point.length;
    List<String> bound = model.layout().atBounds(point);
    if (!bound.isEmpty()) {
      return withheld("the optimum is on a bound of " + String.join(", ", bound));
    }
    if (model.rowCount() > 0
        && DoubleStream.of(
                problem.evaluator().evaluate(new Batch.Multipliers(new double[][] {point}))[0])
            .skip(1)
            .anyMatch(weight -> weight > 0)) {
      return withheld("a constraint binds at the optimum");
    }
    if (squares.isEmpty()) {
      double[][] hessian =
          firstDerivatives
              .orElseThrow()
              .evaluator()
              .evaluate(
                  new Batch.Slopes(
                      Collections.nCopies(n, point).toArray(double[][]::new),
                      IntStream.rangeClosed(1, n).toArray(),
                      new double[0]));
      return inverted(hessian, 1, FLAT_LIKELIHOOD);
    }
    if (squares.get().observations() <= n) {
      return withheld("there are no more observations than variables");
    }
    NormalsOutcome normals =
        problem.evaluator().outcomes(new Batch.Normals(new double[][] {point})).get(0);
    return inverted(
        normals.matrix(),
        normals.squares() / (double) (squares.get().observations() - n),
        FLAT_SQUARES);
  }

  private StandardErrorReport inverted(double[][] matrix, double variance, double flat) {
    int n = matrix.length;
    double[] scales =
        IntStream.range(0, n)
            .mapToDouble(i -> matrix[i][i] == 0 ? 1 : Math.sqrt(Math.abs(matrix[i][i])))
            .toArray();
    RealMatrix scaled = MatrixUtils.createRealMatrix(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        scaled.setEntry(i, j, (matrix[i][j] + matrix[j][i]) / 2 / (scales[i] * scales[j]));
      }
    }
    if (!Double.isFinite(scaled.getFrobeniusNorm())) {
      return withheld("the derivatives are not finite at the optimum");
    }
    EigenDecomposition axes = new EigenDecomposition(scaled);
    double[] curvatures = axes.getRealEigenvalues();
    List<String> ridge =
        IntStream.range(0, n)
            .filter(
                i ->
                    IntStream.range(0, n)
                        .anyMatch(
                            k ->
                                curvatures[k] < flat
                                    && Math.abs(axes.getV().getEntry(i, k)) > RIDGE_COMPONENT))
            .mapToObj(names::get)
            .toList();
    if (!ridge.isEmpty()) {
      return withheld(
          "the answer lies on a ridge, along which the data do not determine "
              + String.join(", ", ridge));
    }
    Map<String, Double> errors = new LinkedHashMap<>();
    for (int i = 0; i < n; i++) {
      double sum = 0;
      for (int k = 0; k < n; k++) {
        sum += axes.getV().getEntry(i, k) * axes.getV().getEntry(i, k) / curvatures[k];
      }
      errors.put(names.get(i), Math.sqrt(variance * sum) / scales[i]);
    }
    return new StandardErrorReport(
        formula(),
        Optional.of(errors),
        Optional.empty(),
        Optional.of(ASSUMED).filter(text -> assumesLikelihood));
  }

  private StandardErrorReport withheld(String reason) {
    return new StandardErrorReport(
        formula(), Optional.empty(), Optional.of(reason), Optional.empty());
  }

  private String formula() {
    return squares.isPresent() ? SQUARES : LIKELIHOOD;
  }
}
