package dev.turnpike.master.access;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.util.Timestamps;
import dev.turnpike.common.net.AccessToken;
import dev.turnpike.common.wire.Roles;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.master.errors.RefusedException;
import dev.turnpike.master.store.TokenTable;
import dev.turnpike.model.InputException;
import dev.turnpike.v1.Role;
import dev.turnpike.v1.TokenSummary;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The tokens that a master admits: its own, and those that were added. Thread-safe. */
public final class Tokens {
  /** The name of the master's own token, and the owner of jobs that were stored without one. */
  public static final String OWN = "admin";

  private final TokenTable table;
  private final Map<String, TokenSummary> byHash = new ConcurrentHashMap<>();

  /** What ends each open stream, with the hash of its token. */
  private final Map<Runnable, String> streams = new ConcurrentHashMap<>();

  public Tokens(AccessToken own, TokenTable table) {
    this.table = table;
    byHash.putAll(table.byHash());
    byHash.put(
        AccessToken.hash(own.header()),
        TokenSummary.newBuilder().setName(OWN).setRole(Role.ROLE_ADMIN).build());
  }

  /** The token in an {@code authorization} header, if it is admitted. */
  public Optional<TokenSummary> identify(@Nullable String header) {
    return Optional.ofNullable(header).map(AccessToken::hash).map(byHash::get);
  }

  /** Runs {@code end} if the token is removed, or has just been. Returns what calls that off. */
  public Runnable onRemoval(String header, Runnable end) {
    streams.put(end, AccessToken.hash(header));
    if (identify(header).isEmpty()) {
      end.run();
    }
    return () -> streams.remove(end);
  }

  /** Returns the new secret. */
  public synchronized String add(String name, Role role) {
    if (!name.matches("[\\p{L}\\p{N}][\\p{L}\\p{N}._@-]{0,63}")) {
      throw new InputException(
          "name",
          "'" + Specs.shortened(name) + "' cannot be a token's name",
          "Use up to 64 letters, digits and the marks . _ @ -, as in: ann");
    }
    if (!Roles.ALL.contains(role)) {
      throw new InputException("role", "the token has no role", "Give user, worker or admin.");
    }
    if (list().stream().anyMatch(token -> token.getName().equalsIgnoreCase(name))) {
      throw new RefusedException(
          RefusedException.Kind.ALREADY_EXISTS,
          "there is a token '"
              + name
              + "' already. Choose another name, or remove that one first.");
    }
    String secret = AccessToken.newSecret();
    String hash = AccessToken.hash(new AccessToken(secret, name).header());
    TokenSummary token =
        TokenSummary.newBuilder()
            .setName(name)
            .setRole(role)
            .setCreateTime(Timestamps.now())
            .build();
    table.add(hash, token);
    byHash.put(hash, token);
    return secret;
  }

  public List<TokenSummary> list() {
    return byHash.values().stream().sorted(Comparator.comparing(TokenSummary::getName)).toList();
  }

  public synchronized TokenSummary remove(String name) {
    if (name.equals(OWN)) {
      throw new RefusedException(
          RefusedException.Kind.FAILED_PRECONDITION,
          "'"
              + OWN
              + "' is the master's own token. To change it, replace its file and start the master again.");
    }
    String hash =
        byHash.entrySet().stream()
            .filter(each -> each.getValue().getName().equals(name))
            .map(Map.Entry::getKey)
            .findFirst()
            .orElseThrow(
                () ->
                    new RefusedException(
                        RefusedException.Kind.NOT_FOUND,
                        "there is no token '"
                            + Specs.shortened(name)
                            + "'. List them with: turnpike token list"));
    table.remove(name);
    TokenSummary removed = requireNonNull(byHash.remove(hash));
    streams.forEach(
        (end, own) -> {
          if (own.equals(hash)) {
            end.run();
          }
        });
    return removed;
  }
}
