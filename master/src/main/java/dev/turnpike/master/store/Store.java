package dev.turnpike.master.store;

import com.google.protobuf.ByteString;
import dev.turnpike.common.Version;
import dev.turnpike.common.wire.Packing;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.master.errors.RefusedException;
import dev.turnpike.model.InputException;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.run.Study;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.v1.JobSpec;
import dev.turnpike.v1.JobSummary;
import dev.turnpike.v1.PackedRows;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;

/**
 * Jobs, their snapshots and their results. Thread-safe. A write outlives the process once it
 * returns, and one that fails throws {@link StoreException}.
 */
public final class Store implements AutoCloseable {
  /** A job as the queue sees it; {@code memory} is its estimated need in bytes. */
  public record Entry(long id, Optional<String> program, long memory, String owner, int priority) {}

  /** What a new job carries on from: snapshots by part, and so much of {@code evaluations.csv}. */
  public record Inheritance(Map<Integer, Snapshot> snapshots, String evaluations) {
    public static final Inheritance NONE = new Inheritance(Map.of(), "");
  }

  /** One optimization of a job; a plain job has only part 0. */
  public record Part(long job, int number) {}

  /** A saved run, and the solving time that it had taken. */
  public record Snapshot(byte[] state, double seconds) {}

  /** Outcomes from a strand's evaluation number {@code first} on. */
  public record Outcomes(int strand, long first, double[][] rows) {}

  /** A job that was submitted with a key. */
  public record Keyed(long id, String digest) {}

  private static final String ADD_EVALUATIONS =
      "INSERT INTO evaluations (job, lines) VALUES (?, ?)";

  private static final String SUMMARIES = "SELECT id, summary, owner, priority FROM jobs ";

  /** Those whose rows belong to a job, by the column {@code job}. */
  private static final List<String> JOB_TABLES =
      List.of("specs", "job_files", "snapshots", "results", "outcomes", "evaluations");

  private final Database database;
  private final SpecTable specs;
  private final TokenTable tokens;
  private final WorkerTable workers;

  /** Throws {@link InputException} if the folder cannot be used. */
  public Store(Path folder) {
    this(new Database(folder), folder);
  }

  Store(Database database, Path folder) {
    this.database = database;
    try {
      Schema.migrate(database, folder);
      specs = new SpecTable(database);
      tokens = new TokenTable(database);
      workers = new WorkerTable(database);
    } catch (RuntimeException e) {
      database.close();
      throw e;
    }
  }

  public TokenTable tokens() {
    return tokens;
  }

  public WorkerTable workers() {
    return workers;
  }

  /** Adds a job, with the owner and priority of its summary, and returns it. */
  public Entry add(Study study, String key, JobSummary summary, Inheritance from) {
    JobSpec spec = Specs.encode(study.job());
    LongConsumer putSpec = specs.prepare(spec);
    String digest = Specs.digest(spec);
    long memory = study.memory();
    AtomicLong id = new AtomicLong();
    database.transaction(
        () -> {
          database.execute(
              "INSERT INTO jobs (idempotency_key, digest, program, memory, status, summary, owner, priority) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
              key.isEmpty() ? null : key,
              digest,
              study.program().orElse(null),
              memory,
              Status.QUEUED.word(),
              summary.toByteArray(),
              summary.getOwner(),
              summary.getPriority());
          id.set(database.query("SELECT last_insert_rowid()", row -> row.getLong(1)).get(0));
          putSpec.accept(id.get());
          if (!from.evaluations().isEmpty()) {
            database.execute(ADD_EVALUATIONS, id.get(), from.evaluations());
          }
          from.snapshots()
              .forEach((part, snapshot) -> putSnapshot(new Part(id.get(), part), snapshot));
        });
    return new Entry(id.get(), study.program(), memory, summary.getOwner(), summary.getPriority());
  }

  /** Removes jobs with all that is theirs, and shrinks the file. */
  public void delete(List<Long> ids) {
    database.transaction(
        () -> {
          for (long id : ids) {
            JOB_TABLES.forEach(
                table -> database.execute("DELETE FROM " + table + " WHERE job = ?", id));
            database.execute("DELETE FROM jobs WHERE id = ?", id);
          }
          specs.dropUnusedFiles();
        });
    database.shrink();
  }

  public Optional<Keyed> withKey(String key) {
    return first(
        "SELECT id, digest FROM jobs WHERE idempotency_key = ?",
        row -> new Keyed(row.getLong(1), row.getString(2)),
        key);
  }

  public Optional<JobSummary> summary(long id) {
    return first(SUMMARIES + "WHERE id = ?", Store::summaryIn, id);
  }

  /** The job that a client names. Throws {@link RefusedException} if there is none. */
  public JobSummary named(String id) {
    return Optional.of(id)
        .filter(text -> text.matches("\\d{1,18}"))
        .flatMap(text -> summary(Long.parseLong(text)))
        .orElseThrow(() -> RefusedException.noSuchJob(id));
  }

  /** The newest jobs whose ids are below {@code before}. */
  public List<JobSummary> summaries(long before, int most) {
    return database.query(
        SUMMARIES + "WHERE id < ? ORDER BY id DESC LIMIT ?", Store::summaryIn, before, most);
  }

  /** The jobs that have not ended, oldest first. */
  public List<Entry> unfinished() {
    return database.query(
        "SELECT id, program, memory, owner, priority FROM jobs WHERE status = ? ORDER BY id",
        row ->
            new Entry(
                row.getLong(1),
                Optional.ofNullable(row.getString(2)),
                row.getLong(3),
                row.getString(4),
                row.getInt(5)),
        Status.QUEUED.word());
  }

  /** Jobs that have not ended count as queued. */
  public long count(Status status) {
    return database
        .query("SELECT count(*) FROM jobs WHERE status = ?", row -> row.getLong(1), status.word())
        .get(0);
  }

  public Optional<JobSpec> spec(long id) {
    return specs.get(id);
  }

  public boolean hasSnapshot(Part part) {
    return first(
            "SELECT 1 FROM snapshots WHERE job = ? AND part = ?",
            row -> true,
            part.job(),
            part.number())
        .isPresent();
  }

  public Optional<Snapshot> snapshot(Part part) {
    return first(
        "SELECT state, seconds FROM snapshots WHERE job = ? AND part = ?",
        row -> new Snapshot(row.getBytes(1), row.getDouble(2)),
        part.job(),
        part.number());
  }

  /** The result's JSON, gzipped. */
  public Optional<byte[]> result(long id) {
    return first("SELECT json FROM results WHERE job = ?", row -> row.getBytes(1), id);
  }

  /**
   * Replaces the snapshot, and drops the outcomes that it covers. {@code told} gives the number of
   * evaluations that each current strand has consumed.
   */
  public void saveSnapshot(
      Part part, JobSummary summary, Snapshot snapshot, Map<Integer, Long> told) {
    database.transaction(
        () -> {
          putSnapshot(part, snapshot);
          putSummary(part.job(), summary);
          for (int strand :
              database.query(
                  "SELECT DISTINCT strand FROM outcomes WHERE job = ? AND part = ?",
                  row -> row.getInt(1),
                  part.job(),
                  part.number())) {
            database.execute(
                "DELETE FROM outcomes WHERE job = ? AND part = ? AND strand = ? AND first + count <= ?",
                part.job(),
                part.number(),
                strand,
                told.getOrDefault(strand, Long.MAX_VALUE));
          }
        });
  }

  /** Makes several writes as one. Unlike others, they may be lost to a power cut. */
  public void quickly(Runnable writes) {
    database.unsyncedTransaction(writes);
  }

  public void saveOutcomes(Part part, Outcomes outcomes) {
    PackedRows packed = Packing.pack(outcomes.rows());
    if (packed.getLengthsCount() > 0) {
      // A record holds rows of one length.
      for (int i = 0; i < outcomes.rows().length; i++) {
        saveOutcomes(
            part,
            new Outcomes(
                outcomes.strand(), outcomes.first() + i, new double[][] {outcomes.rows()[i]}));
      }
      return;
    }
    database.execute(
        "INSERT OR REPLACE INTO outcomes VALUES (?, ?, ?, ?, ?, ?, ?)",
        part.job(),
        part.number(),
        Version.ENGINE,
        outcomes.strand(),
        outcomes.first(),
        packed.getCount(),
        packed.getNumbers().toByteArray());
  }

  /** Only those of this engine, since another would have asked about other points. */
  public List<Outcomes> outcomes(Part part) {
    return database.query(
        "SELECT strand, first, count, numbers FROM outcomes WHERE job = ? AND part = ? AND engine = ?",
        row -> {
          PackedRows packed =
              PackedRows.newBuilder()
                  .setCount(row.getInt(3))
                  .setNumbers(ByteString.copyFrom(row.getBytes(4)))
                  .build();
          return new Outcomes(row.getInt(1), row.getLong(2), Packing.unpack(packed));
        },
        part.job(),
        part.number(),
        Version.ENGINE);
  }

  /** Whether the part has journaled outcomes that {@link #outcomes} leaves out. */
  public boolean hasOutcomesOfAnotherEngine(Part part) {
    return first(
            "SELECT 1 FROM outcomes WHERE job = ? AND part = ? AND engine != ? LIMIT 1",
            row -> true,
            part.job(),
            part.number(),
            Version.ENGINE)
        .isPresent();
  }

  /** Drops a part's snapshot and outcomes, and replaces the job's summary, all at once. */
  public void discardProgress(Part part, JobSummary summary) {
    database.transaction(
        () -> {
          database.execute(
              "DELETE FROM snapshots WHERE job = ? AND part = ?", part.job(), part.number());
          database.execute(
              "DELETE FROM outcomes WHERE job = ? AND part = ?", part.job(), part.number());
          putSummary(part.job(), summary);
        });
  }

  /** Adds lines to a job's {@code evaluations.csv}, after the header if they are the first. */
  public void addEvaluations(long id, String header, String lines) {
    database.execute(
        "INSERT INTO evaluations (job, lines) SELECT ?, ? WHERE NOT EXISTS (SELECT 1 FROM evaluations WHERE job = ?)",
        id,
        header,
        id);
    database.execute(ADD_EVALUATIONS, id, lines);
  }

  /** Empty for a job that has no program. */
  public String evaluations(long id) {
    return String.join(
        "",
        database.query(
            "SELECT lines FROM evaluations WHERE job = ? ORDER BY id",
            row -> row.getString(1),
            id));
  }

  /** Whether any part was saved by a release that searches differently. */
  public boolean isOfAnotherEngine(long id) {
    return database
            .query(
                "SELECT substr(state, 1, 4) FROM snapshots WHERE job = ?",
                row -> row.getBytes(1),
                id)
            .stream()
            .anyMatch(state -> !Archive.canLoad(state))
        || first(
                "SELECT 1 FROM outcomes WHERE job = ? AND engine != ? LIMIT 1",
                row -> true,
                id,
                Version.ENGINE)
            .isPresent();
  }

  /** Replaces a job's spec and summary, and drops its snapshots and outcomes, all at once. */
  public void restart(long id, JobSpec spec, JobSummary summary) {
    LongConsumer putSpec = specs.prepare(spec);
    database.transaction(
        () -> {
          putSpec.accept(id);
          database.execute("DELETE FROM snapshots WHERE job = ?", id);
          database.execute("DELETE FROM outcomes WHERE job = ?", id);
          putSummary(id, summary);
        });
  }

  /** Ends a job. It keeps its snapshots only if it can be continued. */
  public void finish(long id, JobSummary summary, byte[] result, boolean continuable) {
    database.transaction(
        () -> {
          database.execute("DELETE FROM outcomes WHERE job = ?", id);
          if (!continuable) {
            database.execute("DELETE FROM snapshots WHERE job = ?", id);
          }
          database.execute("INSERT OR REPLACE INTO results VALUES (?, ?)", id, result);
          database.execute(
              "UPDATE jobs SET status = ?, summary = ? WHERE id = ?",
              Specs.status(summary.getStatus()).word(),
              summary.toByteArray(),
              id);
        });
  }

  private void putSummary(long id, JobSummary summary) {
    database.execute("UPDATE jobs SET summary = ? WHERE id = ?", summary.toByteArray(), id);
  }

  private void putSnapshot(Part part, Snapshot snapshot) {
    database.execute(
        "INSERT OR REPLACE INTO snapshots VALUES (?, ?, ?, ?)",
        part.job(),
        part.number(),
        snapshot.seconds(),
        snapshot.state());
  }

  private <T> Optional<T> first(String sql, Database.Row<T> reader, Object... values) {
    return database.query(sql, reader, values).stream().findFirst();
  }

  private static JobSummary summaryIn(ResultSet row) throws SQLException {
    return Database.parse(JobSummary.parser(), row.getBytes(2)).toBuilder()
        .setOwner(row.getString(3))
        .setPriority(row.getInt(4))
        .setId(Long.toString(row.getLong(1)))
        .build();
  }

  @Override
  public void close() {
    database.close();
  }
}
