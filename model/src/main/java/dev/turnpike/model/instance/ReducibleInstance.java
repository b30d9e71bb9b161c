package dev.turnpike.model.instance;

import dev.turnpike.model.Decision;
import dev.turnpike.model.Evaluation;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.findings.ObjectiveName;
import dev.turnpike.model.text.Option;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An instance whose problem also offers a reduced system. Evaluations and findings are those of the
 * full system.
 */
record ReducibleInstance(Instance full, ReducibleProblem problem) implements Instance {
  @Override
  public boolean maximizes() {
    return full.maximizes();
  }

  @Override
  public Optional<ObjectiveName> objectiveName() {
    return full.objectiveName();
  }

  @Override
  public int periods() {
    return full.periods();
  }

  @Override
  public List<Quantity> parameters() {
    return full.parameters();
  }

  @Override
  public List<Decision> decisions() {
    return full.decisions();
  }

  @Override
  public List<String> coordinateNames() {
    return full.coordinateNames();
  }

  @Override
  public boolean hasFinalDomains() {
    return full.hasFinalDomains();
  }

  @Override
  public List<Option> options() {
    return full.options();
  }

  @Override
  public Evaluation describe(double[] point) {
    return full.describe(point);
  }

  @Override
  public Evaluation evaluate(Map<String, double[]> decisions) {
    return full.evaluate(decisions);
  }

  @Override
  public List<Finding> findings(double[] point) {
    return full.findings(point);
  }

  @Override
  public List<String> warnings() {
    return full.warnings();
  }

  @Override
  public long memory() {
    return 2 * full.memory();
  }
}
