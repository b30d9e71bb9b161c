package dev.turnpike.solver.de;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.random.RandomStream;

/** rand/1/bin of Storn and Price. */
record RandOneBin(Box box, double factor, double rate) implements Strategy {
  @Override
  public void breed(double[][] members, Offspring offspring, RandomStream random) {
    int size = members.length;

    for (int i = 0; i < size; i++) {
      int base = Mutant.another(size, i, i, i, random);
      int plus = Mutant.another(size, i, base, base, random);
      int minus = Mutant.another(size, i, base, plus, random);
      new Mutant(members[base], 0, members[base], factor, members[plus], members[minus])
          .binomial(offspring.trials()[i], members[i], rate, box, random);
    }
  }
}
