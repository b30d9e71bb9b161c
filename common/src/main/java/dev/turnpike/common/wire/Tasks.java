package dev.turnpike.common.wire;

import com.google.protobuf.UnsafeByteOperations;
import dev.turnpike.common.task.KeptTask;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.task.Task;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Branch;
import dev.turnpike.model.problem.NewtonState;
import dev.turnpike.model.problem.ReducedModel;
import dev.turnpike.v1.NewtonMove;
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
    return request.setTrials(
        trials.batch().accept(new BatchWriter()).setFirstEvaluation(trials.first()));
  }

  private static final class BatchWriter implements Batch.Visitor<TrialVectors.Builder> {
    @Override
    public TrialVectors.Builder scores(Batch.Scores batch) {
      return asking(Question.QUESTION_SCORES, batch);
    }

    @Override
    public TrialVectors.Builder responses(Batch.Responses batch) {
      return asking(Question.QUESTION_RESPONSES, batch);
    }

    @Override
    public TrialVectors.Builder rows(Batch.Rows batch) {
      return asking(Question.QUESTION_ROWS, batch);
    }

    @Override
    public TrialVectors.Builder slopes(Batch.Slopes batch) {
      return asking(Question.QUESTION_SLOPES, batch)
          .addAllColumns(boxed(batch.columns()))
          .setWeights(Packing.pack(batch.weights()));
    }

    @Override
    public TrialVectors.Builder newton(Batch.Newton batch) {
      return asking(Question.QUESTION_NEWTON, batch)
          .addAllHeld(boxed(batch.branch().events()))
          .setNewton(
              NewtonMove.newBuilder()
                  .setAction(batch.action().name())
                  .setBarrier(batch.barrier())
                  .addAllSides(boxed(batch.branch().sides()))
                  .setRanges(
                      Packing.pack(new double[][] {batch.branch().lower(), batch.branch().upper()}))
                  .setEarlier(Packing.pack(batch.earlier().packed())));
    }

    @Override
    public TrialVectors.Builder switches(Batch.Switches batch) {
      return asking(Question.QUESTION_SWITCHES, batch);
    }

    @Override
    public TrialVectors.Builder multipliers(Batch.Multipliers batch) {
      return asking(Question.QUESTION_MULTIPLIERS, batch);
    }

    @Override
    public TrialVectors.Builder normals(Batch.Normals batch) {
      return asking(Question.QUESTION_NORMALS, batch);
    }

    @Override
    public TrialVectors.Builder slabs(Batch.Slabs batch) {
      return asking(Question.QUESTION_SLABS, batch).setLength(batch.length());
    }

    @Override
    public TrialVectors.Builder recordings(Batch.Recordings batch) {
      return asking(Question.QUESTION_RECORDINGS, batch).setLength(batch.length());
    }

    @Override
    public TrialVectors.Builder replay(Batch.Replay<?> batch) {
      return batch.question().accept(this).setRecording(Packing.pack(batch.reduced().pack()));
    }

    @Override
    public TrialVectors.Builder within(Batch.Within<?> batch) {
      return batch
          .question()
          .accept(this)
          .setSubproblem(batch.subproblem())
          .setSubproblemHeld(Packing.pack(batch.held()));
    }

    private static TrialVectors.Builder asking(Question question, Batch<?> batch) {
      return TrialVectors.newBuilder()
          .setQuestion(question)
          .setPoints(Packing.pack(batch.points()));
    }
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

    Batch<?> batch =
        switch (trials.getQuestion()) {
          case QUESTION_SCORES -> new Batch.Scores(points);
          case QUESTION_NORMALS -> new Batch.Normals(points);
          case QUESTION_SLABS -> new Batch.Slabs(points, trials.getLength());
          case QUESTION_RECORDINGS -> new Batch.Recordings(points, trials.getLength());
          case QUESTION_RESPONSES -> new Batch.Responses(points);
          case QUESTION_ROWS -> new Batch.Rows(points);
          case QUESTION_SWITCHES -> new Batch.Switches(points);
          case QUESTION_MULTIPLIERS -> new Batch.Multipliers(points);
          case QUESTION_NEWTON ->
              new Batch.Newton(
                  points,
                  Batch.Newton.Action.valueOf(trials.getNewton().getAction()),
                  branch(trials),
                  trials.getNewton().getBarrier(),
                  new NewtonState(Packing.unpack(trials.getNewton().getEarlier())[0]));
          case QUESTION_SLOPES ->
              new Batch.Slopes(
                  points, unboxed(trials.getColumnsList()), Packing.unpack(trials.getWeights())[0]);
          case QUESTION_UNSPECIFIED, UNRECOGNIZED ->
              throw new IllegalArgumentException("the task asks no known question");
        };
    return new Task.Trials(
        request.getStrand(), trials.getFirstEvaluation(), addressed(batch, trials));
  }

  /** The question as put to the whole problem, to its reduced system, or to a subproblem. */
  private static Batch<?> addressed(Batch<?> batch, TrialVectors trials) {
    if (trials.hasSubproblemHeld()) {
      return new Batch.Within<>(
          batch, trials.getSubproblem(), Packing.unpack(trials.getSubproblemHeld())[0]);
    }
    return trials.hasRecording()
        ? new Batch.Replay<>(batch, ReducedModel.unpack(Packing.unpack(trials.getRecording())))
        : batch;
  }

  private static Branch branch(TrialVectors trials) {
    double[][] ranges =
        trials.getNewton().getRanges().getNumbers().isEmpty()
            ? new double[2][0]
            : Packing.unpack(trials.getNewton().getRanges());
    return new Branch(
        unboxed(trials.getHeldList()),
        unboxed(trials.getNewton().getSidesList()),
        ranges[0],
        ranges[1]);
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

  public static dev.turnpike.v1.KeptTask encode(KeptTask task) {
    return dev.turnpike.v1.KeptTask.newBuilder()
        .setRun(task.run())
        .setStrand(task.strand())
        .setFirstEvaluation(task.first())
        .setCount(task.count())
        .build();
  }

  public static KeptTask decode(dev.turnpike.v1.KeptTask task) {
    return new KeptTask(
        task.getRun(), task.getStrand(), task.getFirstEvaluation(), task.getCount());
  }
}
