package dev.turnpike.cli;

import dev.turnpike.cli.output.Table;
import dev.turnpike.cli.output.Terminal;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.continuous.Horizon;
import dev.turnpike.model.continuous.PathOptions;
import dev.turnpike.model.instance.StandardErrors;
import dev.turnpike.model.text.Option;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.ProgramOptions;
import dev.turnpike.solver.run.Methods;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The commands that say what is built in. */
final class Catalog {
  private static final String JSON = "Print one JSON object.";

  private Catalog() {}

  @Command(name = "models", description = "List the built-in models.")
  static final class Models implements Runnable {
    @CommandLine.Option(names = "--json", description = JSON)
    private boolean json;

    @Override
    public void run() {
      List<ModelSource> models =
          ModelSource.builtInNames().stream().map(ModelSource::builtIn).toList();
      if (json) {
        Terminal.printJson(
            Map.of(
                "models",
                models.stream()
                    .map(
                        model ->
                            new TreeMap<>(Map.of("name", model.name(), "summary", model.summary())))
                    .toList()));
        return;
      }
      Table table = Table.ofText();
      models.forEach(model -> table.row(model.name(), model.summary()));
      Terminal.print(table.render(""));
    }
  }

  @Command(name = "show", description = "Print a built-in model, to copy and change.")
  static final class Show implements Runnable {
    @Parameters(paramLabel = "NAME", description = "One of those that 'turnpike models' lists.")
    private String name = "";

    @Override
    public void run() {
      Terminal.print(ModelSource.builtIn(name).text());
    }
  }

  @Command(name = "methods", description = "List the search methods and their options.")
  static final class MethodList implements Runnable {
    @CommandLine.Option(names = "--json", description = JSON)
    private boolean json;

    @Override
    public void run() {
      if (json) {
        Terminal.printJson(Map.of("methods", Methods.all().stream().map(Method::fields).toList()));
        return;
      }
      List<String> sections = new ArrayList<>();
      Methods.all()
          .forEach(
              method ->
                  sections.add(section(method.name() + ": " + method.summary(), method.options())));
      sections.add(
          section(
              "For an infinite horizon in continuous time, under any search method:",
              PathOptions.ALL));
      sections.add(section("For a model with 'until', under any search method:", Horizon.OPTIONS));
      sections.add(section("For an estimate, under any method:", List.of(StandardErrors.OPTION)));
      sections.add(section("With an external program, under any method:", ProgramOptions.ALL));
      Terminal.print(String.join("\n", sections));
    }

    private static String section(String heading, List<Option> options) {
      Table table = Table.ofText();
      options.forEach(
          option ->
              table.row(
                  option.name(), option.description() + " (default: " + option.fallback() + ")"));
      return heading + "\n" + table.render("  ");
    }
  }
}
