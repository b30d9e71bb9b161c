package dev.turnpike.cli;

import dev.turnpike.cli.engine.EngineCommand;
import dev.turnpike.cli.output.Exit;
import dev.turnpike.cli.output.Shutdown;
import dev.turnpike.cli.output.Terminal;
import dev.turnpike.cli.output.Trouble;
import dev.turnpike.cli.remote.ContinueCommand;
import dev.turnpike.cli.remote.DeleteCommand;
import dev.turnpike.cli.remote.JobCommands;
import dev.turnpike.cli.remote.ListCommands;
import dev.turnpike.cli.remote.SubmitCommand;
import dev.turnpike.cli.remote.TokenCommand;
import dev.turnpike.common.Version;
import dev.turnpike.master.store.StoreException;
import dev.turnpike.model.InputException;
import dev.turnpike.model.text.Spelling;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point. Every error ends here as one message and an exit status. */
@Command(
    name = "turnpike",
    description = "Global optimization of dynamic economic models, on one machine or a cluster.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Release.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100)
public final class Main implements Callable<Integer> {
  private static final List<Class<?>> COMMANDS =
      List.of(
          RunCommand.class,
          EvalCommand.class,
          CompareCommand.class,
          CheckCommand.class,
          Catalog.Models.class,
          Catalog.Show.class,
          Catalog.MethodList.class,
          MasterCommand.class,
          WorkerCommand.class,
          SubmitCommand.class,
          ListCommands.JobList.class,
          ListCommands.WorkerList.class,
          JobCommands.ShowStatus.class,
          JobCommands.Watch.class,
          JobCommands.ShowResult.class,
          JobCommands.Cancel.class,
          ContinueCommand.class,
          DeleteCommand.class,
          TokenCommand.class,
          EngineCommand.class,
          CommandLine.HelpCommand.class);

  static final class Release implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"turnpike " + Version.release()};
    }
  }

  private Main() {}

  public static void main(String[] arguments) {
    // Otherwise picocli searches every jar for Groovy, and loads converters that no flag needs.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    Terminal.useUnicode();
    Shutdown.runAndExit(() -> execute(arguments));
  }

  /** Runs a command and returns its exit status. */
  static int execute(String... arguments) {
    try {
      return commandLine(arguments.length == 0 ? "" : arguments[0]).execute(arguments);
    } catch (OutOfMemoryError e) {
      Terminal.error(
          "Turnpike ran out of memory.\nGive it more, as in TURNPIKE_JAVA_OPTS=-Xmx8g, or use a smaller population or model.");
      return Exit.UNSOLVED;
    } finally {
      System.out.flush();
    }
  }

  /**
   * The parser, with only the named subcommand if it exists: building all of them takes a third of
   * a second.
   */
  static CommandLine commandLine(String name) {
    Optional<Class<?>> named =
        COMMANDS.stream()
            .filter(
                command ->
                    !name.equals("help")
                        && command.getAnnotation(Command.class).name().equals(name))
            .findFirst();
    CommandLine line = new CommandLine(new Main());
    named.ifPresentOrElse(line::addSubcommand, () -> COMMANDS.forEach(line::addSubcommand));
    return line.setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setParameterExceptionHandler((error, arguments) -> reportUsageError(error))
        .setExecutionExceptionHandler((error, command, parsed) -> reportFailure(error));
  }

  @Override
  public Integer call() {
    commandLine("").usage(System.out);
    System.out.println("\nTry: turnpike run dice-1994");
    return Exit.SOLVED;
  }

  private static int reportUsageError(CommandLine.ParameterException error) {
    CommandLine.Model.CommandSpec command = error.getCommandLine().getCommandSpec();
    String problem = String.valueOf(error.getMessage());
    String remedy = "See: " + command.qualifiedName() + " --help";
    if (error instanceof CommandLine.UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      String typed = unmatched.getUnmatched().get(0);
      boolean flag = typed.startsWith("-");
      problem =
          (flag
                  ? "unknown flag '"
                  : !command.subcommands().isEmpty()
                      ? "unknown command '"
                      : "unexpected argument '")
              + typed
              + "'";
      remedy =
          Spelling.didYouMean(
                  typed.replaceAll("=.*", ""),
                  flag ? command.optionsMap().keySet() : command.subcommands().keySet())
              .orElse(remedy);
    }
    Terminal.error(problem + "\n" + remedy);
    return Exit.BAD_INPUT;
  }

  private static int reportFailure(Exception error) {
    if (error instanceof InputException) {
      Terminal.error(String.valueOf(error.getMessage()));
      return Exit.BAD_INPUT;
    }
    if (error instanceof Trouble || error instanceof StoreException) {
      Terminal.error(String.valueOf(error.getMessage()));
    } else {
      LoggerFactory.getLogger(Main.class)
          .error(
              "this is a fault in Turnpike; please report it with the command and the model",
              error);
    }
    return Exit.UNSOLVED;
  }
}
