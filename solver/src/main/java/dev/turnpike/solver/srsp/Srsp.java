package dev.turnpike.solver.srsp;

import dev.turnpike.model.instance.ReducibleProblem;
import dev.turnpike.model.instance.Reduction;
import dev.turnpike.model.math.Vectors;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Branch;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.NewtonState;
import dev.turnpike.model.problem.RecordingOutcome;
import dev.turnpike.model.problem.ReducedModel;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import dev.turnpike.solver.findings.Iterates;
import dev.turnpike.solver.findings.ReducedSystem;
import dev.turnpike.solver.local.Descent;
import dev.turnpike.solver.local.Goal;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.plan.SingleSearch;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Oracle;
import dev.turnpike.solver.search.Scripted;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The method {@code srsp}, after Janssen (2001): run the full system, optimize its core on the
 * recording, and repeat.
 */
public final class Srsp extends Scripted implements SingleSearch.Concluding {
  private static final Option VARIANT =
      new Option(
          "variant",
          "corrected",
          "corrected (to first order, in a trust region), plain, or forced (Aitken's extrapolation)");
  private static final Option TOLERANCE =
      new Option(
          "tolerance",
          "1e-5 for corrected, else 1e-3",
          "relative change of the decisions to stop at");
  private static final Option ITERATIONS =
      new Option("iterations", "100", "the most optimizations of the reduced system");
  public static final Method METHOD =
      new Method(
          "srsp",
          "Sequential reduced-system programming: optimizes the core states, and runs the full system rarely.",
          List.of(Reduction.CORE, VARIANT, TOLERANCE, ITERATIONS),
          Set.of(
              Capability.VALUES,
              Capability.DERIVATIVES,
              Capability.ONE_BRANCH,
              Capability.REDUCED_SYSTEM),
          Srsp::plan);

  private static final double DIFFERENCE = 1e-6;

  /**
   * It diverges if so many iterations bring no shorter step; extrapolation takes three times as
   * many to tell.
   */
  private static final int PATIENCE = 4;

  /** A decision's change is relative to at least this, or this share of a range below 1. */
  private static final double LEAST_SIZE = 0.01;

  /** A step is shorter if it is below this share of the shortest so far. */
  private static final double PROGRESS = 0.999;

  private final ReducibleProblem problem;
  private final Box box;
  private final String variant;
  private final boolean corrected;
  private final double tolerance;
  private final int mostIterations;
  private final TrustRegion trust = new TrustRegion();
  private final Aitken aitken = new Aitken();

  /** The point for the next full run, and what the reduced system promised there. */
  private Candidate proposal;

  private Candidate centre = Candidate.NONE;

  private ReducedModel surrogate;

  /** The previous surrogate; {@code weights} are the Lagrangian's at its optimum. */
  private ReducedModel earlier;

  private double[] weights = {};
  private Optional<Descent> inner = Optional.empty();
  private boolean measuring;
  private List<Candidate> iterates = new ArrayList<>();
  private double lastChange = Double.POSITIVE_INFINITY;
  private double leastChange = Double.POSITIVE_INFINITY;
  private int sinceLeast;
  private long fullRuns;

  private Srsp(ReducibleProblem problem, Options options) {
    super(problem.space(), Long.MAX_VALUE);
    this.problem = problem;
    box = space.box();
    variant = options.choice(VARIANT, "corrected", "plain", "forced");
    corrected = variant.equals("corrected");
    tolerance = options.number(TOLERANCE, 1e-12, 1, corrected ? 1e-5 : 1e-3);
    mostIterations = options.whole(ITERATIONS, 1, 100_000);
    proposal = new Candidate(box.guess(), Score.WORST);
    surrogate = ReducedModel.plain(new double[0], box, box.guess());
    earlier = surrogate;
  }

  private static Plan plan(Setup setup) {
    setup.requireOneIsland("srsp");
    Space space = setup.space();
    ReducibleProblem problem = (ReducibleProblem) setup.problem();
    return new SingleSearch(
        () -> new Srsp(problem, setup.options()),
        Descent.memory(space)
            + 32L * (problem.recordingLength() + (long) space.rows() * setup.dimension()));
  }

  @Override
  protected Stop step(Oracle oracle) {
    if (measuring) {
      correct(oracle);
    } else if (inner.isEmpty()) {
      return runFull(oracle);
    } else if (inner.get().finished()) {
      Candidate optimum = inner.get().best();
      weights = oracle.answer(replayed(new Batch.Multipliers(new double[][] {optimum.point()})))[0];
      propose(optimum);
    } else {
      inner.get().tell(oracle.answer(replayed(inner.get().ask())));
    }
    return Stop.NONE;
  }

  /** A question to the present reduced system, within its trust region if it has one. */
  private Batch<?> replayed(Batch<?> question) {
    return new Batch.Replay<>(
        question, corrected ? surrogate.within(trust.around(centre.point(), box)) : surrogate);
  }

  /** The answer is always a point at which the full system has been run. */
  private Stop runFull(Oracle oracle) {
    RecordingOutcome run =
        oracle
            .outcomes(
                new Batch.Recordings(new double[][] {proposal.point()}, problem.recordingLength()))
            .get(0);
    Candidate tried = new Candidate(proposal.point(), run.score());
    fullRuns++;

    iterates.add(tried);
    boolean accepted =
        !corrected
            || iterates.size() == 1
            || trust.accepts(centre, tried, proposal.score(), weights, box);
    if (accepted) {
      centre = tried;

      earlier = surrogate;
      surrogate = ReducedModel.plain(run.recording(), box, tried.point());
    }
    if (centre.score().failed()
        || sinceLeast >= (variant.equals("plain") ? PATIENCE : 3 * PATIENCE)) {
      return Stop.DIVERGED;
    }
    if (lastChange <= tolerance
        && (!corrected || centre.score().feasible() || !proposal.score().feasible())) {
      return Stop.CONVERGED;
    }
    measuring = corrected && accepted;
    inner = Optional.of(descent());
    return iterates.size() > mostIterations ? Stop.ITERATIONS : Stop.NONE;
  }

  private void correct(Oracle oracle) {
    double[] z = centre.point();
    double[][] beside =
        IntStream.range(0, z.length)
            .mapToObj(
                i -> {
                  double[] point = z.clone();
                  double step = DIFFERENCE * Math.min(box.width(i), 1 + Math.abs(z[i]));
                  point[i] += z[i] + step <= box.upper()[i] ? step : -step;
                  return point;
                })
            .toArray(double[][]::new);
    ReducedModel sloped = Surrogates.sloped(surrogate, oracle, beside);
    surrogate =
        earlier.isCorrected() ? Surrogates.curved(sloped, earlier, weights, oracle) : sloped;
    earlier = ReducedModel.plain(new double[0], box, z);
    fullRuns += z.length;
    measuring = false;
  }

  private Descent descent() {
    return new Descent(
        space,
        centre.point(),
        Branch.ONLY,
        Goal.NEARBY.within(Goal.ITERATIONS / 5),
        NewtonState.NONE);
  }

  private void propose(Candidate optimum) {
    double[] image = optimum.point();
    lastChange =
        IntStream.range(0, image.length)
            .mapToDouble(
                i ->
                    Math.abs(image[i] - centre.point()[i])
                        / Math.max(Math.abs(image[i]), LEAST_SIZE * Math.min(1, box.width(i))))
            .max()
            .orElseThrow();
    double distance = Vectors.norm(Vectors.minus(image, centre.point()));
    sinceLeast = distance < PROGRESS * leastChange ? 0 : sinceLeast + 1;
    leastChange = Math.min(leastChange, distance);
    proposal =
        variant.equals("forced") && lastChange > tolerance
            ? new Candidate(aitken.next(centre.point(), image, box), Score.WORST)
            : optimum;
    inner = Optional.empty();
  }

  @Override
  public Conclusion conclusion() {
    String refusal =
        centre.score().failed() && finished()
            ? "The full system is not defined at the "
                + (iterates.size() == 1
                    ? "first point. Give the decisions a guess at which it is."
                    : "optimum of the reduced one. Use variant=corrected.")
            : stop() == Stop.DIVERGED
                ? "SRSP diverges here: its iterates do not draw together. "
                    + (corrected
                        ? "Add states to the core, or use auto."
                        : "Use variant=corrected, or add states to the core.")
                : "";
    List<String> warnings =
        corrected || !refusal.isEmpty()
            ? List.of()
            : List.of(
                "Without the correction, a fixed point is in general not the optimum: the reduced system has the right values there but the wrong slopes.");
    return new Conclusion(
        stop(),
        centre,
        warnings,
        terms ->
            List.of(
                new Iterates(iterates.stream().map(terms::describe).toList()),
                new ReducedSystem(
                    fullRuns, evaluations() - fullRuns, problem.core(), problem.recorded())),
        refusal);
  }

  @Override
  protected void keep(Archive archive) {
    trust.persist(archive);
    aitken.persist(archive);
    proposal = archive.keep(proposal);
    centre = archive.keep(centre);
    surrogate = ReducedModel.unpack(archive.keep(surrogate.pack()));
    earlier = ReducedModel.unpack(archive.keep(earlier.pack()));
    weights = archive.keep(weights);
    inner = archive.keep(inner, this::descent);
    measuring = archive.keep(measuring);
    iterates = archive.keep(iterates, Candidate.NONE, archive::keep);
    lastChange = archive.keep(lastChange);
    leastChange = archive.keep(leastChange);
    sinceLeast = archive.keep(sinceLeast);
    fullRuns = archive.keep(fullRuns);
  }
}
