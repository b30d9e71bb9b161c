package dev.turnpike.master.store;

import java.util.Set;
import org.slf4j.LoggerFactory;

/** The workers that the next master should wait for, since they may be running a program. */
public final class WorkerTable {
  private final Database database;
  private Set<String> saved;

  WorkerTable(Database database) {
    this.database = database;
    saved = Set.copyOf(database.query("SELECT instance FROM workers", row -> row.getString(1)));
  }

  public synchronized Set<String> instances() {
    return saved;
  }

  /** Writes only a change. A failure costs at most a repeated evaluation, so it is passed over. */
  public synchronized void save(Set<String> instances) {
    if (instances.equals(saved)) {
      return;
    }
    try {
      database.unsyncedTransaction(
          () -> {
            database.execute("DELETE FROM workers");
            instances.forEach(
                instance -> database.execute("INSERT INTO workers VALUES (?)", instance));
          });
      saved = instances;
    } catch (StoreException e) {
      LoggerFactory.getLogger(WorkerTable.class).debug("the workers were not saved", e);
    }
  }
}
