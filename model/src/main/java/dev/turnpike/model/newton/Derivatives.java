package dev.turnpike.model.newton;

import dev.turnpike.model.kkt.Sparsity;

/** A program's values and derivatives at one point, laid out by its {@link Sparsity}. */
public final class Derivatives {

  public double cost;
  public final double[] rows;
  public final double[] gradient;
  public final double[] jacobian;
  public final double[] hessian;

  public Derivatives(Sparsity sparsity) {
    rows = new double[sparsity.rows()];
    gradient = new double[sparsity.unknowns()];
    jacobian = new double[sparsity.column().length];
    hessian = new double[sparsity.hessianRow().length];
  }

  /** With a Hessian of its own, and the other's arrays for the rest. */
  Derivatives(Derivatives other) {
    rows = other.rows;
    gradient = other.gradient;
    jacobian = other.jacobian;
    hessian = new double[other.hessian.length];
  }
}
