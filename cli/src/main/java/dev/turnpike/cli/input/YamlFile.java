package dev.turnpike.cli.input;

import dev.turnpike.model.InputException;
import dev.turnpike.model.syntax.Limits;
import dev.turnpike.model.text.Names;
import dev.turnpike.model.text.Span;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** A YAML or JSON file as entries that know their places. Values stay text, as they were typed. */
final class YamlFile {
  private static final Pattern TYPESET_QUOTES =
      Pattern.compile("(?m)(?<=^|[\\s\\[{,:])[“„‘]([^“”‘’\"\n]*)[”“’](?=$|[\\s\\]},:])");

  /** A key and its value. */
  record Entry(String key, Span span, Node value) {}

  private final String file;
  private final List<String> lines;
  private final Node root;

  YamlFile(Path path) {
    this(path.toString(), UserFiles.read(path, Limits.FILE_BYTES));
  }

  YamlFile(String file, String content) {
    this.file = file;
    // YAML forbids tabs as indentation, and takes no-break spaces and curly quotes for letters.
    String spaced = content.replace("\t", "  ").replaceAll("[\\p{Zs}]", " ").replace("\u200B", "");
    String text = TYPESET_QUOTES.matcher(spaced).replaceAll("\"$1\"");
    lines = text.lines().toList();
    root = compose(text);
  }

  private Node compose(String text) {
    try {
      return new Compose(LoadSettings.builder().setCodePointLimit(2 * Limits.FILE_BYTES).build())
          .composeString(text)
          .orElseThrow(
              () ->
                  new InputException(
                      file,
                      "the job file is empty",
                      "Start with a line such as: model: dice-1994"));
    } catch (MarkedYamlEngineException e) {
      throw span(e.getProblemMark(), 1)
          .error(
              e.getProblem(),
              "Check the indentation, brackets and quotes here and on the line above. Entries look like 'key: value'.");
    } catch (YamlEngineException e) {
      throw new InputException(
          file, String.valueOf(e.getMessage()), "A job file is plain text, in YAML or JSON.");
    } catch (StackOverflowError e) {
      throw new InputException(
          file, "the file is nested too deeply", "A job file has only a few levels.");
    }
  }

  List<Entry> entries() {
    return entries(root, "the job file", "model: dice-1994");
  }

  /** The entries of a mapping; none if the value was left empty. */
  List<Entry> entries(Node node, String what, String example) {
    if (isEmpty(node)) {
      return List.of();
    }
    if (!(node instanceof MappingNode mapping)) {
      throw span(node)
          .error(what + " must be a set of 'key: value' entries", "Write it as in: " + example);
    }
    Map<String, Entry> entries = new LinkedHashMap<>();
    for (NodeTuple tuple : mapping.getValue()) {
      Node key = tuple.getKeyNode();
      Entry entry =
          new Entry(Names.canonical(text(key, "a key").strip()), span(key), tuple.getValueNode());
      Entry earlier = entries.putIfAbsent(entry.key(), entry);
      if (earlier != null) {
        throw entry
            .span()
            .error(
                "'" + entry.key() + "' is already given on line " + earlier.span().line(),
                "Keep one of the two.");
      }
    }
    return List.copyOf(entries.values());
  }

  /** An entry's single value. */
  String text(Entry entry) {
    if (isEmpty(entry.value())) {
      throw entry
          .span()
          .error(
              "'" + entry.key() + "' has no value",
              entry.key().matches("\\d+.*")
                  ? "Write decimals with a point, as in 0.015."
                  : "Write 'key: value', with a space after the colon.");
    }
    return text(entry.value(), "'" + entry.key() + "'");
  }

  /** An entry's value, or its list of values with commas between. */
  String joined(Entry entry) {
    return entry.value() instanceof SequenceNode list
        ? list.getValue().stream()
            .map(item -> text(item, "each item"))
            .collect(Collectors.joining(","))
        : text(entry);
  }

  /** From the key to the end of its value. */
  Span span(Entry entry) {
    return entry.span().through(span(entry.value()));
  }

  static boolean isList(Node node) {
    return node instanceof SequenceNode;
  }

  /** The items of a list, or else the one value. */
  static List<Node> items(Node node) {
    return node instanceof SequenceNode list ? list.getValue() : List.of(node);
  }

  String text(Node node, String what) {
    if (!(node instanceof ScalarNode scalar)) {
      throw span(node)
          .error(
              what + " must be a single value",
              "Remove the brackets, or the lines indented below it.");
    }
    return scalar.getValue();
  }

  private static boolean isEmpty(Node node) {
    return node instanceof ScalarNode scalar
        && scalar.isPlain()
        && Set.of("", "null", "~").contains(scalar.getValue());
  }

  private Span span(Node node) {
    int length =
        node.getEndMark().map(Mark::getIndex).orElse(0)
            - node.getStartMark().map(Mark::getIndex).orElse(0);
    return span(node.getStartMark(), length);
  }

  private Span span(Optional<Mark> mark, int length) {
    int line = mark.map(Mark::getLine).orElse(0);
    int column = mark.map(Mark::getColumn).orElse(0);
    String source = line < lines.size() ? lines.get(line) : "";
    return new Span(
        file,
        line + 1,
        column + 1,
        Math.max(1, Math.min(length, source.length() - column)),
        source);
  }
}
