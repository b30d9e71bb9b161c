package dev.turnpike.worker.program;

import dev.turnpike.model.InputException;
import dev.turnpike.model.text.Names;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Spelling;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A command that is started once for each point. It is split into words once, before any value is
 * put in, and no shell reads it. So a job can supply nothing but numbers.
 *
 * @param environment the assignments that lead the command
 */
record CommandTemplate(String name, Map<String, String> environment, List<String> words) {
  private static final Pattern PLACEHOLDER =
      Pattern.compile("\\{(input|output|seed|x\\.[^{}\\s]+)}");
  private static final Pattern PIECE =
      Pattern.compile(
          "'([^']*)'|\"((?:[^\"\\\\]|\\\\.)*+)\"|\\\\([\\s'\"\\\\])|(\\s+)|([^\\s'\"\\\\]+|\\\\)|(['\"])");
  private static final Pattern OPERATOR = Pattern.compile("[<>|;&`]|\\$[({\\w]");
  private static final Pattern ASSIGNMENT = Pattern.compile("(?s)([A-Za-z_]\\w*)=(.*)");

  /**
   * Empty for a command without any of the words in braces, which stays running. Its files are
   * sought in {@code folder}.
   */
  static Optional<CommandTemplate> of(String name, String command, Path folder) {
    if (!PLACEHOLDER.matcher(command).find()) {
      return Optional.empty();
    }
    Map<String, String> environment = new LinkedHashMap<>();
    List<String> words = new ArrayList<>();
    for (String word : split(name, command)) {
      Matcher assignment = ASSIGNMENT.matcher(word);
      if (words.isEmpty() && assignment.matches()) {
        environment.put(assignment.group(1), assignment.group(2));
      } else {
        words.add(absolute(word, folder));
      }
    }
    if (words.isEmpty() || PLACEHOLDER.matcher(words.get(0)).find()) {
      throw new InputException(
          "--program " + name,
          "the command does not start with a program",
          "Write it as in: python3 sim.py {input}");
    }
    return Optional.of(new CommandTemplate(name, environment, words));
  }

  /** By the shell's rules for quotes, and none of its others. */
  private static List<String> split(String name, String command) {
    List<String> words = new ArrayList<>();
    StringBuilder word = null;
    for (MatchResult piece : PIECE.matcher(command + " ").results().toList()) {
      if (piece.group(6) != null) {
        throw new InputException(
            "--program " + name,
            "a quote is never closed",
            "Close it, or put a backslash before it.");
      }
      if (piece.group(5) != null && OPERATOR.matcher(piece.group(5)).find()) {
        throw new InputException(
            "--program " + name,
            "'"
                + piece.group(5)
                + "' needs a shell, and none reads a command with {input} or the like",
            "Put the command in a script, or write: sh -c '...' sh {input}");
      }
      if (piece.group(4) != null) {
        Optional.ofNullable(word).map(Object::toString).ifPresent(words::add);
        word = null;
      } else {
        word =
            (word == null ? new StringBuilder() : word)
                .append(
                    piece.group(2) != null
                        ? piece.group(2).replaceAll("\\\\([\"\\\\$`])", "$1")
                        : Stream.of(1, 3, 5)
                            .map(piece::group)
                            .filter(Objects::nonNull)
                            .findFirst()
                            .orElseThrow());
      }
    }
    return words;
  }

  /**
   * The program runs elsewhere, so a file that the word names, or that follows its "=", gets its
   * full path.
   */
  private static String absolute(String word, Path folder) {
    int value = word.startsWith("-") ? word.indexOf('=') + 1 : 0;
    String path =
        word.substring(value)
            .replaceFirst("^~(?=/)", Matcher.quoteReplacement(System.getProperty("user.home")));
    try {
      Path file = folder.resolve(path).toAbsolutePath();
      return Files.isRegularFile(file) || (path.contains("/") && Files.isDirectory(file))
          ? word.substring(0, value) + file
          : word;
    } catch (InvalidPathException noPath) {
      return word;
    }
  }

  boolean uses(String placeholder) {
    return words.stream().anyMatch(word -> word.contains("{" + placeholder + "}"));
  }

  /**
   * The command for one point. {@code values} holds the text for {@code input}, {@code output} and
   * {@code seed}.
   */
  ProcessBuilder filled(Map<String, String> values, Map<String, Object> decisions) {
    UnaryOperator<String> fill =
        word ->
            PLACEHOLDER
                .matcher(word)
                .replaceAll(
                    found ->
                        Matcher.quoteReplacement(
                            Objects.requireNonNullElseGet(
                                values.get(found.group(1)),
                                () -> decision(found.group(1).substring(2), decisions))));
    ProcessBuilder builder = new ProcessBuilder(words.stream().map(fill).toList());
    environment.forEach(
        (variable, value) -> builder.environment().put(variable, fill.apply(value)));
    return builder;
  }

  /** A control's values are joined by commas. */
  private String decision(String decision, Map<String, Object> decisions) {
    Object value = decisions.get(Names.canonical(decision));
    if (value == null) {
      throw new InputException(
          "--program " + name,
          "the command has {x." + decision + "}, and the model has no such decision",
          Spelling.suggest(decision, decisions.keySet()));
    }
    return (value instanceof double[] path
            ? DoubleStream.of(path)
            : DoubleStream.of((Double) value))
        .mapToObj(Numbers::exact)
        .collect(Collectors.joining(","));
  }
}
