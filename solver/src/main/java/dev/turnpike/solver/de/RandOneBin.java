package dev.turnpike.solver.de;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.random.RandomStream;

/** rand/1/bin of Storn and Price. */
record RandOneBin(Box box, double factor, double rate) implements Strategy {
  @Override
  public Offspring breed(double[][] members, long evaluations, RandomStream random) {
    int size = members.length;
    double[][] trials = new double[size][];
    for (int i = 0; i < size; i++) {
      int base = Mutant.another(size, i, i, i, random);
      int plus = Mutant.another(size, i, base, base, random);
      int minus = Mutant.another(size, i, base, plus, random);
      trials[i] =
          new Mutant(members[base], 0, members[base], factor, members[plus], members[minus])
              .binomial(members[i], rate, box, random);
    }
    return new Offspring(trials, new double[size], new double[size]);
  }
}
