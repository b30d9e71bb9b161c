package dev.turnpike.solver.trust;

import dev.turnpike.model.findings.Finding;
import dev.turnpike.solver.findings.Evidence;
import dev.turnpike.solver.findings.Noise;
import dev.turnpike.solver.findings.Restarts;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.plan.SingleSearch;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The whole search of {@code trust-region}, and of {@code auto} for a program. The latter evaluates
 * its first sound point twice, and its answer too, and turns to a method for noise if they differ.
 */
final class ModelSearch extends Pipeline implements SingleSearch.Concluding {
  private final Settings settings;
  private final Samples samples;
  private final Descents descents;
  private Optional<NoisyRuns> noisy = Optional.empty();

  /** The ticket of a second evaluation that is out, and its first. */
  private long repeatTicket;

  private Sample repeated = Sample.NONE;
  private int repeats;

  /** Whether the values of a warm start were found not to be this program's. */
  private boolean staleStart;

  ModelSearch(Settings settings) {
    super(settings.parallel());
    this.settings = settings;
    samples = new Samples(settings.space().box());
    descents = new Descents(samples, settings);
  }

  @Override
  Optional<double[]> propose(long ticket) {
    if (noisy.isPresent()) {
      noisy.get().respectBudget(issued());
      return noisy.get().propose(ticket);
    }
    Optional<double[]> point = isRepeatDue(0) ? Optional.empty() : descents.propose(ticket);
    if (point.isEmpty() && (isRepeatDue(0) || (descents.hasEnded() && isRepeatDue(1)))) {
      repeats++;
      repeatTicket = ticket;
      repeated = descents.bestSample();
      return Optional.of(repeated.point());
    }
    return point;
  }

  private boolean isRepeatDue(int number) {
    return settings.suspectsNoise()
        && repeats == number
        && repeatTicket == 0
        && !descents.best().score().failed();
  }

  /**
   * A warm start's values are not enough for an answer, so one that would be the best is evaluated
   * anew.
   */
  @Override
  Optional<Sample> recall(long ticket, double[] point) {
    return noisy.isPresent() || ticket == repeatTicket
        ? Optional.empty()
        : samples.at(point).filter(known -> !known.score().beats(descents.best().score()));
  }

  @Override
  void learn(long ticket, Sample sample) {
    if (noisy.isPresent()) {
      noisy.get().learn(ticket, sample);
    } else if (ticket == repeatTicket) {
      repeatTicket = 0;

      noisy = sample.differsFrom(repeated) ? Optional.of(new NoisyRuns(settings)) : noisy;
    } else {
      if (ticket == 1) {
        admitEarlier(sample);
      }
      samples.add(sample);
      descents.learn(ticket, sample);
    }
  }

  /**
   * The first point is the best of a warm start. The others are believed if that still has its
   * value.
   */
  private void admitEarlier(Sample first) {
    staleStart =
        settings.earlier().stream()
            .anyMatch(
                each ->
                    Arrays.equals(each.point(), first.point())
                        && !each.score().failed()
                        && (first.score().failed() || each.differsFrom(first)));
    if (!staleStart) {
      settings.earlier().forEach(samples::add);
    }
  }

  @Override
  public boolean isProvisional() {
    return noisy.isPresent();
  }

  @Override
  public Stop stop() {
    return isDrained() ? noisy.map(NoisyRuns::stop).orElseGet(descents::stop) : Stop.NONE;
  }

  @Override
  public Candidate best() {
    return noisy
        .map(NoisyRuns::best)
        .filter(each -> each.point().length > 0)
        .orElseGet(descents::best);
  }

  @Override
  public Conclusion conclusion() {
    List<Finding> findings = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    Ends ends = descents.ends();
    Restarts restarts =
        noisy.map(NoisyRuns::restarts).orElseGet(() -> new Restarts(ends.count(), ends.agreeing()));
    findings.add(restarts);
    boolean confirmed =
        noisy.map(NoisyRuns::isConfirmed).orElseGet(descents::isConfirmed)
            && restarts.agreeing() > 1;
    if (noisy.isPresent()) {
      Optional<Draws> draws = noisy.get().draws();
      findings.add(
          new Noise(
              draws.map(Draws::standardError).filter(Double::isFinite),
              draws.map(Draws::count).orElse(0)));
      if (draws.isEmpty()) {
        warnings.add(
            "The program is noisy, and the search ended before it could evaluate its answer afresh, so the objective is only a rough estimate. Allow more evaluations or time.");
      }
    } else if (staleStart) {
      warnings.add(
          "The program no longer gives the warm start's value at its best point, so the file's other points were not used.");
    }
    if (stop() == Stop.EVALUATIONS) {
      warnings.add(
          "The search ran out of evaluations before it could confirm this answer, so a better one may exist. Allow more, or leave the limit out.");
    } else if (stop() == Stop.RESTARTS && !confirmed) {
      warnings.add(
          noisy.isEmpty() && ends.isPlateau()
              ? "Near this answer the objective does not change, so the search may have ended on a plateau, with a better value elsewhere. Tighten the bounds, or give a guess at which the objective responds."
              : "Only "
                  + restarts.agreeing()
                  + " of "
                  + restarts.runs()
                  + " independent runs reached this value, so a better one may exist. Try other seeds, or tighter bounds.");
    }
    Conclusion.Details details = terms -> findings;

    return new Conclusion(
        stop(),
        best(),
        List.of(),
        details.withWarnings(warnings),
        "",
        Evidence.of(confirmed && settings.populations() ? Evidence.AGREEMENT : Evidence.NONE));
  }

  @Override
  public void persist(Archive archive) {
    super.persist(archive);
    samples.persist(archive);
    descents.persist(archive);
    noisy = archive.keep(noisy, () -> new NoisyRuns(settings));
    repeatTicket = archive.keep(repeatTicket);
    repeated = repeated.keep(archive);
    repeats = archive.keep(repeats);
    staleStart = archive.keep(staleStart);
  }
}
