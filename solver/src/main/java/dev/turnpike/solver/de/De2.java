package dev.turnpike.solver.de;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.random.RandomStream;

/** DE2 of Lieber, Moles, Banga and Keller: current-to-best/1 with exponential crossover. */
record De2(Box box, double factor, double pull, double rate) implements Strategy {
  @Override
  public void breed(double[][] members, Offspring offspring, RandomStream random) {
    int size = members.length;

    for (int i = 0; i < size; i++) {
      int plus = Mutant.another(size, i, i, i, random);
      int minus = Mutant.another(size, i, plus, plus, random);
      new Mutant(members[i], pull, members[0], factor, members[plus], members[minus])
          .exponential(offspring.trials()[i], members[i], rate, box, random);
    }
  }

  @Override
  public boolean acceptsTies() {
    return false;
  }
}
