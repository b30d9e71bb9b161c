package dev.turnpike.solver.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.turnpike.model.ModelSource;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Problems;
import dev.turnpike.solver.plan.Strand;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecentModelTest {
  private static final long MEMORY = 1L << 30;

  private final RecentModel recent = new RecentModel();

  private static Job.Builder dice() {
    return Job.of(Problems.DICE);
  }

  private static List<Object> bits(Study study) {
    Evaluator evaluator = study.problem().evaluator();
    Execution run = new Execution(study);
    for (List<Strand> open = run.open(); !open.isEmpty(); open = run.open()) {
      open.forEach(strand -> strand.tell(evaluator.evaluate(strand.ask())));
    }
    return Problems.bits(run.result(0));
  }

  @Test
  void anotherSeedOrMethodSharesTheModelAndGetsItsOwnBits() {
    Study first = recent.study(dice().build(), MEMORY);
    for (String method : List.of("local", "de", "auto")) {
      Job job = dice().method(method).seed(7).evaluations(3000).build();
      Study shared = recent.study(job, MEMORY);
      assertThat(shared.instance()).isSameAs(first.instance());
      assertThat(bits(shared)).isEqualTo(bits(Study.of(job)));
    }
  }

  @Test
  void whateverChangesTheProblemIsCompiledAnew() {
    Job.Builder ramsey = Job.of(ModelSource.builtIn("ramsey"));
    List<List<Job>> pairs =
        List.of(
            List.of(dice().build(), dice().set("sensitivity", 3).build()),
            List.of(
                dice().build(),
                Job.of(
                        new ModelSource(
                            Problems.DICE.name(), Problems.DICE.text().replace("16.03", "17")))
                    .build()),
            List.of(ramsey.build(), ramsey.option("intervals", "12").build()));
    for (List<Job> pair : pairs) {
      assertThat(recent.study(pair.get(0), MEMORY).instance())
          .isNotSameAs(recent.study(pair.get(1), MEMORY).instance());
    }
  }
}
