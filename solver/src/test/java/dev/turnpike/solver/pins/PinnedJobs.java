package dev.turnpike.solver.pins;

import dev.turnpike.model.ModelSource;
import dev.turnpike.model.Uncertainty;
import dev.turnpike.solver.Comparison;
import dev.turnpike.solver.Job;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;

/** Quick jobs that between them use every method and each kind of model. */
final class PinnedJobs {
  private static final String MULTIMODAL =
      """
      variable x in [-3, 4]
      variable y in [-2, 5]
      minimize (x - 1)^2 + exp(0.3 * y) + 2 * sin(3 * x) * cos(2 * y) + ln(1 + y^2)
      """;
  private static final String MIXED =
      """
      periods 4
      control u in [0, 1 + t]
      integer n in [1, 6]
      state x = 0
      next x = x + u
      event crossed when x > 1.5
      require sum(u) <= n
      maximize sum(ln(0.2 + u) - 0.3 * crossed) - 0.1 * n^2
      """;
  private static final String GROWTH =
      """
      periods 6 from 2000 step 10
      param alpha = 0.3
      control s in [0.05, 0.9]
      state K = 1
      next K = 2 * s * K^alpha
      maximize sum(0.9^t * ln((1 - s) * K^alpha))
      """;
  private static final String ROOT =
      """
      periods 3
      control u in [0.1, 2]
      root z in [0, 5] of z^3 + z - u
      require sum(u) == 2
      minimize sum((z - 0.3 * t)^2)
      """;
  private static final String FAMILY =
      """
      periods 8
      control heat in [0, 1]
      state T[i] = 0 for i in 1..4
      flow[0] = heat - T[1]
      flow[i] = if(i < 4, T[i] - T[i + 1], 0) for i in 1..4
      next T[i] = T[i] + 0.3 * (flow[i - 1] - flow[i]) for i in 1..4
      minimize sum(sum((T[i] - 0.5)^2 for i in 1..4) + 0.1 * heat^2)
      """;
  private static final String FINITE_HORIZON =
      """
      until 1 step 0.1
      state x = 1
      state y = 0
      control u in [-2, 2]
      rate x = u - 0.2 * y
      rate y = x - y
      minimize integral(x^2 + u^2) + final(x^2)
      """;
  private static final String DISCOUNTED_FEEDBACK =
      """
      state x = 1 in [-2, 2]
      state y = 1 in [-2, 2]
      control a in [-1, 1]
      rate x = y
      rate y = (1 - x^2) * y - x + a
      discount 1
      minimize integral(x^2 + y^2)
      option nodes = 13
      option controls = 5
      option boundary = 3.5
      """;
  private static final String MINIMUM_TIME =
      """
      state x = 0.5 in [-1, 1]
      state y = 0.5 in [-1, 1]
      control a in [-pi, pi]
      rate x = cos(a)
      rate y = sin(a)
      minimize time to x == 0 and y == 0
      option nodes = 13
      option controls = 9
      """;

  private static final int BUDGET = 3000;

  private final Map<String, Job> jobs = new TreeMap<>();

  private PinnedJobs() {}

  /** By name. Never change a job under its name: add another. */
  static Map<String, Job> all() {
    PinnedJobs pinned = new PinnedJobs();
    pinned.addMethods();
    pinned.addModels();
    pinned.addStudies();
    return pinned.jobs;
  }

  private void addMethods() {
    for (String method :
        List.of(
            "auto",
            "de",
            "ga",
            "annealing",
            "cmaes",
            "icrs",
            "luus-jaakola",
            "direct",
            "mcs",
            "global",
            "multistart",
            "trust-region",
            "local")) {
      add(method + "-multimodal", job(MULTIMODAL).method(method));
      add(method + "-mixed", job(MIXED).method(method));
    }
    add("auto-to-the-end", job(MIXED).evaluations(200_000));
    add("de-de2", job(MULTIMODAL).method("de").option("variant", "de2"));
    add("de-rand1bin", job(MULTIMODAL).method("de").option("variant", "rand1bin"));
    add("de-islands", job(MIXED).method("de").islands(3).option("migration", "2"));
    add("ga-rank", job(MULTIMODAL).method("ga").option("selection", "rank"));
    add("global-unirandi", job(MULTIMODAL).method("global").option("local", "unirandi"));
    add("srsp", job(FINITE_HORIZON).method("srsp").option("core", "x"));
    add(
        "equilibrium",
        builtIn("lucas")
            .method("equilibrium")
            .option("intervals", "4")
            .option("generations", "10"));
    for (String method :
        List.of("value-iteration", "policy-iteration", "accelerated-policy-iteration")) {
      add(method + "-discounted", job(DISCOUNTED_FEEDBACK).method(method));
      add(method + "-minimum-time", job(MINIMUM_TIME).method(method));
    }
  }

  private void addModels() {
    add("root", job(ROOT).method("local"));
    add("family", job(FAMILY).method("local"));
    add("finite-horizon", job(FINITE_HORIZON).method("local"));
    add("infinite-horizon", builtIn("ramsey").method("local").option("intervals", "8"));
    add(
        "optimized-grid",
        builtIn("regulator").method("local").option("intervals", "5").option("grid", "optimized"));
    add("forecast", builtIn("lucas").option("intervals", "4").evaluations(20_000));
    add("least-squares", builtIn("judge").method("local").option("standard_errors", "true"));
    add("likelihood", builtIn("cost-frontier").method("local").option("standard_errors", "true"));
    add("dice-1994", builtIn("dice-1994").method("local"));
    add("dice-2023", builtIn("dice-2023").method("local").evaluations(300));
  }

  private void addStudies() {
    List<Double> alphas = List.of(0.2, 0.4);
    String pair = "variable x in [0, 4]\nvariable y in [0, 4]\n";
    add(
        "game",
        job(
            pair
                + "player a maximizes ln(x) - x * y with x\nplayer b maximizes -(y - x - 1)^2 with y"));
    String conflict = pair + "minimize exp(x) + y\nminimize (x - 2)^2 + (y - 1)^2";
    add("front", job(conflict).option("points", "6"));
    add("nsga2", job(conflict).method("nsga2").option("points", "10"));
    add(
        "tree",
        job(GROWTH.replace("2 * s", "(2 - hit) * s")
                + "event hit with probability 0.1 * K\nrequire K <= 0.5 when t > 0")
            .method("tree"));
    add(
        "recursive",
        job("periods inf\ncontrol s in [0.1, 0.9]\nstate k = 0.2 over [0.1, 0.4]\nshock e ~ normal(0, 0.05)\nnext k = s * k^0.3 * exp(e)\nmaximize sum(0.9^t * ln((1 - s) * k^0.3))")
            .method("fitted-policy-iteration")
            .option("simulations", "20"));
    add("sweep", job(GROWTH).method("local").sweep("alpha", alphas));
    add("comparison", job(MULTIMODAL).compare(new Comparison(List.of("de", "icrs"), 2, 1e-4)));
    add(
        "learning",
        job(GROWTH)
            .method("local")
            .uncertain(
                new Uncertainty(
                    Map.of("alpha", alphas),
                    List.of(),
                    Map.of(),
                    0,
                    OptionalDouble.of(2020),
                    true)));
    add(
        "draws",
        job(GROWTH)
            .method("local")
            .uncertain(
                new Uncertainty(
                    Map.of(),
                    List.of(),
                    Map.of("alpha", "normal(0.3, 0.03)"),
                    8,
                    OptionalDouble.empty(),
                    false)));
  }

  private void add(String name, Job.Builder job) {
    jobs.put(name, job.build());
  }

  private static Job.Builder job(String model) {
    return Job.of(new ModelSource("pinned", model)).evaluations(BUDGET);
  }

  private static Job.Builder builtIn(String name) {
    return Job.of(ModelSource.builtIn(name)).evaluations(BUDGET);
  }
}
