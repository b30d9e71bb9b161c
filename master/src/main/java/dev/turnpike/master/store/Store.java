package dev.turnpike.master.store;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.turnpike.common.Version;
import dev.turnpike.common.wire.Packing;
import dev.turnpike.common.wire.Specs;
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

/**
 * Jobs, their snapshots and their results. Thread-safe. A write outlives the process once it
 * returns, and one that fails throws {@link StoreException}.
 */
public final class Store implements AutoCloseable {
  /** A job as the queue sees it; {@code memory} is its estimated need in bytes. */
  public record Entry(long id, Optional<String> program, long memory) {}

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

  private final Database database;

  /** Throws {@link InputException} if the folder cannot be used. */
  public Store(Path folder) {
    this(new Database(folder), folder);
  }

  Store(Database database, Path folder) {
    this.database = database;
    try {
      Schema.migrate(database, folder);
    } catch (RuntimeException e) {
      database.close();
      throw e;
    }
  }

  /**
   * Adds a job, which carries on from the snapshots given for its parts and from so much of {@code
   * evaluations.csv}, and returns its id.
   */
  public long add(
      Study study,
      long memory,
      String key,
      JobSummary summary,
      Map<Integer, Snapshot> from,
      String evaluations) {
    JobSpec spec = Specs.encode(study.job());
    AtomicLong id = new AtomicLong();
    database.transaction(
        () -> {
          database.execute(
              "INSERT INTO jobs (idempotency_key, digest, program, memory, status, summary) VALUES (?, ?, ?, ?, ?, ?)",
              key.isEmpty() ? null : key,
              Specs.digest(spec),
              study.program().orElse(null),
              memory,
              Status.QUEUED.word(),
              summary.toByteArray());
          id.set(database.query("SELECT last_insert_rowid()", row -> row.getLong(1)).get(0));
          database.execute("INSERT INTO specs VALUES (?, ?)", id.get(), spec.toByteArray());
          if (!evaluations.isEmpty()) {
            database.execute(ADD_EVALUATIONS, id.get(), evaluations);
          }
          from.forEach((part, snapshot) -> putSnapshot(new Part(id.get(), part), snapshot));
        });
    return id.get();
  }

  public Optional<Keyed> withKey(String key) {
    return first(
        "SELECT id, digest FROM jobs WHERE idempotency_key = ?",
        row -> new Keyed(row.getLong(1), row.getString(2)),
        key);
  }

  public Optional<JobSummary> summary(long id) {
    return first("SELECT id, summary FROM jobs WHERE id = ?", Store::summaryIn, id);
  }

  /** The newest jobs whose ids are below {@code before}. */
  public List<JobSummary> summaries(long before, int most) {
    return database.query(
        "SELECT id, summary FROM jobs WHERE id < ? ORDER BY id DESC LIMIT ?",
        Store::summaryIn,
        before,
        most);
  }

  /** The jobs that have not ended, oldest first. */
  public List<Entry> unfinished() {
    return database.query(
        "SELECT id, program, memory FROM jobs WHERE status = ? ORDER BY id",
        row -> new Entry(row.getLong(1), Optional.ofNullable(row.getString(2)), row.getLong(3)),
        Status.QUEUED.word());
  }

  /** Jobs that have not ended count as queued. */
  public long count(Status status) {
    return database
        .query("SELECT count(*) FROM jobs WHERE status = ?", row -> row.getLong(1), status.word())
        .get(0);
  }

  public Optional<JobSpec> spec(long id) {
    return first(
        "SELECT spec FROM specs WHERE job = ?",
        row -> parse(JobSpec.parser(), row.getBytes(1)),
        id);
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

  /** Unlike other writes, these may be lost to a power cut, and are then evaluated again. */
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
    database.executeUnsynced(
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

  /**
   * Adds lines to a job's {@code evaluations.csv}, after the header if they are the first. Like
   * outcomes, they may be lost to a power cut.
   */
  public void addEvaluations(long id, String header, String lines) {
    database.executeUnsynced(
        "INSERT INTO evaluations (job, lines) SELECT ?, ? WHERE NOT EXISTS (SELECT 1 FROM evaluations WHERE job = ?)",
        id,
        header,
        id);
    database.executeUnsynced(ADD_EVALUATIONS, id, lines);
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
    database.transaction(
        () -> {
          database.execute("UPDATE specs SET spec = ? WHERE job = ?", spec.toByteArray(), id);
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
    return parse(JobSummary.parser(), row.getBytes(2)).toBuilder()
        .setId(Long.toString(row.getLong(1)))
        .build();
  }

  private static <T> T parse(com.google.protobuf.Parser<T> parser, byte[] bytes)
      throws SQLException {
    try {
      return parser.parseFrom(bytes);
    } catch (InvalidProtocolBufferException e) {
      throw new SQLException("a record is damaged", e);
    }
  }

  @Override
  public void close() {
    database.close();
  }
}
