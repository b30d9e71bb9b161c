package dev.turnpike.model.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.turnpike.model.ModelSource;
import dev.turnpike.model.front.Form;
import dev.turnpike.model.front.Frontend;
import dev.turnpike.model.text.Options;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class BatchTest {
  private static final double[][] POINTS = {{1, 2}};

  @Test
  void eachKindUnpacksWhatItPacks() {
    ScoresOutcome scores = roundTrip(new Batch.Scores(POINTS), 5, 0.5, 17, 0.25);
    assertThat(scores.score()).isEqualTo(new Score(5, 0.5));
    assertThat(scores.forecastError()).isEqualTo(0.25);

    RowsOutcome rows = roundTrip(new Batch.Rows(POINTS), 5, -1, 2);
    assertThat(rows.cost()).isEqualTo(5);
    assertThat(rows.rows()).containsExactly(-1, 2);

    NormalsOutcome normals = roundTrip(new Batch.Normals(POINTS), 9, 1, 2, 1, 3, 4, 2, 4, 5);
    assertThat(normals.squares()).isEqualTo(9);
    assertThat(normals.gradient()).containsExactly(1, 2);
    assertThat(normals.matrix()).isDeepEqualTo(new double[][] {{3, 4}, {4, 5}});

    RecordingOutcome run = roundTrip(new Batch.Recordings(POINTS, 2), 5, 0, -1, 7, 8);
    assertThat(run.rows()).containsExactly(-1);
    assertThat(run.recording()).containsExactly(7, 8);
  }

  @Test
  void aKindThatAProblemDoesNotOfferIsAnError() {
    Evaluator evaluator =
        Frontend.compile(
                ModelSource.builtIn("dice-1994"),
                Map.of(),
                new Options(Map.of()),
                Optional.empty(),
                Form.PATH)
            .instance()
            .problem()
            .evaluator();
    assertThatThrownBy(() -> evaluator.evaluate(new Batch.Slabs(POINTS, 1)))
        .hasMessageContaining("takes no batch of Slabs");
  }

  private static <O> O roundTrip(Batch<O> batch, double... packed) {
    O outcome = batch.unpack(packed);
    assertThat(batch.pack(outcome)).containsExactly(packed);
    return outcome;
  }
}
