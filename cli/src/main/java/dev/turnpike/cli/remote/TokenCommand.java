package dev.turnpike.cli.remote;

import dev.turnpike.cli.input.MasterFlags;
import dev.turnpike.cli.output.Table;
import dev.turnpike.cli.output.Terminal;
import dev.turnpike.common.wire.Roles;
import dev.turnpike.model.InputException;
import dev.turnpike.v1.AddTokenRequest;
import dev.turnpike.v1.ListTokensRequest;
import dev.turnpike.v1.RemoveTokenRequest;
import dev.turnpike.v1.Role;
import dev.turnpike.v1.TokenServiceGrpc;
import dev.turnpike.v1.TokenSummary;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Manages the tokens of a running master. */
@Command(
    name = "token",
    description =
        "Add, list or remove the tokens of a master's users and workers. It needs an admin's token.",
    subcommands = {TokenCommand.Add.class, TokenCommand.TokenList.class, TokenCommand.Remove.class})
public final class TokenCommand {
  /** A command that makes one call. */
  abstract static class TokenCall implements Runnable {
    @Mixin private MasterFlags master = new MasterFlags();

    @Option(names = "--json", description = JobCommands.JSON)
    boolean json;

    <T> T call(Function<TokenServiceGrpc.TokenServiceBlockingStub, T> call) {
      try (MasterClient client = new MasterClient(master.connection())) {
        return client.call(TokenServiceGrpc::newBlockingStub, call);
      }
    }
  }

  @Command(name = "add", description = "Make a token, and print it. It is never shown again.")
  static final class Add extends TokenCall {
    @Parameters(paramLabel = "NAME", description = "Whose it is. Jobs are listed under this name.")
    private String name = "";

    @Option(
        names = "--role",
        paramLabel = "user|worker|admin",
        description = "What it may do. Default: ${DEFAULT-VALUE}.")
    private String role = "user";

    @Override
    public void run() {
      Role chosen =
          Roles.ALL.stream()
              .filter(each -> Roles.word(each).equals(role))
              .findFirst()
              .orElseThrow(
                  () ->
                      new InputException(
                          "--role " + role,
                          "there is no such role",
                          "Give user, worker or admin."));
      String token =
          call(stub ->
                  stub.addToken(AddTokenRequest.newBuilder().setName(name).setRole(chosen).build()))
              .getToken();
      if (json) {
        Terminal.printJson(new TreeMap<>(Map.of("name", name, "role", role, "token", token)));
      } else {
        Terminal.print(token + "\n");
        Terminal.note(
            "Give this to "
                + name
                + ", to keep in ~/.turnpike/token or TURNPIKE_TOKEN. It is not shown again.");
      }
    }
  }

  @Command(name = "list", description = "List the tokens' names and roles.")
  static final class TokenList extends TokenCall {
    @Override
    public void run() {
      List<TokenSummary> tokens =
          call(stub -> stub.listTokens(ListTokensRequest.getDefaultInstance())).getTokensList();
      Table table = Table.ofText().row("name", "role", "added");
      tokens.forEach(
          token -> table.row(token.getName(), Roles.word(token.getRole()), added(token)));
      if (json) {
        Terminal.printJson(Map.of("tokens", tokens.stream().map(TokenCommand::fields).toList()));
      } else {
        Terminal.print(table.render(""));
      }
    }
  }

  @Command(
      name = "remove",
      description = "Remove a token, and end its connections. Its jobs carry on.")
  static final class Remove extends TokenCall {
    @Parameters(paramLabel = "NAME", description = "The token, as 'turnpike token list' shows it.")
    private String name = "";

    @Override
    public void run() {
      TokenSummary removed =
          call(stub -> stub.removeToken(RemoveTokenRequest.newBuilder().setName(name).build()));
      if (json) {
        Terminal.printJson(fields(removed));
      } else {
        Terminal.print("Removed the token " + removed.getName() + ".\n");
      }
    }
  }

  private static Map<String, String> fields(TokenSummary token) {
    Map<String, String> fields =
        new TreeMap<>(
            Map.of(
                "name",
                token.getName(),
                "role",
                Roles.word(token.getRole()),
                "added",
                added(token)));
    fields.values().removeIf(String::isEmpty);
    return fields;
  }

  private static String added(TokenSummary token) {
    return token.hasCreateTime()
        ? Instant.ofEpochSecond(token.getCreateTime().getSeconds()).toString()
        : "";
  }
}
