package dev.turnpike.solver.game;

import dev.turnpike.model.findings.Payoffs;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.Subproblem;
import dev.turnpike.model.random.Seed;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.auto.AutoMethod;
import dev.turnpike.solver.findings.Evidence;
import dev.turnpike.solver.local.Descent;
import dev.turnpike.solver.local.Goal;
import dev.turnpike.solver.local.Walk;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.Sequential;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.CriteriaPoint;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import dev.turnpike.solver.search.SubproblemSearch;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The open-loop Nash equilibrium of a game. {@link BestResponses} proposes a point. Then, as its
 * certificate, each player searches for a better response with the others held. If one gains, the
 * sweeps go on from there.
 */
public final class Nash implements Plan {
  private static final Set<Capability> NEEDS = Set.of(Capability.PLAYERS);

  public static final Method GLOBAL =
      new Method(
          "auto",
          "Best responses, with a global search by each player as a certificate.",
          List.of(AutoMethod.AGREEMENT),
          NEEDS,
          setup -> new Nash(setup, AutoMethod.required(setup)));

  public static final Method LOCAL =
      new Method(
          "local",
          "Best responses, with a descent by each player as a certificate.",
          List.of(),
          NEEDS,
          setup -> new Nash(setup, 0));

  private static final int MOST_CERTIFICATES = 5;

  /** A gain counts if it is over this share of the largest sum of payoffs after any sweep. */
  private static final double GAIN = 1e-9;

  /**
   * That sum is cut to so many of the player's own payoffs, or to 1, lest a large player hide a
   * small one.
   */
  private static final double OWN_PAYOFFS = 100;

  /** A response this near to the answer that gains no more than this is rounding. */
  private static final double SAME_DECISIONS = 1e-6;

  private static final double ROUNDING = 1e-12;

  private final Problem game;
  private final Seed seed;
  private final int players;

  /** The runs that must agree on each player's best response; 0 for no global search. */
  private final int agreement;

  private CriteriaPoint answer = CriteriaPoint.NONE;
  private int sweeps;
  private double scale;
  private int certificates;

  /** Empty until the answer has its certificate. */
  private double[] gains = {};

  /**
   * The player who gains most, if the certificate failed; or one whose best response is in doubt.
   */
  private int suspect = -1;

  private String evidence = Evidence.NONE;
  private Stop stop = Stop.NONE;

  private Nash(Setup setup, int agreement) {
    setup.requireOneIsland("for a game");
    this.agreement = agreement;
    game = setup.problem();
    seed = setup.seed();
    players = game.space().criteria();
  }

  /**
   * The sweeps are number 0. Each certificate has two numbers for each player: a descent, then a
   * global search.
   */
  @Override
  public Search search(int number) {
    return search(number, game.space().box().guess());
  }

  private Search search(int number, double[] point) {
    if (number == 0) {
      return new BestResponses(game, seed, point, sweeps, scale);
    }
    int player = playerOf(number);
    if (number % 2 == 1) {
      return BestResponses.response(game, player, point, Goal.NEARBY);
    }
    Subproblem own = game.subproblem(player);
    return new SubproblemSearch<>(
        game.space(),
        own,
        point,
        own.heldIn(point),
        AutoMethod.nested(own.problem(), seed.derive("certificate", number), agreement));
  }

  private int playerOf(int number) {
    return (number - 1) / 2 % players;
  }

  @Override
  public List<Strand> nextRound(List<Strand> last) {
    if (last.isEmpty()) {
      return List.of(start(0));
    }
    if (!(last.get(0).search() instanceof BestResponses swept)) {
      return judged(last);
    }
    answer = swept.current();
    sweeps = swept.sweeps();
    scale = swept.scale();
    if (!answer.score().feasible()) {
      stop = answer.score().failed() ? Stop.FAILURES : Stop.STALLED;
      return List.of();
    }
    int first = 1 + 2 * players * certificates++;
    List<Strand> certificate =
        IntStream.range(first, first + 2 * players)
            .filter(
                number ->
                    BestResponses.hasChoice(game, playerOf(number))
                        && (number % 2 == 1 || agreement > 0))
            .mapToObj(number -> new Strand(number, search(number, answer.point())))
            .toList();
    return certificate.isEmpty() ? judged(certificate) : certificate;
  }

  private List<Strand> judged(List<Strand> certificate) {
    gains = new double[players];
    double[][] responses = new double[players][];
    Arrays.fill(responses, answer.point());
    for (Strand strand : certificate) {
      SubproblemSearch<?> search = (SubproblemSearch<?>) strand.search();
      int player = playerOf(strand.number());
      Score found = search.inner().best().score();
      if (found.feasible() && answer.costs()[player] - found.cost() > gains[player]) {
        gains[player] = answer.costs()[player] - found.cost();
        responses[player] = search.point();
      }
    }
    suspect =
        IntStream.range(0, players)
            .filter(p -> counts(p, responses[p]))
            .reduce((p, q) -> gains[q] > gains[p] ? q : p)
            .orElse(-1);
    if (suspect < 0) {
      weigh(certificate);
      stop = certificate.isEmpty() ? Stop.FIXED : Stop.CONVERGED;
      return List.of();
    }
    if (certificates == MOST_CERTIFICATES || sweeps >= BestResponses.MOST_SWEEPS) {
      stop = Stop.DIVERGED;
      return List.of();
    }
    gains = new double[0];
    return List.of(new Strand(0, search(0, responses[suspect])));
  }

  private boolean counts(int player, double[] response) {
    double size = Math.min(scale, Math.max(1, OWN_PAYOFFS * Math.abs(answer.costs()[player])));
    boolean rounding =
        BestResponses.distance(game.space().box(), answer.point(), response) <= SAME_DECISIONS
            && gains[player] <= Math.max(ROUNDING, GAIN * BestResponses.size(answer));
    return gains[player] > GAIN * size && !rounding;
  }

  /** The evidence is the weakest of that for each player's best response. */
  private void weigh(List<Strand> certificate) {
    evidence = Evidence.CONVEX;
    for (Strand strand : certificate) {
      Search inner = ((SubproblemSearch<?>) strand.search()).inner();
      if (inner instanceof Sequential global) {
        String own = global.conclusion().evidence().kind();
        evidence = Evidence.weaker(evidence, own);
        suspect = own.equals(Evidence.NONE) && agreement > 1 ? playerOf(strand.number()) : suspect;
      } else if (agreement == 0) {
        evidence = Evidence.NONE;
        suspect = ((Walk) inner).isOptimal() ? suspect : playerOf(strand.number());
      }
    }
  }

  @Override
  public Conclusion conclusion() {
    Conclusion ended =
        new Conclusion(
            stop, answer.candidate(), List.of(), payoffs(answer), "", Evidence.of(evidence));
    if (suspect < 0) {
      return ended;
    }
    String name = game.criteria().get(suspect).name();
    if (stop == Stop.DIVERGED) {
      return ended.refused(
          "No equilibrium was found in "
              + sweeps
              + " sweeps. At the last point, "
              + name
              + " gains most by deviating: "
              + Numbers.rounded(gains[suspect], 6)
              + ". The game may have no equilibrium in pure strategies. If you expect one, give the decisions a guess near it.");
    }
    return ended.withWarning(
        agreement > 0
            ? "The searches for the best response of "
                + name
                + " did not agree, so a better one may exist, and this may not be an equilibrium. Try other seeds, or tighter bounds."
            : "The descent of "
                + name
                + " ended before it met the first-order conditions, so this may not be an equilibrium. Try auto.");
  }

  private Conclusion.Details payoffs(CriteriaPoint point) {
    return terms ->
        point.score().failed()
            ? List.of()
            : List.of(Payoffs.of(game.criteria(), point.costs(), gains));
  }

  private CriteriaPoint latest(List<Strand> round) {
    return !round.isEmpty()
            && round.get(0).search() instanceof BestResponses sweeping
            && sweeping.current().point().length > 0
        ? sweeping.current()
        : answer;
  }

  @Override
  public List<Candidate> answers(List<Strand> round) {
    return List.of(latest(round).candidate());
  }

  @Override
  public Conclusion.Details interim(List<Strand> round) {
    return payoffs(latest(round))
        .withWarnings(
            List.of(
                "The search was stopped before it could check this point, so it may not be an equilibrium. Run it to its end."));
  }

  @Override
  public long memory() {
    return IntStream.range(0, players)
        .mapToObj(p -> game.subproblem(p).problem())
        .mapToLong(own -> 2 * Descent.memory(own.space()) + AutoMethod.memory(own))
        .sum();
  }

  @Override
  public void persist(Archive archive) {
    answer = answer.keep(archive);
    sweeps = archive.keep(sweeps);
    scale = archive.keep(scale);
    certificates = archive.keep(certificates);
    gains = archive.keep(gains);
    suspect = archive.keep(suspect);
    evidence = archive.keep(evidence);
    stop = archive.keep(stop);
  }
}
