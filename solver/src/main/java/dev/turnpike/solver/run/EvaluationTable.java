package dev.turnpike.solver.run;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.DataFile;
import dev.turnpike.model.Decision;
import dev.turnpike.model.InputException;
import dev.turnpike.model.Role;
import dev.turnpike.model.findings.ObjectiveValues;
import dev.turnpike.model.instance.DiscreteInstance;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Criterion;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Response;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.plan.Known;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * The lines of {@code evaluations.csv}: one for each call of a program. The form depends on no
 * engine, so it outlives an upgrade.
 */
public final class EvaluationTable {
  public static final String FILE = "evaluations.csv";

  private static final String OBJECTIVE = "objective";
  private static final List<String> LEADING =
      List.of("run", "search", "number", "seed", OBJECTIVE, "violation");

  /** The seconds come last, so that a line that a crash cut short loses nothing else unseen. */
  private static final List<String> TRAILING =
      List.of("constraints", "residuals", "error", "seconds");

  /**
   * Which evaluation of a job a line is: its run of a sweep, its search within that, and its number
   * there.
   */
  public record Place(int run, int search, long number) {}

  /** A line as read. {@code error} says why the point failed. */
  public record Entry(
      Optional<Place> place,
      Map<String, double[]> decisions,
      double[] objectives,
      double[] constraints,
      double[] residuals,
      String error,
      double seconds) {}

  private final DiscreteInstance model;

  /** The columns of the objectives after the first. */
  private final List<String> further;

  private final Map<String, List<String>> columns = new LinkedHashMap<>();

  EvaluationTable(DiscreteInstance model) {
    this.model = model;
    further =
        IntStream.rangeClosed(2, model.problem().space().criteria())
            .mapToObj(k -> OBJECTIVE + "_" + k)
            .toList();
    for (Decision decision : model.decisions()) {
      String name =
          LEADING.contains(decision.name())
                  || further.contains(decision.name())
                  || TRAILING.contains(decision.name())
              ? "x." + decision.name()
              : decision.name();
      columns.put(
          decision.name(),
          decision.role() == Role.CONTROL
              ? IntStream.range(0, decision.size())
                  .mapToObj(t -> name + " (t = " + t + ")")
                  .toList()
              : List.of(name));
    }
  }

  public String header() {
    return line(
        Stream.of(
            LEADING.stream(),
            further.stream(),
            columns.values().stream().flatMap(List::stream),
            TRAILING.stream()));
  }

  public String line(Place place, long seed, double[] point, Response response, String error) {
    Score score = response.score();
    return line(
        Stream.of(
            LongStream.of(place.run(), place.search(), place.number(), seed)
                .mapToObj(Long::toString),
            Stream.of(model.signed(score.cost()), score.failed() ? Double.NaN : score.violation())
                .map(value -> value.isNaN() ? "" : Numbers.exact(value)),
            furtherCells(response),
            model.formulation().layout().values(point).values().stream()
                .flatMapToDouble(
                    value ->
                        value instanceof double[] path
                            ? DoubleStream.of(path)
                            : DoubleStream.of((Double) value))
                .mapToObj(Numbers::exact),
            Stream.of(
                list(response.constraints()),
                list(response.residuals()),
                score.failed() ? error.replaceAll("\\p{Cc}", " ") : "",
                Numbers.rounded(response.seconds(), 4))));
  }

  private Stream<String> furtherCells(Response response) {
    double[] objectives =
        ObjectiveValues.of(
                model.problem().criteria(), response.scores().criteria(model.problem().space()))
            .objectives();
    return DoubleStream.of(objectives)
        .skip(1)
        .mapToObj(value -> response.score().failed() ? "" : Numbers.exact(value));
  }

  private static String line(Stream<Stream<String>> parts) {
    return CSVFormat.DEFAULT.format(parts.flatMap(part -> part).toArray()) + "\n";
  }

  private static String list(double[] values) {
    return DoubleStream.of(values).mapToObj(Numbers::exact).collect(Collectors.joining(" "));
  }

  /**
   * The lines of a file, which needs only the objective and the free decisions. A spreadsheet may
   * have saved it.
   */
  public List<Entry> read(DataFile file) {
    String first = file.text().strip().lines().findFirst().orElse("");
    char separator = first.contains("\t") ? '\t' : first.contains(";") ? ';' : ',';
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setHeader()
            .setAllowMissingColumnNames(true)
            .setTrim(true)
            .get();
    try (CSVParser parser = CSVParser.parse(file.text().strip(), format)) {
      List<String> names = parser.getHeaderNames();
      Stream.concat(
              objectiveColumns(),
              model.decisions().stream()
                  .filter(each -> !Arrays.equals(each.lower(), each.upper()))
                  .flatMap(each -> requireNonNull(columns.get(each.name())).stream()))
          .filter(name -> !names.contains(name))
          .findFirst()
          .ifPresent(
              name -> {
                throw new InputException(
                    file.name(),
                    "there is no column '" + name + "'",
                    "Give the " + FILE + " of a job with the same decisions.");
              });
      List<CSVRecord> records = parser.getRecords();
      boolean isCut = !records.isEmpty() && !records.get(records.size() - 1).isConsistent();
      return records.stream()
          .limit(records.size() - (isCut ? 1 : 0))
          .filter(record -> record.stream().anyMatch(cell -> !cell.isEmpty()))
          .map(record -> entry(new Line(file.name(), record, separator != ',')))
          .toList();
    } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
      throw e instanceof InputException own
          ? own
          : new InputException(
              file.name(),
              "this is not a table of evaluations",
              "Give an " + FILE + " that --out wrote.");
    }
  }

  /** The objective in each line of a table that Turnpike wrote; NaN where the point failed. */
  public static double[] objectives(String table) {
    int column = LEADING.indexOf(OBJECTIVE);
    return table.startsWith(String.join(",", LEADING))
        ? table
            .lines()
            .skip(1)
            .map(line -> line.split(",", column + 2))
            .filter(cells -> cells.length > column + 1)
            .mapToDouble(
                cells ->
                    cells[column].matches("-?\\d[\\d.]*([eE][+-]?\\d+)?")
                        ? Double.parseDouble(cells[column])
                        : Double.NaN)
            .toArray()
        : new double[0];
  }

  private record Line(String file, CSVRecord record, boolean allowsComma) {
    String text(String column) {
      return record.isSet(column) ? record.get(column) : "";
    }

    double[] numbers(String column) {
      return Stream.of(text(column).split(" +", -1))
          .filter(each -> !each.isEmpty())
          .mapToDouble(
              each -> Numbers.parse(place(column), allowsComma ? each.replace(',', '.') : each))
          .toArray();
    }

    /** NaN if the cell is empty. */
    double number(String column) {
      return text(column).matches("(?i)|na|nan")
          ? Double.NaN
          : Numbers.parse(
              place(column), allowsComma ? text(column).replace(',', '.') : text(column));
    }

    private String place(String column) {
      return file + ", row " + (record.getRecordNumber() + 1) + ", column '" + column + "'";
    }
  }

  private Entry entry(Line line) {
    Map<String, double[]> decisions = new LinkedHashMap<>();
    columns.forEach(
        (decision, own) -> {
          if (own.stream().allMatch(line.record()::isMapped)) {
            decisions.put(decision, own.stream().mapToDouble(line::number).toArray());
          }
        });
    double[] place = LEADING.stream().limit(3).mapToDouble(line::number).toArray();
    return new Entry(
        Optional.of(new Place((int) place[0], (int) place[1], (long) place[2]))
            .filter(each -> DoubleStream.of(place).allMatch(Double::isFinite)),
        decisions,
        objectiveColumns().mapToDouble(line::number).toArray(),
        line.numbers("constraints"),
        line.numbers("residuals"),
        line.text("error"),
        line.number("seconds"));
  }

  private Stream<String> objectiveColumns() {
    return Stream.concat(Stream.of(OBJECTIVE), further.stream());
  }

  /**
   * The equations' response with what a program said, in the model's signs. Without finite
   * objectives, it failed.
   */
  public Response answered(
      Response own, double[] objectives, double[] constraints, double[] residuals, double seconds) {
    boolean failed =
        objectives.length == 0 || !DoubleStream.of(objectives).allMatch(Double::isFinite);
    List<Criterion> criteria = failed ? List.of() : model.problem().criteria();
    return own.answered(
            failed ? Double.NaN : model.signed(objectives[0]), constraints, residuals, seconds)
        .withCriteria(
            IntStream.range(0, criteria.size())
                .mapToDouble(k -> criteria.get(k).signed(objectives[k]))
                .toArray());
  }

  /** An entry as this model sees it; empty if its decisions are outside the bounds. */
  public Optional<Known> known(Entry entry, Evaluator equations) {
    try {
      double[] point = model.formulation().layout().point(entry.decisions());
      Response own = equations.outcomes(new Batch.Responses(new double[][] {point})).get(0);

      return Optional.of(
          new Known(
              point,
              own.score().failed()
                  ? own
                  : answered(
                      own,
                      entry.objectives(),
                      entry.constraints(),
                      entry.residuals(),
                      entry.seconds())));
    } catch (InputException outside) {
      return Optional.empty();
    }
  }

  /** The points of a warm start. */
  List<Known> points(DataFile file) {
    Evaluator equations = model.problem().evaluator();
    return read(file).stream().flatMap(entry -> known(entry, equations).stream()).toList();
  }
}
