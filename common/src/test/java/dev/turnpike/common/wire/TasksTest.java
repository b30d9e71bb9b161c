package dev.turnpike.common.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.turnpike.common.task.Task;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Branch;
import dev.turnpike.model.problem.NewtonState;
import dev.turnpike.model.problem.ReducedModel;
import java.util.List;
import org.junit.jupiter.api.Test;

class TasksTest {
  private static final double[][] POINTS = {{1, 2}, {3, 4}};

  @Test
  void rowsMayDifferInLength() {
    double[][] rows = {{1, 2, 3}, {}, {4}};
    assertThat(Packing.unpack(Packing.pack(rows))).isDeepEqualTo(rows);
    assertThat(Packing.pack(POINTS).getLengthsList()).isEmpty();
    assertThatThrownBy(
            () -> Packing.unpack(Packing.pack(rows).toBuilder().setLengths(0, 4).build()))
        .hasMessageContaining("do not make rows");
  }

  @Test
  void everyKindOfBatchCrossesTheWire() {
    List<Batch<?>> batches =
        List.of(
            new Batch.Scores(POINTS),
            new Batch.Rows(POINTS),
            new Batch.Responses(POINTS),
            new Batch.Multipliers(POINTS),
            new Batch.Switches(POINTS),
            new Batch.Newton(
                POINTS,
                Batch.Newton.Action.START_WARM,
                new Branch(new int[] {7}, new int[] {-1, 0, 1}, POINTS[0], POINTS[1]),
                0.25,
                new NewtonState(new double[] {8, 9})),
            new Batch.Newton(POINTS, Batch.Newton.Action.STEP, Branch.ONLY, 0, NewtonState.NONE),
            new Batch.Slopes(POINTS, new int[] {0, Batch.Slopes.WEIGHTED}, new double[] {1, 0.5}),
            new Batch.Normals(POINTS),
            new Batch.Slabs(POINTS, 3),
            new Batch.Recordings(POINTS, 4),
            new Batch.Within<>(new Batch.Scores(POINTS), 2, POINTS[1]),
            new Batch.Replay<>(
                new Batch.Rows(POINTS),
                new ReducedModel(
                    new double[] {5, 6, 7}, POINTS[0], POINTS[1], POINTS[0], POINTS, POINTS)));
    assertThat(batches)
        .<Class<?>>extracting(Object::getClass)
        .containsOnly(Batch.class.getPermittedSubclasses());
    for (Batch<?> batch : batches) {
      Task sent = new Task.Trials(2, 10, batch);
      assertThat(Tasks.decode(Tasks.encode(1, sent).build()))
          .usingRecursiveComparison()
          .withStrictTypeChecking()
          .isEqualTo(sent);
    }
  }
}
