package dev.turnpike.master.store;

import dev.turnpike.v1.TokenSummary;
import java.util.Map;
import java.util.stream.Collectors;

/** The hashes of the tokens that were added. */
public final class TokenTable {
  private final Database database;

  TokenTable(Database database) {
    this.database = database;
  }

  public Map<String, TokenSummary> byHash() {
    return database
        .query(
            "SELECT hash, summary FROM tokens",
            row ->
                Map.entry(row.getString(1), Database.parse(TokenSummary.parser(), row.getBytes(2))))
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  public void add(String hash, TokenSummary token) {
    database.execute(
        "INSERT INTO tokens VALUES (?, ?, ?)", token.getName(), hash, token.toByteArray());
  }

  public void remove(String name) {
    database.execute("DELETE FROM tokens WHERE name = ?", name);
  }
}
