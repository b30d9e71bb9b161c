package dev.turnpike.solver.de;

import static org.assertj.core.api.Assertions.assertThat;

import dev.turnpike.model.problem.Score;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.search.Candidate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class MemberOrderTest {
  private static final double[] COSTS = {
    Double.NaN,
    0,
    -0.0,
    1,
    Double.MIN_VALUE,
    Double.MAX_VALUE,
    -Double.MAX_VALUE,
    Double.POSITIVE_INFINITY,
    Double.NEGATIVE_INFINITY
  };

  @Test
  void itIsTheStableSortByScoreWhateverTheCosts() {
    RandomStream random = new Seed(1).stream("test", 0);
    for (int draw = 0; draw < 2000; draw++) {
      double odd = random.below(3) / 2.0;
      int kinds = 1 + random.below(COSTS.length);
      double slack = random.below(3);
      List<Candidate> members = new ArrayList<>();
      for (int i = random.below(40); i >= 0; i--) {
        double cost = random.uniform() < odd ? COSTS[random.below(kinds)] : random.cauchy();
        members.add(new Candidate(new double[] {i}, new Score(cost, random.below(3))));
      }
      List<Candidate> sorted = MemberOrder.sorted(members, slack);
      members.sort((a, b) -> a.score().compare(b.score(), slack));
      assertThat(sorted).containsExactlyElementsOf(members);
    }
  }
}
