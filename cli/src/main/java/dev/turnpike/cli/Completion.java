package dev.turnpike.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;

/** Writes the shell completion script to the file named, for the release archive. */
public final class Completion {
  private Completion() {}

  public static void main(String[] arguments) throws IOException {
    Files.writeString(Path.of(arguments[0]), AutoComplete.bash("turnpike", Main.commandLine("")));
  }
}
