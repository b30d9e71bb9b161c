package dev.turnpike.model.staged;

import dev.turnpike.model.problem.Box;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The states of the world over which a model's cost is averaged, and how their points make up one
 * joint point.
 *
 * @param box of the joint point
 * @param templates for each state, its point with the uncertain parameters filled in
 * @param sources for each state, where each coordinate of its point is in the joint one, or {@link
 *     #PARAMETER}
 * @param own the coordinates of a state's point that no other state shares
 */
public record Scenarios(
    Box box, double[] probabilities, double[][] templates, int[][] sources, BitSet own) {
  public static final int PARAMETER = -1;

  /** The one state of a model without uncertainty. */
  public static Scenarios certain(Box box) {
    int size = box.dimension();
    BitSet all = new BitSet();
    all.set(0, size);
    return new Scenarios(
        box,
        new double[] {1},
        new double[1][size],
        new int[][] {IntStream.range(0, size).toArray()},
        all);
  }

  /** The coordinates in {@code learnt} may differ by state, and those in {@code parameters} do. */
  public static Scenarios of(
      Box single, double[] probabilities, double[][] templates, BitSet parameters, BitSet learnt) {
    IntStream.Builder origins = IntStream.builder();
    int[][] sources = new int[probabilities.length][single.dimension()];
    int count = 0;
    for (int w = 0; w < sources.length; w++) {
      for (int i = 0; i < single.dimension(); i++) {
        boolean fresh = !parameters.get(i) && (w == 0 || learnt.get(i));
        sources[w][i] = fresh ? count++ : parameters.get(i) ? PARAMETER : sources[0][i];
        if (fresh) {
          origins.add(i);
        }
      }
    }
    return new Scenarios(
        single.select(origins.build().toArray()), probabilities, templates, sources, learnt);
  }

  /** The one state in which some decisions are held, as its parameters. */
  public static Scenarios holding(Box single, BitSet held) {
    BitSet own = new BitSet();
    own.set(0, single.dimension());
    return of(single, new double[] {1}, new double[][] {single.guess()}, held, own);
  }

  /** The same, with those decisions at these values, in order. */
  public Scenarios at(double[] values) {
    double[] template = new double[sources[0].length];
    int[] held = parameters().stream().toArray();
    for (int k = 0; k < held.length; k++) {
      template[held[k]] = values[k];
    }
    return new Scenarios(box, probabilities, new double[][] {template}, sources, own);
  }

  /** For a model with further decisions after these, which each state has to itself. */
  public Scenarios extendedTo(Box single) {
    int before = templates[0].length;
    int added = single.dimension() - before;
    int joint = box.dimension();
    int[] origins = new int[joint + added * count()];
    int[][] longer = new int[count()][single.dimension()];
    for (int w = 0; w < count(); w++) {
      for (int i = 0; i < single.dimension(); i++) {
        longer[w][i] = i < before ? sources[w][i] : joint + w * added + i - before;
        if (longer[w][i] != PARAMETER) {
          origins[longer[w][i]] = i;
        }
      }
    }
    BitSet more = (BitSet) own.clone();
    more.set(before, single.dimension());
    return new Scenarios(
        single.select(origins),
        probabilities,
        Stream.of(templates)
            .map(each -> Arrays.copyOf(each, single.dimension()))
            .toArray(double[][]::new),
        longer,
        more);
  }

  /** The coordinates of a state's point that stand for uncertain parameters. */
  public BitSet parameters() {
    BitSet parameters = new BitSet();
    IntStream.range(0, sources[0].length)
        .filter(i -> sources[0][i] == PARAMETER)
        .forEach(parameters::set);
    return parameters;
  }

  public int count() {
    return probabilities.length;
  }

  /** The point of one state of the world. */
  public double[] pointIn(int world, double[] joint) {
    double[] point = templates[world].clone();
    int[] source = sources[world];
    for (int i = 0; i < point.length; i++) {
      if (source[i] != PARAMETER) {
        point[i] = joint[source[i]];
      }
    }
    return point;
  }

  double[][] points(double[] joint) {
    return IntStream.range(0, count()).mapToObj(w -> pointIn(w, joint)).toArray(double[][]::new);
  }
}
