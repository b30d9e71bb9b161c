package dev.turnpike.solver.equilibrium;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Coordinates;
import dev.turnpike.model.problem.NewtonState;
import dev.turnpike.model.problem.Space;
import dev.turnpike.solver.local.Goal;
import dev.turnpike.solver.local.Walk;
import dev.turnpike.solver.plan.Split;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import java.util.function.Function;
import java.util.stream.Stream;

/** The agent's best response: a search over the choices alone, with the forecasts held fixed. */
public final class Response<S extends Search> implements Search {
  private final Split split;
  private final S inner;
  private double[] forecast;

  /** {@code maker} makes the search, given the space of the choices. */
  public Response(Space whole, double[] forecast, Function<Space, S> maker) {
    split = Split.of(whole);
    this.forecast = forecast;
    Coordinates coordinates =
        new Coordinates() {
          @Override
          public double[] settled(double[] choices) {
            return split.choicesIn(whole.coordinates().settled(expanded(choices)));
          }

          @Override
          public double[] own(double[] point) {
            return split.choicesIn(point);
          }
        };
    inner = maker.apply(whole.over(whole.box().select(split.choices()), coordinates));
  }

  /** A walk downhill from a whole point, and from an earlier response if there is one. */
  public static Response<Walk> walk(Space whole, double[] point, NewtonState earlier) {
    Split split = Split.of(whole);
    return new Response<>(
        whole,
        split.forecastsIn(point),
        space -> new Walk(space, split.choicesIn(point), Goal.NEARBY).warmFrom(earlier));
  }

  public S inner() {
    return inner;
  }

  private double[] expanded(double[] choices) {
    return split.join(choices, forecast);
  }

  @Override
  public Batch<?> ask() {
    return inner
        .ask()
        .accept(
            new Batch.Visitor<Batch<?>>() {
              @Override
              public Batch<?> newton(Batch.Newton batch) {
                return batch.action().takesDecisions() ? otherwise(batch) : batch;
              }

              @Override
              public Batch<?> otherwise(Batch<?> batch) {
                return batch.about(
                    Stream.of(batch.points())
                        .map(Response.this::expanded)
                        .toArray(double[][]::new));
              }
            });
  }

  @Override
  public void tell(double[][] outcomes) {
    inner.tell(outcomes);
  }

  @Override
  public Stop stop() {
    return inner.stop();
  }

  @Override
  public Candidate best() {
    Candidate best = inner.best();
    return best.point().length < split.choices().length
        ? Candidate.NONE
        : new Candidate(expanded(best.point()), best.score());
  }

  @Override
  public void persist(Archive archive) {
    forecast = archive.keep(forecast);
    inner.persist(archive);
  }
}
