package dev.turnpike.bench;

import dev.turnpike.model.ModelSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The model files that the solver's tests hold, each with its right value. */
final class TestModels {
  private static final String FOLDER = "solver/src/test/resources/models/";
  static final Path OPTIMA = Path.of(FOLDER, "optima.csv");

  private TestModels() {}

  static String path(String name) {
    return FOLDER + name + ".model";
  }

  static ModelSource source(String name) {
    try {
      return new ModelSource(name, Files.readString(Path.of(path(name))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
