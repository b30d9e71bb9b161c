package dev.turnpike.model.newton;

import dev.turnpike.model.kernel.SecondOrder;
import dev.turnpike.model.kkt.Sparsity;
import dev.turnpike.model.kkt.Stages;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The units in which the method measures, so that those of the model do not matter.
 *
 * <p>A size is a typical magnitude, and a weight is the cost at stake from that stage on. The
 * barrier and all errors are relative to the weights. Otherwise discounting would leave the late
 * periods unsolved, however small the error.
 */
final class Scaling {
  /** A bounded unknown's size is at least this share of its range, or of 1 if that is less. */
  private static final double LEAST_SIZE = 0.1;

  /** Where the slope vanishes, this share of the curvature gives the weight. */
  private static final double CURVATURE_SHARE = 0.01;

  /** No weight is further below the largest, which keeps their products from underflowing. */
  private static final double LEAST_WEIGHT = 1e-60;

  /**
   * Nor is any above this many times the cost, or 1. Otherwise a steep penalty would make all else
   * look like rounding.
   */
  private static final double MOST_WEIGHT = 1e3;

  /**
   * Inequality rows are relaxed by this times the barrier parameter. So {@code m >= 0.6} beside
   * {@code final(m) == 0.6} still has an interior, and bounded multipliers.
   */
  private static final double RELAXATION = 0.01;

  /**
   * An equality is a row this stiff. So one that is redundant, or that nothing can move yet, leaves
   * the matrix regular, and its multiplier makes up the difference within a step or two.
   */
  private static final double EQUALITY_STIFFNESS = 1e9;

  /** Terms up to this many times their weight are ordinary. Errors in larger ones are relative. */
  private static final double LARGE_TERMS = 100;

  /** As a share of the total weight. */
  private static final double STALE = 1e-3;

  /** Of each unknown; 0 for one that is fixed. */
  final double[] size;

  final double[] weight;

  /** Of the largest term of each row; 0 for a row that nothing free moves. */
  final double[] rowSize;

  private final double[] stageWeight;

  /** Of each of the {@link Inequalities}; 0 for those of fixed unknowns and constant rows. */
  final double[] barrierWeight;

  /** Of each of those, for a barrier parameter of 1; 0 for a bound. */
  final double[] relaxation;

  /** The inverse of each row's size, and the stiffness that holds it at 0; 0 for a constant one. */
  final double[] perRowSize;

  final double[] firmness;

  /** The largest weight of a stage, and the sum of all. */
  double largestWeight;

  double totalWeight;

  private double mostWeight;

  /** The cost at the last measurement, and the least total weight of any since the start. */
  private double measuredCost;

  double leastTotalWeight;

  /** The number of stages from the root to a leaf. */
  final int depth;

  private final Shape shape;
  private final Sparsity sparsity;
  private final Stages stages;
  private final Inequalities inequalities;
  private final boolean[] hasChild;
  private final int leaves;

  Scaling(Shape shape, Inequalities inequalities) {
    this.shape = shape;
    this.inequalities = inequalities;
    sparsity = shape.sparsity();
    stages = sparsity.stages();
    size = new double[shape.unknowns()];
    weight = new double[shape.unknowns()];
    rowSize = new double[shape.rows()];
    stageWeight = new double[stages.count()];
    perRowSize = new double[shape.rows()];
    firmness = new double[shape.rows()];
    relaxation = new double[inequalities.count];
    barrierWeight = new double[inequalities.count];
    hasChild = new boolean[stages.count()];
    int parents = 0;
    for (int parent : stages.parent()) {
      if (parent != Stages.NONE && !hasChild[parent]) {
        hasChild[parent] = true;
        parents++;
      }
    }
    leaves = stages.count() - parents;
    int steps = 0;
    for (int k = stages.count() - 1; k != Stages.NONE; k = stages.parent()[k]) {
      steps++;
    }
    depth = steps;
  }

  /** Says what is free, which {@link #measure} then keeps to. */
  void free(boolean[] unknowns, boolean[] rows) {
    leastTotalWeight = Double.POSITIVE_INFINITY;
    Arrays.setAll(size, j -> unknowns[j] ? 1 : 0);
    Arrays.setAll(rowSize, row -> rows[row] ? 1 : 0);
  }

  void measure(double[] x, Derivatives derivatives) {
    measureUnknowns(x);
    double largest = measureEffects(x, derivatives);
    measureRows(derivatives);
    weigh(largest);
    derive();
    measuredCost = derivatives.cost;
    leastTotalWeight = Math.min(leastTotalWeight, totalWeight);
  }

  /** What an error is relative to: the weight, or a share of the terms if they are much larger. */
  double unit(double weight, double terms) {
    return Math.max(weight, Math.min(mostWeight, terms / LARGE_TERMS));
  }

  /** Whether some slope is so steep that its rounding error is as large as the cost itself. */
  boolean swampsCost(Derivatives ofCost) {
    return IntStream.range(0, size.length)
        .anyMatch(
            j ->
                LineSearch.ROUNDING * finite(ofCost.gradient[j]) * size[j]
                    > Math.max(1, Math.abs(ofCost.cost)));
  }

  /** Whether the cost has moved so far since the last measurement that this may no longer fit. */
  boolean isStale(double cost) {
    double stake = Math.abs(cost) + Math.abs(measuredCost) + Math.min(1, leastTotalWeight);
    return Math.abs(cost - measuredCost) > STALE * Math.min(totalWeight, stake);
  }

  /** Sets all that follows from the sizes, and the weights of stages and shared unknowns. */
  private void derive() {
    largestWeight = 0;
    totalWeight = 0;
    for (int k = 0; k < stages.count(); k++) {
      Arrays.fill(weight, stages.firstUnknown()[k], stages.firstUnknown()[k + 1], stageWeight[k]);
      Arrays.fill(firmness, stages.firstRow()[k], stages.firstRow()[k + 1], stageWeight[k]);
      largestWeight = stageWeight[k] > largestWeight ? stageWeight[k] : largestWeight;
      totalWeight += stageWeight[k];
    }
    for (int p = 0; p < barrierWeight.length; p++) {
      int i = inequalities.index[p];
      if (p < inequalities.bounds) {
        barrierWeight[p] = size[i] == 0 ? 0 : weight[i];
      } else {
        barrierWeight[p] = rowSize[i] == 0 ? 0 : firmness[i];
        relaxation[p] = RELAXATION * rowSize[i] * (firmness[i] / largestWeight);
      }
    }
    for (int row = 0; row < firmness.length; row++) {
      perRowSize[row] = rowSize[row] == 0 ? 0 : 1 / rowSize[row];
      firmness[row] *= EQUALITY_STIFFNESS * perRowSize[row] * perRowSize[row];
    }
  }

  /** A state's size is its largest so far, so that it follows growth but not decay. */
  private void measureUnknowns(double[] x) {
    int states = stages.states();
    double[] mean = new double[states];
    for (int k = 0; k < stages.count(); k++) {
      for (int i = 0; i < states; i++) {
        double magnitude = Math.abs(x[stages.firstUnknown()[k] + i]);
        mean[i] += magnitude < Double.POSITIVE_INFINITY ? magnitude / stages.count() : 0;
      }
    }
    double[] largest = new double[stages.firstShared()];
    for (int k = 0; k < stages.count(); k++) {
      int first = stages.firstUnknown()[k];
      int parent = stages.parent()[k];
      for (int i = 0; i < stages.width(k); i++) {
        double own = Math.abs(x[first + i]);
        double before =
            parent != Stages.NONE && i < stages.width(parent)
                ? largest[stages.firstUnknown()[parent] + i]
                : i < states && own == 0 ? mean[i] : 0;
        largest[first + i] = own > before && own < Double.POSITIVE_INFINITY ? own : before;
        resize(first + i, largest[first + i], i < states);
      }
    }
    for (int j = stages.firstShared(); j < size.length; j++) {
      resize(j, Math.abs(x[j]), false);
    }
  }

  private void resize(int j, double magnitude, boolean isState) {
    if (size[j] != 0) {
      double range = shape.upper()[j] - shape.lower()[j];
      double least = isState ? (magnitude > 0 ? 0 : 1) : LEAST_SIZE * (range < 1 ? range : 1);
      size[j] = magnitude > range ? range : magnitude > least ? magnitude : least;
    }
  }

  private void measureRows(Derivatives derivatives) {
    int[] rowStart = sparsity.rowStart();
    for (int row = 0; row < rowSize.length; row++) {
      double largest = 0;
      for (int at = rowStart[row]; at < rowStart[row + 1]; at++) {
        double term = finite(derivatives.jacobian[at]) * size[sparsity.column()[at]];
        largest = term > largest ? term : largest;
      }
      // Where a row is flat, as a square is at 0, its slope says nothing of its size.
      double value = LEAST_SIZE * finite(derivatives.rows[row]);
      largest = value > largest ? value : largest;
      rowSize[row] = rowSize[row] == 0 ? 0 : largest > 0 ? largest : 1;
    }
  }

  /** Puts each unknown's own effect on the cost in {@link #weight}, and returns the largest. */
  private double measureEffects(double[] x, Derivatives ofCost) {
    Arrays.fill(weight, 0);
    for (int at = 0; at < ofCost.hessian.length; at++) {
      int j = sparsity.hessianRow()[at];
      weight[j] += j == sparsity.hessianColumn()[at] ? ofCost.hessian[at] : 0;
    }
    mostWeight = MOST_WEIGHT * Math.max(1, finite(ofCost.cost));
    double largest = 0;
    for (int j = 0; j < weight.length; j++) {
      double slope = ofCost.gradient[j];
      double curvature = weight[j];
      double reach = size[j];
      // A logarithm or a root grows steep towards 0, so its slope holds only over a short reach.
      if (slope * x[j] * curvature < 0) {
        reach = Math.min(reach, Math.max(Math.abs(x[j]), Math.abs(slope / curvature)));
        size[j] = curvature > 0 ? reach : size[j];
      }
      weight[j] =
          Math.min(
              mostWeight, reach * (finite(slope) + CURVATURE_SHARE * finite(curvature) * reach));
      largest = weight[j] > largest ? weight[j] : largest;
    }
    return largest > 0 ? largest : 1;
  }

  private void weigh(double largest) {
    double[] ofStage = stageWeights(largest);
    int firstShared = stages.firstShared();
    double[] ofShared = new double[weight.length - firstShared];
    forEachSharedUse((stage, j) -> ofShared[j - firstShared] += ofStage[stage]);
    for (int j = firstShared; j < weight.length; j++) {
      weight[j] = ofShared[j - firstShared] > 0 ? ofShared[j - firstShared] : largest;
    }
    System.arraycopy(ofStage, 0, stageWeight, 0, ofStage.length);
  }

  /** From each unknown's own effect on the cost, which is in {@link #weight} meanwhile. */
  private double[] stageWeights(double largest) {
    double[] own = new double[stages.count()];
    for (int k = 0; k < own.length; k++) {
      for (int j = stages.firstUnknown()[k]; j < stages.firstUnknown()[k + 1]; j++) {
        own[k] = weight[j] > own[k] ? weight[j] : own[k];
      }
    }
    // A control that the states of the world share belongs to its period in each of them.
    int firstShared = stages.firstShared();
    int[] uses = new int[weight.length - firstShared];
    forEachSharedUse((stage, j) -> uses[j - firstShared]++);
    double[] sum = new double[own.length];
    int[] count = new int[own.length];
    forEachSharedUse(
        (stage, j) -> {
          if (uses[j - firstShared] <= leaves && weight[j] > 0) {
            sum[stage] += weight[j] / uses[j - firstShared];
            count[stage]++;
          }
        });
    // The mean, since in a large static model one total can outweigh each of its many parts.
    Arrays.setAll(own, k -> count[k] == 0 ? own[k] : Math.max(own[k], sum[k] / count[k]));
    for (int k = own.length - 1; k >= 0; k--) {
      int parent = stages.parent()[k];
      if (parent != Stages.NONE) {
        if (!hasChild[k]) {
          // A final value is the work of all periods together.
          own[k] = Math.max(own[k] / depth, Math.min(own[k], own[parent]));
        }
        own[parent] = own[k] > own[parent] ? own[k] : own[parent];
      }
    }
    for (int k = 0; k < own.length; k++) {
      int parent = stages.parent()[k];
      double inherited = parent == Stages.NONE ? largest / own.length : own[parent];
      own[k] = own[k] == 0 ? inherited : Math.max(own[k], LEAST_WEIGHT * largest);
    }
    return own;
  }

  private interface SharedUse {
    void accept(int stage, int unknown);
  }

  /** Once for each stage and each shared unknown in its rows, curvature or children's dynamics. */
  private void forEachSharedUse(SharedUse use) {
    int firstShared = stages.firstShared();
    int[] lastUser = new int[weight.length - firstShared];
    Arrays.fill(lastUser, Stages.NONE);
    SharedUse once =
        (stage, j) -> {
          if (j >= firstShared && lastUser[j - firstShared] != stage) {
            lastUser[j - firstShared] = stage;
            use.accept(stage, j);
          }
        };
    int[] rowStart = sparsity.rowStart();
    for (int k = 0; k < stages.count() && lastUser.length > 0; k++) {
      int ownRows = rowStart[stages.firstRow()[k] + stages.states()];
      int parent = stages.parent()[k] == Stages.NONE ? k : stages.parent()[k];
      for (int at = rowStart[stages.firstRow()[k]]; at < rowStart[stages.firstRow()[k + 1]]; at++) {
        once.accept(at < ownRows ? parent : k, sparsity.column()[at]);
      }
      for (int at = stages.firstHessianEntry()[k]; at < stages.firstHessianEntry()[k + 1]; at++) {
        once.accept(k, sparsity.hessianRow()[at]);
        once.accept(k, sparsity.hessianColumn()[at]);
      }
    }
  }

  /** The magnitude of a number, or 0 if it stands for infinity. */
  private static double finite(double value) {
    double magnitude = Math.abs(value);
    return magnitude < SecondOrder.STEEPEST ? magnitude : 0;
  }

  void transfer(Transfer transfer) {
    transfer.move(size);
    transfer.move(rowSize);
    transfer.move(stageWeight);
    measuredCost = transfer.move(measuredCost);
    mostWeight = transfer.move(mostWeight);
    leastTotalWeight = transfer.move(leastTotalWeight);
    transfer.move(weight, stages.firstShared());
    if (transfer.isLoading()) {
      derive();
    }
  }
}
