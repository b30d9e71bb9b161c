package dev.turnpike.solver.trust;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Response;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Search;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Keeps so many points out at once, with no barrier. Outcomes are taken in the order of their
 * points, and each frees the place for one more point. So point i depends only on the outcomes up
 * to i - parallel, however long each takes.
 */
abstract class Pipeline implements Search {
  private record Out(long ticket, double[] point) {}

  private final int parallel;
  private List<Out> out = new ArrayList<>();
  private long tickets;
  private long issued;

  Pipeline(int parallel) {
    this.parallel = parallel;
  }

  /**
   * The next point, if there is one of use. If there is none while none is out, the search has
   * ended.
   */
  abstract Optional<double[]> propose(long ticket);

  abstract void learn(long ticket, Sample sample);

  /** The outcome of a proposal that need not be evaluated. */
  abstract Optional<Sample> recall(long ticket, double[] point);

  /** The points that were given out to be evaluated. */
  final long issued() {
    return issued;
  }

  private List<Out> filled() {
    if (issued == 0) {
      refill();
    }
    return out;
  }

  private void refill() {
    while (out.size() < parallel) {
      long ticket = ++tickets;
      Optional<double[]> point = propose(ticket);
      if (point.isEmpty()) {
        return;
      }
      recall(ticket, point.get())
          .ifPresentOrElse(
              known -> learn(ticket, known),
              () -> {
                out.add(new Out(ticket, point.get()));
                issued++;
              });
    }
  }

  final boolean isDrained() {
    return filled().isEmpty();
  }

  @Override
  public final Batch<?> ask() {
    return new Batch.Responses(new double[][] {filled().get(0).point()});
  }

  @Override
  public final List<double[]> ahead() {
    return filled().stream().skip(1).map(Out::point).toList();
  }

  @Override
  public final void tell(double[][] outcomes) {
    Out oldest = filled().remove(0);
    learn(oldest.ticket(), Sample.of(oldest.point(), Response.unpack(outcomes[0])));
    refill();
  }

  @Override
  public void persist(Archive archive) {
    out =
        archive.keep(
            out,
            new Out(0, new double[0]),
            each -> new Out(archive.keep(each.ticket()), archive.keep(each.point())));
    tickets = archive.keep(tickets);
    issued = archive.keep(issued);
  }
}
