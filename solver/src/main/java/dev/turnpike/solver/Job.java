package dev.turnpike.solver;

import dev.turnpike.model.DataFile;
import dev.turnpike.model.InputException;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.Uncertainty;
import dev.turnpike.model.text.Numbers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.TreeMap;

/**
 * A model and how to solve it. Unless it has a limit in seconds, a job alone fixes its result, to
 * the last bit.
 */
public final class Job {
  private static final int MOST_ISLANDS = 1024;

  private final Builder values;

  private Job(Builder values) {
    this.values = values;
  }

  /** Starts a job for the method {@code auto}, with seed 1 and no limits. */
  public static Builder of(ModelSource model) {
    return new Builder(model);
  }

  public Builder toBuilder() {
    return values.copy();
  }

  /** A label for lists and reports: unless one was given, the model's name without its folder. */
  public String name() {
    return values.name.isEmpty()
        ? values.model.name().replaceFirst("(?s).*[/\\\\]", "")
        : values.name;
  }

  public ModelSource model() {
    return values.model;
  }

  /** The values that replace the model's parameters. */
  public Map<String, Double> settings() {
    return Collections.unmodifiableMap(values.settings);
  }

  public String method() {
    return values.method;
  }

  public Map<String, String> options() {
    return Collections.unmodifiableMap(values.options);
  }

  public long seed() {
    return values.seed;
  }

  /** The most evaluations to spend. */
  public OptionalLong evaluations() {
    return values.evaluations;
  }

  /** The most time to spend. */
  public OptionalDouble seconds() {
    return values.seconds;
  }

  /** An objective that is good enough to stop at, in the model's own sign. */
  public OptionalDouble target() {
    return values.target;
  }

  /** For each swept parameter, its values: there is one optimization for each combination. */
  public Map<String, List<Double>> sweep() {
    return Collections.unmodifiableMap(values.sweep);
  }

  public Optional<Uncertainty> uncertainty() {
    return values.uncertainty;
  }

  /** The groups of a game's players that each act as one. */
  public List<List<String>> coalitions() {
    return Collections.unmodifiableList(values.coalitions);
  }

  public Optional<Comparison> comparison() {
    return values.comparison;
  }

  /** An earlier job's {@code evaluations.csv}, whose points this one need not pay for again. */
  public Optional<DataFile> warmStart() {
    return values.warmStart;
  }

  public int islands() {
    return values.islands;
  }

  public Placement placement() {
    return values.placement;
  }

  /** Collects a job's fields. A value that can never be right throws {@link InputException}. */
  public static final class Builder {
    private final ModelSource model;
    private final Map<String, Double> settings = new TreeMap<>();
    private final Map<String, String> options = new TreeMap<>();
    private final Map<String, List<Double>> sweep = new LinkedHashMap<>();
    private final List<List<String>> coalitions = new ArrayList<>();
    private Optional<Uncertainty> uncertainty = Optional.empty();
    private Optional<Comparison> comparison = Optional.empty();
    private Optional<DataFile> warmStart = Optional.empty();
    private String name = "";
    private String method = "auto";
    private long seed = 1;
    private OptionalLong evaluations = OptionalLong.empty();
    private OptionalDouble seconds = OptionalDouble.empty();
    private OptionalDouble target = OptionalDouble.empty();
    private int islands = 1;
    private Placement placement = Placement.AUTO;

    private Builder(ModelSource model) {
      this.model = model;
    }

    public Builder name(String name) {
      this.name = name;
      return this;
    }

    public Builder set(String parameter, double value) {
      settings.put(parameter, value);
      return this;
    }

    public Builder sweep(String parameter, List<Double> values) {
      sweep.put(parameter, List.copyOf(values));
      return this;
    }

    public Builder withoutSweep() {
      sweep.clear();
      return this;
    }

    public Builder uncertain(Uncertainty states) {
      uncertainty = Optional.of(states);
      return this;
    }

    public Builder withoutUncertainty() {
      uncertainty = Optional.empty();
      return this;
    }

    /** Merges these players into one, with all their decisions and the sum of their payoffs. */
    public Builder coalition(List<String> players) {
      if (players.isEmpty() || players.contains("")) {
        throw new InputException(
            "coalitions",
            "a coalition lacks the name of a player",
            "List its players, as in: usa,europe");
      }
      coalitions.add(List.copyOf(players));
      return this;
    }

    public Builder withoutCoalitions() {
      coalitions.clear();
      return this;
    }

    public Builder compare(Comparison methods) {
      comparison = Optional.of(methods);
      return this;
    }

    public Builder withoutComparison() {
      comparison = Optional.empty();
      return this;
    }

    public Builder withoutOption(String option) {
      options.remove(option);
      return this;
    }

    public Builder withoutTarget() {
      target = OptionalDouble.empty();
      return this;
    }

    public Builder method(String method) {
      this.method = method;
      return this;
    }

    public Builder option(String option, String value) {
      options.put(option, value);
      return this;
    }

    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    public Builder evaluations(long most) {
      if (most < 1) {
        throw new InputException(
            "stop.evaluations",
            "a budget of " + most + " evaluations allows no search",
            "Give a larger one, or leave it out to run until the search converges.");
      }
      evaluations = OptionalLong.of(most);
      return this;
    }

    public Builder seconds(double most) {
      if (!(most > 0 && Double.isFinite(most))) {
        throw new InputException(
            "stop.seconds",
            "the time limit is " + Numbers.exact(most) + " seconds",
            "Give a finite number above 0, or leave it out.");
      }
      seconds = OptionalDouble.of(most);
      return this;
    }

    public Builder target(double objective) {
      if (!Double.isFinite(objective)) {
        throw new InputException(
            "stop.target",
            "the target is " + Numbers.exact(objective),
            "Give a finite number, or leave it out.");
      }
      target = OptionalDouble.of(objective);
      return this;
    }

    public Builder islands(long count) {
      if (count < 1 || count > MOST_ISLANDS) {
        throw new InputException(
            "islands",
            "there cannot be " + count + " islands",
            "Give a number from 1 to " + MOST_ISLANDS + ".");
      }
      islands = (int) count;
      return this;
    }

    public Builder placement(Placement placement) {
      this.placement = placement;
      return this;
    }

    public Builder warmStart(DataFile evaluations) {
      warmStart = Optional.of(evaluations);
      return this;
    }

    public Job build() {
      return new Job(copy());
    }

    private Builder copy() {
      Builder copy =
          new Builder(model)
              .name(name)
              .method(method)
              .seed(seed)
              .islands(islands)
              .placement(placement);
      copy.settings.putAll(settings);
      copy.options.putAll(options);
      copy.evaluations = evaluations;
      copy.seconds = seconds;
      copy.target = target;
      copy.sweep.putAll(sweep);
      copy.coalitions.addAll(coalitions);
      copy.uncertainty = uncertainty;
      copy.comparison = comparison;
      copy.warmStart = warmStart;
      return copy;
    }
  }
}
