package dev.turnpike.solver.run;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Space;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Method;
import dev.turnpike.solver.search.Option;
import dev.turnpike.solver.search.Options;
import dev.turnpike.solver.search.Plan;
import dev.turnpike.solver.search.Probe;
import dev.turnpike.solver.search.Seed;
import dev.turnpike.solver.search.Setup;
import dev.turnpike.solver.search.SingleSearch;
import dev.turnpike.solver.search.Strand;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A job, checked and compiled. It holds no search state, and is safe for many threads. */
public final class Study {
  public static final Option TIMEOUT =
      new Option("timeout", "3600", "seconds that an external program may take over one point");

  private final Job job;
  private final Instance instance;
  private final Method method;
  private final double timeout;

  private Study(Job job) {
    this.job = job;
    method = Methods.named(job.method());
    instance = Instance.of(job.model(), job.settings());
    Methods.requireKnown(
        method, job.options().keySet(), program().isPresent() ? List.of(TIMEOUT) : List.of());
    timeout = new Options(job.options()).number(TIMEOUT, 1e-3, 1e9);
  }

  /** Throws {@link InputException} if anything about the job is wrong. */
  public static Study of(Job job) {
    Study study = new Study(job);
    study.newPlan();
    return study;
  }

  public Job job() {
    return job;
  }

  public Problem problem() {
    return instance.problem();
  }

  /** The name of the external program that gives the objective, if the equations do not. */
  public Optional<String> program() {
    return instance.formulation().program();
  }

  /** What looks like a slip in the model, though it can be solved. */
  public List<String> warnings() {
    return instance.formulation().idleDecisions().stream()
        .map(
            name ->
                "Neither the objective nor a constraint depends on '"
                    + name
                    + "', so its value means nothing.")
        .toList();
  }

  public double timeoutSeconds() {
    return timeout;
  }

  /** A cost as an objective in the model's own sign, or the reverse. */
  public double signed(double value) {
    return instance.signed(value);
  }

  /** Each decision at a point: a number, or a list of them for a control. */
  public Map<String, Object> decisions(double[] point) {
    return instance.formulation().layout().values(point);
  }

  /** The point at which the decisions have these values. */
  public double[] point(Map<String, double[]> decisions) {
    return instance.formulation().layout().point(decisions);
  }

  /** The model at a candidate. Only an external program's score is taken on trust. */
  public Evaluation describe(Candidate candidate) {
    return program().isPresent()
        ? instance.describe(candidate.point(), candidate.score())
        : instance.describe(candidate.point());
  }

  /** Roughly the most bytes that whoever drives this job's run needs. */
  public long memory() {
    return newPlan().memory() + instance.memory();
  }

  /** The strand with this number, as it was saved. */
  public Strand restore(int number, byte[] state) {
    Strand strand = newPlan().start(number);
    Archive.load(strand, state);
    return strand;
  }

  Instance instance() {
    return instance;
  }

  Plan newPlan() {
    Space space = problem().space();
    if (space.box().dimension() == 0) {
      return new SingleSearch(() -> new Probe(new double[0]), 0);
    }
    return method
        .planner()
        .apply(
            new Setup(
                space,
                new Options(job.options()),
                new Seed(job.seed()),
                job.evaluations(),
                job.islands()));
  }
}
