package dev.turnpike.model;

import dev.turnpike.model.front.Form;
import dev.turnpike.model.front.Frontend;
import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.text.Options;
import java.util.Map;
import java.util.Optional;

/** Short ways to compile and evaluate in tests. */
public final class Models {
  private Models() {}

  public static Model compile(String text) {
    return Model.compile(new ModelSource("test.model", text), Map.of());
  }

  public static Problem problem(String text) {
    return instance(text).problem();
  }

  public static Instance instance(String text) {
    return Frontend.compile(
            new ModelSource("test.model", text),
            Map.of(),
            new Options(Map.of()),
            Optional.empty(),
            Form.PATH)
        .instance();
  }

  /** The gradient of the objective of a model that has no events. */
  public static double[] gradient(String text, double... point) {
    Batch<?> slopes = new Batch.Slopes(new double[][] {point}, new int[] {0}, new double[0]);
    return problem(text).evaluator().evaluate(slopes)[0];
  }
}
