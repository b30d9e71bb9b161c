package dev.turnpike.master.store;

import dev.turnpike.model.InputException;
import java.nio.file.Path;
import java.util.List;

/**
 * The store's tables. A change is a new migration at the end of the list: never edit an old one.
 */
final class Schema {
  private static final List<List<String>> MIGRATIONS =
      List.of(
          List.of(
              """
              CREATE TABLE jobs (
                id INTEGER PRIMARY KEY AUTOINCREMENT,
                idempotency_key TEXT UNIQUE,
                digest TEXT NOT NULL,  -- of the spec
                program TEXT,          -- the external program that it needs
                memory INTEGER NOT NULL,
                status TEXT NOT NULL,
                summary BLOB NOT NULL  -- turnpike.v1.JobSummary
              )""",
              "CREATE INDEX jobs_by_status ON jobs (status)",
              "CREATE TABLE specs (job INTEGER PRIMARY KEY, spec BLOB NOT NULL) -- turnpike.v1.JobSpec",
              """
              CREATE TABLE snapshots (
                job INTEGER NOT NULL,
                part INTEGER NOT NULL,  -- which of a sweep's optimizations, from 0
                seconds REAL NOT NULL,
                state BLOB NOT NULL,
                PRIMARY KEY (job, part)
              )""",
              "CREATE TABLE results (job INTEGER PRIMARY KEY, json BLOB NOT NULL) -- gzipped",
              """
              CREATE TABLE outcomes (  -- costly ones that are not yet in the snapshot
                job INTEGER NOT NULL,
                part INTEGER NOT NULL,
                engine INTEGER NOT NULL,
                strand INTEGER NOT NULL,
                first INTEGER NOT NULL,
                count INTEGER NOT NULL,
                numbers BLOB NOT NULL,
                PRIMARY KEY (job, part, strand, first)
              )"""),
          List.of(
              """
              CREATE TABLE evaluations (  -- a program's evaluations.csv, in pieces
                id INTEGER PRIMARY KEY,
                job INTEGER NOT NULL,
                lines TEXT NOT NULL
              )""",
              "CREATE INDEX evaluations_by_job ON evaluations (job)",
              "ALTER TABLE jobs ADD COLUMN owner TEXT NOT NULL DEFAULT 'admin'",
              "ALTER TABLE jobs ADD COLUMN priority INTEGER NOT NULL DEFAULT 0",
              "CREATE TABLE files (digest TEXT PRIMARY KEY, text BLOB NOT NULL) -- gzipped",
              """
              CREATE TABLE job_files (  -- the texts that were taken out of a job's spec
                job INTEGER NOT NULL,
                place INTEGER NOT NULL,
                digest TEXT NOT NULL,
                PRIMARY KEY (job, place)
              )""",
              """
              CREATE TABLE tokens (
                name TEXT PRIMARY KEY,
                hash TEXT NOT NULL UNIQUE,  -- SHA-256
                summary BLOB NOT NULL       -- turnpike.v1.TokenSummary
              )""",
              "CREATE TABLE workers (instance TEXT PRIMARY KEY) -- those that may be running a program"));

  private Schema() {}

  static void migrate(Database database, Path folder) {
    int version = database.query("PRAGMA user_version", row -> row.getInt(1)).get(0);
    if (version > MIGRATIONS.size()) {
      throw new InputException(
          folder.toString(),
          "this store has format "
              + version
              + ", and this Turnpike reads up to "
              + MIGRATIONS.size(),
          "Run the newer release that wrote it, or choose another folder with --data.");
    }
    if (version == 0) {
      database.shrink();
    }
    if (version < MIGRATIONS.size()) {
      database.transaction(
          () -> {
            MIGRATIONS
                .subList(version, MIGRATIONS.size())
                .forEach(steps -> steps.forEach(database::execute));
            database.execute("PRAGMA user_version = " + MIGRATIONS.size());
          });
    }
  }
}
