package dev.turnpike.model.staged;

import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.kkt.KktSolver;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Where each state, decision and root lies among the unknowns. Each state of the world is a chain
 * of stages. What they have in common is shared, as are the variables.
 */
final class Unknowns {
  /** With this many states, and under half as many decisions, simulating beats factoring. */
  private static final int MANY_STATES = 24;

  /** Dense blocks pay up to this width, and a dense border up to this many shared unknowns. */
  private static final int WIDEST_STAGE = 120;

  private static final int WIDEST_BORDER = 2500;

  /** A border wider than this is worse than a sparse factor if a period has few states in all. */
  private static final int WIDE_BORDER = 300;

  private static final int NONE = -1;

  final int periods;
  final int stages;
  final int[] firstUnknown;

  /** For each choice, its unknown in each stage, or else in each state of the world. */
  final int[][] ofChoice;

  /** The unknown of each coordinate of the joint point. */
  final int[] ofDecision;

  final double[] lower;
  final double[] upper;
  final KktSolver.Kind solver;

  private final StagedModel model;
  private final Scenarios scenarios;
  private int count;

  Unknowns(StagedModel model, Scenarios scenarios, int periods) {
    this.model = model;
    this.scenarios = scenarios;
    this.periods = periods;
    stages = Math.multiplyExact(periods, scenarios.count());
    firstUnknown = new int[stages + 1];
    ofChoice = new int[model.choices().size()][];
    Arrays.setAll(
        ofChoice, c -> new int[model.choices().get(c).perPeriod() ? stages : scenarios.count()]);
    ofDecision = new int[scenarios.box().dimension()];
    Arrays.fill(ofDecision, NONE);
    int states = model.states().size();
    boolean condensed =
        states >= MANY_STATES
            && 2 * ofDecision.length < states
            && model.choices().stream()
                .noneMatch(each -> each instanceof Choice.Solved && each.perPeriod());
    int[] perPeriod =
        IntStream.range(0, ofChoice.length)
            .filter(c -> model.choices().get(c).perPeriod())
            .toArray();
    int widest = numberOwn(perPeriod, condensed ? new BitSet() : ownSlots());
    numberShared(perPeriod);
    lower = new double[count];
    upper = new double[count];
    bound();
    int shared = count - firstUnknown[stages];
    boolean sparse =
        shared == count
            || widest > WIDEST_STAGE
            || shared
                > (states * scenarios.count() < WIDEST_STAGE / 2 ? WIDE_BORDER : WIDEST_BORDER);
    solver =
        condensed
            ? KktSolver.Kind.CONDENSED
            : sparse ? KktSolver.Kind.SPARSE : KktSolver.Kind.RICCATI;
  }

  /** The coordinates that one stage alone reads. */
  private BitSet ownSlots() {
    BitSet own = (BitSet) scenarios.own().clone();
    for (Choice choice : model.choices()) {
      if (choice instanceof Choice.Decided decided && !choice.perPeriod()) {
        own.clear(decided.binding().slot(0));
      }
    }
    return own;
  }

  /** Returns the most that a stage has. */
  private int numberOwn(int[] perPeriod, BitSet own) {
    int widest = 0;
    for (int stage = 0; stage < stages; stage++) {
      count += model.states().size();
      for (int c : perPeriod) {
        int slot = slot(c, stage % periods);
        ofChoice[c][stage] =
            slot == Binding.FIXED ? count++ : own.get(slot) ? number(slot, stage / periods) : NONE;
      }
      firstUnknown[stage + 1] = count;
      widest = Math.max(widest, count - firstUnknown[stage]);
    }
    return widest;
  }

  /** Controls go by period, so that the recursion from the last one meets few columns at first. */
  private void numberShared(int[] perPeriod) {
    for (int stage = 0; stage < stages; stage++) {
      for (int c : perPeriod) {
        if (ofChoice[c][stage] == NONE) {
          ofChoice[c][stage] = number(slot(c, stage % periods), stage / periods);
        }
      }
    }
    for (int c = 0; c < ofChoice.length; c++) {
      for (int w = 0; w < scenarios.count() && !model.choices().get(c).perPeriod(); w++) {
        ofChoice[c][w] = slot(c, 0) == Binding.FIXED ? count++ : number(slot(c, 0), w);
      }
    }
  }

  /** A choice's coordinate in a state's point; none for a root, or where its bounds fix it. */
  int slot(int choice, int period) {
    return model.choices().get(choice) instanceof Choice.Decided decided
        ? decided.binding().slot(period)
        : Binding.FIXED;
  }

  private int number(int slot, int world) {
    int joint = scenarios.sources()[world][slot];
    if (ofDecision[joint] == NONE) {
      ofDecision[joint] = count++;
    }
    return ofDecision[joint];
  }

  private void bound() {
    Arrays.fill(lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    for (int c = 0; c < ofChoice.length; c++) {
      Choice choice = model.choices().get(c);
      double[] from =
          choice instanceof Choice.Solved root
              ? root.lower()
              : ((Choice.Decided) choice).binding().fixed();
      double[] to = choice instanceof Choice.Solved root ? root.upper() : from;
      for (int k = 0; k < ofChoice[c].length; k++) {
        lower[ofChoice[c][k]] = from[from.length == 1 ? 0 : k % periods];
        upper[ofChoice[c][k]] = to[to.length == 1 ? 0 : k % periods];
      }
    }
    for (int i = 0; i < ofDecision.length; i++) {
      lower[ofDecision[i]] = scenarios.box().least()[i];
      upper[ofDecision[i]] = scenarios.box().most()[i];
    }
  }

  int of(Leaf.Unknown leaf, int stage) {
    if (leaf instanceof Leaf.State state) {
      return firstUnknown[stage] + state.index();
    }
    int choice = ((Leaf.Chosen) leaf).index();
    return ofChoice[choice][model.choices().get(choice).perPeriod() ? stage : stage / periods];
  }

  /** Whether a leaf is the same unknown in every stage. */
  boolean isGlobal(Leaf leaf) {
    return leaf instanceof Leaf.Chosen chosen
        && !model.choices().get(chosen.index()).perPeriod()
        && of(chosen, 0) == of(chosen, stages - 1);
  }
}
