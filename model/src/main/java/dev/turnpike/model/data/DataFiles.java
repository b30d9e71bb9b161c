package dev.turnpike.model.data;

import dev.turnpike.model.DataFile;
import dev.turnpike.model.InputException;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.syntax.Statement;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Turns the statements that name files into declarations, in two steps: before and after families
 * are written out.
 */
public final class DataFiles {
  private final ModelSource source;
  private final List<Statement> statements;
  private final Optional<Statement.FileName> sole;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Sets sets;
  private final Optional<Tables> tables;

  /** {@code statements} are the source's, as parsed. */
  public DataFiles(ModelSource source, List<Statement> statements) {
    this.source = source;
    this.statements = statements;
    sole = soleData(statements);
    List<Statement.Data> lines = Statement.all(statements, Statement.Data.class);
    if (source.data().isPresent() && sole.isEmpty()) {
      throw new InputException(
          "data",
          lines.isEmpty()
              ? "the model reads no data"
              : "the model has several 'data' lines, and this could replace any",
          lines.isEmpty()
              ? "Add a line to it such as: data \"file.csv\""
              : "Change the file's name in the model.");
    }
    if (!lines.isEmpty()
        && statements.stream()
            .anyMatch(
                line -> line instanceof Statement.Periods || line instanceof Statement.Until)) {
      throw lines
          .get(0)
          .file()
          .span()
          .error(
              "the rows of the data are the model's periods",
              "Remove the 'periods' or 'until'. For dates, define 'year', or give the data a column of that name.");
    }
    sets = new Sets(statements, file -> sheet(file, Set.of()));
    boolean keyed =
        lines.stream().anyMatch(line -> line.set() != null)
            || statements.stream().anyMatch(Statement.Table.class::isInstance);
    tables = keyed ? Optional.of(new Tables(statements, sets, this::sheet)) : Optional.empty();
  }

  /** The file of the only {@code data} line, which a job may replace. */
  public static Optional<Statement.FileName> soleData(List<Statement> statements) {
    List<Statement.Data> lines = Statement.all(statements, Statement.Data.class);
    return lines.size() == 1 ? Optional.of(lines.get(0).file()) : Optional.empty();
  }

  /**
   * Whether only plain {@code data} lines read a file, so that the model names each column it uses.
   */
  public static boolean isReadByName(List<Statement> statements, Statement.FileName file) {
    return named(
            statements.stream()
                .filter(line -> !(line instanceof Statement.Data data && data.set() == null))
                .toList())
        .stream()
        .noneMatch(other -> other.key().equals(file.key()));
  }

  /** Every file that the statements name. */
  public static List<Statement.FileName> named(List<Statement> statements) {
    return Stream.of(
            Statement.all(statements, Statement.Members.class).stream()
                .map(Statement.Members::file)
                .filter(Objects::nonNull),
            Statement.all(statements, Statement.Table.class).stream().map(Statement.Table::file),
            Statement.all(statements, Statement.Data.class).stream().map(Statement.Data::file))
        .flatMap(files -> files)
        .toList();
  }

  private Sheet sheet(Statement.FileName name, Set<String> wanted) {
    DataFile file =
        source
            .data()
            .filter(data -> sole.orElseThrow().key().equals(name.key()))
            .or(() -> Optional.ofNullable(source.files().get(name.key())))
            .orElseThrow(
                () ->
                    name.span()
                        .error(
                            "the data did not come with the model",
                            "Send the file's text with the job."));
    return new Sheet(file, wanted, warnings::add);
  }

  /** The members of each set. */
  public Map<String, List<String>> sets() {
    return sets.all();
  }

  /** The statements, with the members of the families that files give. */
  public List<Statement> withFamilies() {
    return Stream.concat(
            tables.stream().flatMap(read -> read.declarations().stream()), statements.stream())
        .toList();
  }

  /**
   * Statements whose families are written out, with periods and columns in place of the lines that
   * name files.
   */
  public List<Statement> withColumns(List<Statement> expanded) {
    List<Statement> rest =
        expanded.stream()
            .filter(line -> !(line instanceof Statement.Data || line instanceof Statement.Table))
            .toList();
    List<Statement.Data> lines = Statement.all(expanded, Statement.Data.class);
    if (lines.isEmpty() && tables.isEmpty()) {
      return rest;
    }
    Columns columns = new Columns(rest);
    List<Block> plain = new ArrayList<>();
    for (Statement.Data line : lines) {
      if (line.set() == null) {
        Sheet sheet = sheet(line.file(), columns.wanted().keySet());
        plain.add(new Block(sheet, sheet.rows(), sheet.name(), line.file().span()));
      }
    }
    columns.wanted().values().stream()
        .filter(
            use -> plain.stream().noneMatch(block -> block.sheet().names().contains(use.text())))
        .forEach(use -> tables.ifPresent(read -> read.requireSubscript(use)));
    if (lines.isEmpty()) {
      return rest;
    }
    return Stream.concat(
            columns.declare(plain, tables.map(Tables::blocks).orElse(List.of())).stream(),
            rest.stream())
        .toList();
  }

  /** Of what may have been misread so far. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
