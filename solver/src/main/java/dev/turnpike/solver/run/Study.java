package dev.turnpike.solver.run;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.InputException;
import dev.turnpike.model.compile.OpenBounds;
import dev.turnpike.model.continuous.HorizonInstance;
import dev.turnpike.model.front.Frontend;
import dev.turnpike.model.infinite.PathInstance;
import dev.turnpike.model.instance.DiscreteInstance;
import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.instance.StandardErrors;
import dev.turnpike.model.kernel.Lazy;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.random.Seed;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import dev.turnpike.model.tree.TreeInstance;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Placement;
import dev.turnpike.solver.auto.AutoMethod;
import dev.turnpike.solver.feedback.Iteration;
import dev.turnpike.solver.findings.SolvedWith;
import dev.turnpike.solver.local.Goal;
import dev.turnpike.solver.local.LocalMethod;
import dev.turnpike.solver.local.Walk;
import dev.turnpike.solver.plan.Known;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.ProgramOptions;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.plan.SingleSearch;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Probe;
import dev.turnpike.solver.trust.TrustRegionMethod;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A job, checked and compiled. It holds no search state, and is safe for many threads. */
public final class Study {

  private final Job job;

  /** The study of the job as the user gave it: this one, unless it is a rerun. */
  private final Study asked;

  private final Lazy<EvaluationTable> evaluationTable =
      new Lazy<>(() -> new EvaluationTable((DiscreteInstance) instance()));
  private final Method method;
  private final Instance instance;
  private final double timeout;
  private final boolean commonSeed;
  private final OptionalInt parallel;
  private final List<Known> earlier;
  private final List<Option> ofModel;
  private final Optional<Evaluation> coarse;
  private final List<String> readingWarnings;
  private final Supplier<List<String>> slips;

  private Study(
      Job job, Frontend.Compiled front, Optional<Study> asked, Optional<Evaluation> coarse) {
    this.job = job;
    this.asked = asked.orElse(this);
    this.coarse = coarse;
    Method named = Methods.named(job.method());
    Options options = new Options(job.options());

    Instance compiled = front.instance();
    method = Methods.suited(named, compiled.problem());
    readingWarnings = front.warnings();
    slips = front.slips();
    ofModel =
        Stream.concat(
                (program(compiled).isPresent() ? ProgramOptions.ALL : compiled.options()).stream(),
                compiled.isOpen() ? Stream.of(OpenBounds.REACH) : Stream.empty())
            .toList();
    if (job.comparison().isEmpty()) {
      Methods.requireKnown(method, job.options().keySet(), ofModel);
    }
    instance =
        compiled instanceof PathInstance path && path.needsPlannersGrid()
            ? onPlannersGrid(path)
            : compiled;
    timeout = options.number(ProgramOptions.TIMEOUT, 1e-3, 1e9);
    commonSeed = ProgramOptions.hasCommonSeed(options);
    parallel = ProgramOptions.parallel(options);
    if (job.warmStart().isPresent() && program().isEmpty()) {
      throw new InputException(
          "warm_start",
          "a warm start is for an external program, and this model has none",
          "Leave it out, or give the decisions a guess.");
    }
    earlier =
        job.warmStart()
            .map(file -> new EvaluationTable((DiscreteInstance) instance).points(file))
            .orElse(List.of());
    if (isSpecial() && job.comparison().isPresent()) {
      throw new InputException(
          "compare",
          "there are no methods to compare on a game, a front, or a model with hazards or 'periods inf'",
          "Use 'turnpike run'.");
    }
    if (hasCriteria() && job.target().isPresent()) {
      throw new InputException(
          "stop.target", "a game or a front has no single objective to stop at", "Leave it out.");
    }
    if (job.target().isPresent() && isProvisional()) {
      throw new InputException(
          "stop.target",
          "a game, an equilibrium, a feedback rule or a model with 'periods inf' has no target: until it has converged, its objective can be anything",
          "Leave it out.");
    }
  }

  /** Throws {@link InputException} if anything about the job is wrong. */
  public static Study of(Job job) {
    return of(job, Runtime.getRuntime().maxMemory());
  }

  /** The same, refusing a model whose compiling would take more than so many bytes. */
  public static Study of(Job job, long memoryLimit) {
    return of(job, compile(job, memoryLimit));
  }

  static Study of(Job job, Frontend.Compiled front) {
    return checked(new Study(job, front, Optional.empty(), Optional.empty()));
  }

  private static Study checked(Study study) {
    if (study.job.comparison().isEmpty()) {
      study.newPlan();
    }
    Series.of(study);
    return study;
  }

  static Frontend.Compiled compile(Job job, long memoryLimit) {
    return Frontend.compile(
        job.model(),
        job.settings(),
        new Options(job.options()),
        job.uncertainty(),
        job.coalitions(),
        Methods.named(job.method()).form(),
        memoryLimit);
  }

  /** This job again, with defaults that suit the model better. */
  Study rerun(Job changed) {
    return checked(again(changed, Optional.empty()));
  }

  /**
   * The same for {@code local}, starting from the path found on a coarser grid. Only a new search
   * needs that path, so a worker restores this one from the job alone.
   */
  Study refining(Job changed, Evaluation coarse) {
    return again(changed, Optional.of(coarse));
  }

  private Study again(Job changed, Optional<Evaluation> coarse) {
    return new Study(
        changed, compile(changed, Runtime.getRuntime().maxMemory()), Optional.of(this), coarse);
  }

  /** Whether the user left the intervals of a finite horizon to us. */
  boolean mayAddIntervals() {
    return asked.instance instanceof HorizonInstance horizon && !horizon.areIntervalsChosen();
  }

  /** Likewise its step. */
  boolean mayShortenStep() {
    return asked.instance instanceof HorizonInstance horizon && !horizon.isStepChosen();
  }

  /** The grid is part of the problem, so it is found here: by descent from the graded one. */
  private static PathInstance onPlannersGrid(PathInstance equilibrium) {
    PathInstance planner = equilibrium.planner();
    Space space = planner.problem().space();
    Candidate best =
        InlineDriver.solve(new Walk(space, space.box().guess(), Goal.NEARBY), planner.problem());
    if (!best.score().feasible()) {
      throw new InputException(
          "options.grid",
          "the planner, who chooses an equilibrium's intervals, has no feasible path",
          "Use a fixed grid.");
    }
    return equilibrium.on(planner.path(best.point()).intervals());
  }

  /** Whether the objective means nothing until the search has converged. */
  boolean isProvisional() {
    return problem().space().hasForecasts() || sweepsGrid() || isGame();
  }

  boolean isGame() {
    return problem().offers().contains(Capability.PLAYERS);
  }

  /** Whether the model is a game, or has several objectives. */
  boolean hasCriteria() {
    return problem().space().criteria() > 0;
  }

  public boolean sweepsGrid() {
    return problem().offers().contains(Capability.GRID)
        || problem().offers().contains(Capability.RECURSION);
  }

  /** Whether the problem has methods of its own, which no other can stand in for. */
  private boolean isSpecial() {
    return hasCriteria()
        || problem().offers().contains(Capability.TREE)
        || problem().offers().contains(Capability.RECURSION);
  }

  public Job job() {
    return job;
  }

  public Instance instance() {
    return instance;
  }

  /** Of what is likely a mistake in the model or its data, and may change the answer. */
  public List<String> warnings() {
    Stream<String> unused =
        job
            .warmStart()
            .filter(file -> earlier.isEmpty())
            .map(
                file ->
                    "No point of "
                        + file.name()
                        + " is within this model's bounds, so the warm start was not used.")
            .stream();
    return Stream.of(readingWarnings.stream(), instance.warnings().stream(), unused)
        .flatMap(each -> each)
        .toList();
  }

  /** Of what is likely a mistake, but does no harm of itself. */
  public List<String> slips() {
    return slips.get();
  }

  public Problem problem() {
    return instance.problem();
  }

  /**
   * The job's own placement, or else its method's. A program's points go as trials, so that each is
   * saved.
   */
  public Placement placement() {
    if (program().isPresent()) {
      return Placement.TRIALS;
    }
    return job.placement() == Placement.AUTO ? method.placement() : job.placement();
  }

  /** The name of the external program that gives the objective, if the equations do not. */
  public Optional<String> program() {
    return program(instance);
  }

  private static Optional<String> program(Instance instance) {
    return instance instanceof DiscreteInstance discrete
        ? discrete.formulation().program()
        : Optional.empty();
  }

  /** The options that the model takes under any method. */
  List<Option> optionsOfModel() {
    return ofModel;
  }

  /** The job's options that say how the model becomes a problem, if it has any. */
  Optional<SolvedWith> solvedWith() {
    Map<String, String> used = new TreeMap<>(job.options());
    used.keySet().removeIf(name -> sweepsGrid() || !shapesProblem(name));
    return used.isEmpty() ? Optional.empty() : Optional.of(new SolvedWith(used));
  }

  /** Whether this model takes an option that changes what is solved, such as its time step. */
  public boolean shapesProblem(String option) {
    return !option.equals(StandardErrors.OPTION.name())
        && !option.equals(TreeInstance.BRANCHES.name())
        && ProgramOptions.ALL.stream().noneMatch(own -> own.name().equals(option))
        && ofModel.stream().anyMatch(known -> known.name().equals(option));
  }

  /** The most points that may be out at once; empty if a whole population may. */
  public OptionalInt parallel() {
    boolean pipelined =
        method.equals(TrustRegionMethod.METHOD)
            || (method.equals(AutoMethod.METHOD) && program().isPresent());
    return parallel.isEmpty() && pipelined
        ? OptionalInt.of(TrustRegionMethod.USUAL_PARALLEL)
        : parallel;
  }

  /**
   * What a program is given for an evaluation of a strand. 31 bits suit the random generators of
   * every language.
   */
  public long programSeed(int strand, long evaluation) {
    return new Seed(job.seed())
            .derive("program", commonSeed ? 0 : strand)
            .derive("evaluation", commonSeed ? 0 : evaluation)
            .value()
        >>> 33;
  }

  /** The form of this job's evaluations as a file. It must have a program. */
  public EvaluationTable evaluationTable() {
    return evaluationTable.get();
  }

  public double timeoutSeconds() {
    return timeout;
  }

  /** Each decision at a point: a number, or a list of them for a control. */
  public Map<String, Object> decisions(double[] point) {
    return instance instanceof DiscreteInstance discrete
        ? discrete.formulation().layout().values(point)
        : values(instance.describe(point));
  }

  private static Map<String, Object> values(Evaluation evaluation) {
    Map<String, Object> values = new LinkedHashMap<>();
    evaluation.quantities().stream()
        .filter(each -> each.role().isDecision())
        .forEach(each -> values.put(each.name(), each.perPeriod() ? each.values() : each.value()));
    return values;
  }

  /** The model at a candidate, evaluated again unless an external program gave its score. */
  public Evaluation describe(Candidate candidate) {
    return instance instanceof DiscreteInstance discrete && program().isPresent()
        ? discrete.describe(candidate.point(), candidate.score())
        : instance.describe(candidate.point());
  }

  /** Roughly the peak bytes that this job's {@link Execution} needs. */
  public long memory() {
    return instance.memory()
        + (job.comparison().isPresent() ? new MethodComparison(this).memory() : newPlan().memory());
  }

  /** The strand with this number, as it was saved. */
  public Strand restore(int number, byte[] state) {
    Strand strand = newPlan().start(number);
    Archive.load(strand, state);
    return strand;
  }

  Plan newPlan() {
    return newPlan(job);
  }

  /** The plan of another job on the same model. */
  Plan newPlan(Job job) {
    Space space = problem().space();
    if (isSpecial()) {
      return method.plan(setup(job));
    }
    if (space.box().dimension() == 0 && !sweepsGrid()) {
      return new SingleSearch(() -> new Probe(new double[0]), 0);
    }
    Method named = Methods.named(job.method());
    if (named.form() != method.form()) {
      throw new InputException(
          "method",
          "the method " + named.name() + " does not solve this kind of problem",
          "Compare only methods that search for a path.");
    }
    Setup setup = setup(job);
    if (coarse.isPresent() && instance instanceof PathInstance path) {
      return LocalMethod.plan(setup, coarse.map(path::following));
    }
    if (coarse.isPresent() && instance instanceof HorizonInstance horizon) {
      return LocalMethod.plan(setup, coarse.map(horizon::following));
    }
    Plan plan =
        ((sweepsGrid() && named.equals(AutoMethod.METHOD)) ? Iteration.ACCELERATED : named)
            .plan(setup);
    boolean assumesNoNoise =
        program().isPresent() && !commonSeed && !named.equals(AutoMethod.METHOD);
    return assumesNoNoise && job.evaluations().orElse(Long.MAX_VALUE) >= NoiseCheck.LEAST_BUDGET
        ? new NoiseCheck(plan, setup)
        : plan;
  }

  private Setup setup(Job job) {
    return new Setup(
        problem(),
        new Options(job.options()),
        new Seed(job.seed()),
        job.evaluations(),
        job.islands(),
        earlier);
  }
}
