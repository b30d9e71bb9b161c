package dev.turnpike.master.store;

import dev.turnpike.model.InputException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteJDBCLoader;

/**
 * Loads SQLite's native library, which its driver unpacks into a folder first. Nothing is left
 * there.
 */
final class NativeLibrary {
  private static final String FOLDER_PROPERTY = "org.sqlite.tmpdir";

  private static boolean loaded;

  private NativeLibrary() {}

  /**
   * The temporary folder is often mounted so that nothing in it may run. The store's own, or the
   * home, then serves.
   */
  static synchronized void load(Path store) {
    List<Path> places =
        List.of(
            Path.of(System.getProperty(FOLDER_PROPERTY, System.getProperty("java.io.tmpdir"))),
            store,
            Path.of(System.getProperty("user.home")));
    loaded = loaded || places.stream().anyMatch(NativeLibrary::loadFrom);
    if (!loaded) {
      throw new InputException(
          "TURNPIKE_JAVA_OPTS",
          "SQLite's library cannot be run from any of " + places,
          "Name a folder that can be written and is not mounted noexec, as in: -D"
              + FOLDER_PROPERTY
              + "=DIR. The store itself is intact.");
    }
  }

  private static boolean loadFrom(Path place) {
    File folder;
    try {
      folder = Files.createTempDirectory(place, "turnpike-sqlite").toFile();
    } catch (IOException e) {
      return false;
    }
    try {
      File probe = new File(folder, "probe");
      if (!(probe.createNewFile() && probe.setExecutable(true) && probe.canExecute())) {
        return false;
      }
      System.setProperty(FOLDER_PROPERTY, folder.toString());
      return SQLiteJDBCLoader.initialize();
    } catch (Exception e) {
      LoggerFactory.getLogger(NativeLibrary.class).warn("cannot load SQLite from {}", place, e);
      return false;
    } finally {
      Stream.of(Objects.requireNonNullElse(folder.listFiles(), new File[0])).forEach(File::delete);
      var unused = folder.delete();
    }
  }
}
