package dev.turnpike.cli.input;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.DataFile;
import dev.turnpike.model.InputException;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.data.DataFiles;
import dev.turnpike.model.front.Frontend;
import dev.turnpike.model.syntax.Limits;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Spelling;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Reads a model with the files that it names. */
final class ModelFiles {
  static final ModelFiles ON_DISK = new ModelFiles(Map.of());

  private final Map<Path, String> unsaved;

  /** {@code unsaved} has texts that stand in for the files at some paths. */
  ModelFiles(Map<Path, String> unsaved) {
    this.unsaved = unsaved;
  }

  /**
   * A built-in model by its name, or else a model file, whose path is taken from {@code folder}.
   *
   * @param data replaces the file of the model's only {@code data} line
   * @param replacements for files, by the path that the model gives them
   */
  ModelSource read(
      String place, String name, Path folder, Optional<Path> data, Map<String, Path> replacements) {
    boolean builtIn = ModelSource.builtInNames().contains(name);
    if (builtIn && data.isEmpty() && replacements.isEmpty()) {
      return ModelSource.builtIn(name);
    }
    Path file = UserFiles.resolve(folder, name);
    if (!builtIn && !unsaved.containsKey(file) && (!Files.exists(file) || name.isBlank())) {
      throw UserFiles.missing(place, name, file);
    }
    ModelSource source =
        builtIn
            ? ModelSource.builtIn(name)
            : unsaved.containsKey(file)
                ? new ModelSource(name, requireNonNull(unsaved.get(file)))
                : new ModelSource(file.toString(), UserFiles.read(file, Limits.FILE_BYTES));
    List<Statement> statements = Frontend.namingFiles(source);
    String model = source.text();
    Map<String, Statement.FileName> named = new LinkedHashMap<>();
    DataFiles.named(statements).forEach(each -> named.putIfAbsent(each.key(), each));
    for (String key : replacements.keySet()) {
      if (!named.containsKey(key)) {
        throw new InputException(
            "files",
            "the model names no file '" + key + "'",
            Spelling.suggest(key, named.keySet()));
      }
    }
    Optional<String> sole = DataFiles.soleData(statements).map(Statement.FileName::key);
    for (Statement.FileName each : named.values()) {
      boolean isData = sole.equals(Optional.of(each.key()));
      Function<Path, DataFile> text =
          DataFiles.isReadByName(statements, each)
              ? path -> UserFiles.data(path, model)
              : UserFiles::data;
      DataFile content =
          data.filter(path -> isData)
              .or(() -> Optional.ofNullable(replacements.get(each.key())))
              .map(path -> data(path, each, text))
              .orElseGet(() -> beside(file, each, text));
      source = isData ? source.withData(content) : source.withFile(each.key(), content);
    }
    // The compiler says why a model takes no such data.
    return sole.isEmpty() && data.isPresent()
        ? source.withData(new DataFile(data.get().toString(), ""))
        : source;
  }

  /** A copy of a built-in model finds that model's data, unless a file has its name. */
  private DataFile beside(Path model, Statement.FileName name, Function<Path, DataFile> text) {
    Path file = UserFiles.resolve(UserFiles.folderOf(model), name.path());
    if (!Files.exists(file)) {
      return ModelSource.builtInData(name.path())
          .orElseThrow(
              () ->
                  name.span()
                      .error(
                          "there is no file " + file,
                          "The path is relative to the model. Correct it, or give the file with --data."));
    }
    if (!name.sheet().isEmpty() && !isZip(file)) {
      throw name.span()
          .error(
              file + " is not a workbook, so it has no sheets",
              "Leave out the sheet, or name an .xlsx file.");
    }
    return data(file, name, text);
  }

  private DataFile data(Path file, Statement.FileName name, Function<Path, DataFile> text) {
    if (unsaved.containsKey(file)) {
      return new DataFile(name.key(), requireNonNull(unsaved.get(file)));
    }
    if (isZip(file)
        && !file.toString().toLowerCase(Locale.ROOT).matches(".*\\.(ods|xlsb|numbers|zip)")) {
      return Workbook.read(file, name.sheet(), Limits.DATA_BYTES);
    }
    // Some programs give text the name of a workbook.
    if (isZip(file) || startsWith(file, 0xD0, 0xCF, 0x11, 0xE0) || startsWith(file, 0x1F, 0x8B)) {
      throw new InputException(
          file.toString(),
          "this is an archive, or a workbook in an older or another format, or one with a password",
          "Unpack it, or save the sheet as .xlsx or CSV.");
    }
    return text.apply(file);
  }

  private static boolean isZip(Path file) {
    return startsWith(file, 'P', 'K', 3, 4);
  }

  /** A pipe can be read only once, and is taken for text. */
  private static boolean startsWith(Path file, int... mark) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream stream = Files.newInputStream(file)) {
      byte[] bytes = stream.readNBytes(mark.length);
      return bytes.length == mark.length
          && IntStream.range(0, mark.length).allMatch(i -> bytes[i] == (byte) mark[i]);
    } catch (IOException unreadable) {
      // Reading it as text gives the reason.
      return false;
    }
  }
}
