package dev.turnpike.cli.input;

import dev.turnpike.common.FileTrouble;
import dev.turnpike.model.DataFile;
import dev.turnpike.model.InputException;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.data.UsedColumns;
import dev.turnpike.model.syntax.Limits;
import dev.turnpike.model.text.Decoding;
import dev.turnpike.model.text.Spelling;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the files that a user names. */
public final class UserFiles {
  private static final int MAX_FILES_TO_SUGGEST_FROM = 1000;

  private static final int WHOLE_DATA_BYTES = 1 << 20;
  private static final int SNIFFED_BYTES = 4096;

  private UserFiles() {}

  public static Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw new InputException(
          name,
          "this is not a valid path here",
          "Rename the file, or use a UTF-8 locale such as LC_ALL=C.UTF-8.");
    }
  }

  /** The text of a file of at most so many bytes, in any common encoding. */
  public static String read(Path file, int mostBytes) {
    try (InputStream stream = Files.newInputStream(file)) {
      // A pipe shows its size only as it is read.
      boolean isTooLarge = Files.size(file) > mostBytes;
      byte[] bytes = stream.readNBytes(isTooLarge ? 0 : mostBytes + 1);
      if (isTooLarge || bytes.length > mostBytes) {
        throw new InputException(
            file.toString(),
            "the file is larger than the limit of " + (mostBytes >> 20) + " MiB",
            "Check that it is the right file, or shorten it.");
      }
      return Decoding.decode(bytes);
    } catch (IOException e) {
      throw new InputException(
          file.toString(),
          "cannot read it: " + FileTrouble.reason(e),
          "Check the path and its permissions.");
    }
  }

  static DataFile data(Path file) {
    return new DataFile(file.toString(), read(file, Limits.DATA_BYTES));
  }

  /** The same, but of a large file only the columns that can matter to this model. */
  static DataFile data(Path file, String model) {
    try {
      if (Files.isRegularFile(file)
          && Files.size(file) > WHOLE_DATA_BYTES
          && Files.size(file) <= Limits.DATA_BYTES) {
        return usedColumns(file, model)
            .map(text -> new DataFile(file.toString(), text))
            .orElseGet(() -> data(file));
      }
    } catch (IOException | InputException unusual) {
      // Reading it whole gives the reason.
    }
    return data(file);
  }

  private static Optional<String> usedColumns(Path file, String model) throws IOException {
    byte[] start;
    try (InputStream stream = Files.newInputStream(file)) {
      start = stream.readNBytes(SNIFFED_BYTES);
    }
    List<Charset> charsets = Decoding.candidates(start);
    try {
      return UsedColumns.of(
          file.toString(), () -> Files.newBufferedReader(file, charsets.get(0)), model);
    } catch (CharacterCodingException notUnicode) {
      return UsedColumns.of(
          file.toString(),
          () ->
              new BufferedReader(
                  new InputStreamReader(
                      Files.newInputStream(file), charsets.get(charsets.size() - 1))),
          model);
    }
  }

  /** A path that was written on Windows serves too. */
  static Path resolve(Path folder, String name) {
    Path file = folder.resolve(path(name));
    return Files.exists(file) ? file : folder.resolve(path(name.replace('\\', '/')));
  }

  static Path folderOf(Path file) {
    return Objects.requireNonNullElse(file.getParent(), Path.of(""));
  }

  static InputException missing(String place, String typed, Path file) {
    List<String> known = new ArrayList<>(ModelSource.builtInNames());
    String leading = typed.substring(0, typed.lastIndexOf('/') + 1);
    try (Stream<Path> siblings =
        Files.list(Objects.requireNonNullElse(file.toAbsolutePath().getParent(), file))) {
      siblings
          .limit(MAX_FILES_TO_SUGGEST_FROM)
          .map(sibling -> leading + sibling.getFileName())
          .filter(name -> name.matches(".*\\.(model|ya?ml|json)"))
          .sorted()
          .forEach(known::add);
    } catch (IOException | UncheckedIOException e) {
      // With no folder to look in, only the built-in names can be suggested.
    }
    return new InputException(
        place,
        "'" + typed + "' is neither a file nor a built-in model",
        Spelling.didYouMean(typed, known)
            .orElse("Check the path, or list the built-in models with: turnpike models"));
  }
}
