package dev.turnpike.common.wire;

import com.google.protobuf.UnsafeByteOperations;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.task.Task;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.v1.SearchStretch;
import dev.turnpike.v1.TaskReply;
import dev.turnpike.v1.TaskRequest;
import dev.turnpike.v1.TrialVectors;
import dev.turnpike.v1.TrialVectors.Question;
import java.util.List;
import java.util.stream.IntStream;

/** Tasks and replies as protocol buffers. */
public final class Tasks {
  private Tasks() {}

  public static TaskRequest.Builder encode(long id, Task task) {
    TaskRequest.Builder request = TaskRequest.newBuilder().setId(id).setStrand(task.strand());
    if (task instanceof Task.Stretch stretch) {
      return request.setStretch(
          SearchStretch.newBuilder()
              .setState(UnsafeByteOperations.unsafeWrap(stretch.state()))
              .setSeconds(stretch.seconds()));
    }
    Task.Trials trials = (Task.Trials) task;
    return request.setTrials(encode(trials.batch()).setFirstEvaluation(trials.first()));
  }

  private static TrialVectors.Builder encode(Batch batch) {
    if (batch instanceof Batch.Replay replay) {
      return encode(replay.question()).setRecording(Packing.pack(replay.recording()));
    }
    TrialVectors.Builder trials = TrialVectors.newBuilder().setPoints(Packing.pack(batch.points()));
    if (batch instanceof Batch.Slabs slabs) {
      return trials.setQuestion(Question.QUESTION_SLABS).setLength(slabs.length());
    }
    if (batch instanceof Batch.Recordings recordings) {
      return trials.setQuestion(Question.QUESTION_RECORDINGS).setLength(recordings.length());
    }
    if (batch instanceof Batch.Rows rows) {
      return trials.setQuestion(Question.QUESTION_ROWS).addAllHeld(boxed(rows.held()));
    }
    if (batch instanceof Batch.Slopes slopes) {
      return trials
          .setQuestion(Question.QUESTION_SLOPES)
          .addAllHeld(boxed(slopes.held()))
          .addAllColumns(boxed(slopes.columns()))
          .setWeights(Packing.pack(slopes.weights()));
    }
    return trials.setQuestion(
        batch instanceof Batch.Normals ? Question.QUESTION_NORMALS : Question.QUESTION_SCORES);
  }

  public static Task decode(TaskRequest request) {
    if (request.hasStretch()) {
      return new Task.Stretch(
          request.getStrand(),
          request.getStretch().getState().toByteArray(),
          request.getStretch().getSeconds());
    }
    TrialVectors trials = request.getTrials();
    double[][] points = Packing.unpack(trials.getPoints());
    int[] held = unboxed(trials.getHeldList());
    Batch batch =
        switch (trials.getQuestion()) {
          case QUESTION_SCORES -> new Batch.Scores(points);
          case QUESTION_NORMALS -> new Batch.Normals(points);
          case QUESTION_SLABS -> new Batch.Slabs(points, trials.getLength());
          case QUESTION_RECORDINGS -> new Batch.Recordings(points, trials.getLength());
          case QUESTION_ROWS -> new Batch.Rows(points, held);
          case QUESTION_SLOPES ->
              new Batch.Slopes(
                  points,
                  held,
                  unboxed(trials.getColumnsList()),
                  Packing.unpack(trials.getWeights())[0]);
          case QUESTION_UNSPECIFIED, UNRECOGNIZED ->
              throw new IllegalArgumentException("the task asks no known question");
        };
    return new Task.Trials(
        request.getStrand(),
        trials.getFirstEvaluation(),
        trials.hasRecording()
            ? new Batch.Replay(batch, Packing.unpack(trials.getRecording())[0])
            : batch);
  }

  public static TaskReply encode(long id, Reply reply) {
    TaskReply.Builder message = TaskReply.newBuilder().setId(id);
    if (reply instanceof Reply.Done done) {
      Tally tally = done.tally();
      message
          .setSeconds(tally.seconds())
          .setEvaluationSeconds(tally.evaluationSeconds())
          .setEvaluations(tally.evaluations())
          .setFailures(tally.failures())
          .setTimeouts(tally.timeouts())
          .setComplaint(tally.complaint());
    }
    if (reply instanceof Reply.Outcomes outcomes) {
      message.setOutcomes(Packing.pack(outcomes.rows()));
    } else if (reply instanceof Reply.Advanced advanced) {
      message.setState(UnsafeByteOperations.unsafeWrap(advanced.state()));
    } else if (reply instanceof Reply.Failed failed) {
      message.setError(failed.reason());
    } else {
      message.setAbandoned(true);
    }
    return message.build();
  }

  public static Reply decode(TaskReply message) {
    Tally tally =
        new Tally(
            message.getSeconds(),
            message.getEvaluationSeconds(),
            message.getEvaluations(),
            message.getFailures(),
            message.getTimeouts(),
            message.getComplaint());
    return switch (message.getKindCase()) {
      case OUTCOMES -> new Reply.Outcomes(Packing.unpack(message.getOutcomes()), tally);
      case STATE -> new Reply.Advanced(message.getState().toByteArray(), tally);
      case ERROR -> new Reply.Failed(message.getError());
      case ABANDONED, KIND_NOT_SET -> new Reply.Abandoned();
    };
  }

  private static List<Integer> boxed(int[] values) {
    return IntStream.of(values).boxed().toList();
  }

  private static int[] unboxed(List<Integer> values) {
    return values.stream().mapToInt(Integer::intValue).toArray();
  }
}
