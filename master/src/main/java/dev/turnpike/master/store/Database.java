package dev.turnpike.master.store;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import dev.turnpike.common.FileTrouble;
import dev.turnpike.model.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** One SQLite file with one connection, locked against other masters. Safe for many threads. */
final class Database implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Database.class);
  private static final String FILE = "turnpike.db";
  private static final int PAGE_BYTES = 4096;
  private static final int LOG_HEADER_BYTES = 32;
  private static final int FRAME_HEADER_BYTES = 24;
  private static final int INCREMENTAL_VACUUM = 2;
  private static final int BUSY_TIMEOUT_MILLIS = 5000;

  /** The size to which the write-ahead log is truncated after a checkpoint. */
  private static final int LOG_LIMIT_BYTES = 16 << 20;

  /** A write-ahead log needs shared memory, which these file systems do not give. */
  private static final Pattern REMOTE =
      Pattern.compile(
          "nfs\\d?|cifs|smb\\w*|lustre|gpfs|beegfs|ceph|panfs|afs|9p|fuse\\.(sshfs|glusterfs|ceph\\S*)");

  /** Reads one row. */
  interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  private final Path folder;
  private final boolean isRemote;
  private final FileChannel lock;
  private final Connection connection;

  Database(Path folder) {
    this(folder, () -> fileSystemOf(folder));
  }

  /** {@code fileSystem} gives the type of the folder's, once the folder exists. */
  Database(Path folder, Supplier<String> fileSystem) {
    this.folder = folder;
    lock = lock(folder);
    String type = fileSystem.get();
    isRemote = REMOTE.matcher(type).matches();
    if (isRemote) {
      LOG.warn(
          "{} is on a network file system ({}), so the store uses a slower journal, and relies on that system's locks. A local disk is safer: see --data.",
          folder,
          type);
    }
    try {
      NativeLibrary.load(folder);
      warnOfTornLog();
      SQLiteConfig config = new SQLiteConfig();
      config.setPageSize(PAGE_BYTES);
      config.setJournalMode(
          isRemote ? SQLiteConfig.JournalMode.TRUNCATE : SQLiteConfig.JournalMode.WAL);
      config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
      config.setJournalSizeLimit(LOG_LIMIT_BYTES);
      config.setBusyTimeout(BUSY_TIMEOUT_MILLIS);
      // The default of 10^9 bytes is below the largest snapshot that an array can hold.
      config.setPragma(SQLiteConfig.Pragma.LIMIT_LENGTH, Integer.toString(Integer.MAX_VALUE));
      connection = config.createConnection("jdbc:sqlite:" + folder.resolve(FILE).toUri());
    } catch (InputException e) {
      release();
      throw e;
    } catch (SQLException | IOException e) {
      release();
      throw new InputException(
          folder.resolve(FILE).toString(),
          "cannot open the store: " + e.getMessage(),
          "Free some disk space, restore a backup, or choose another folder with --data.");
    }
  }

  private static String fileSystemOf(Path folder) {
    try {
      return Files.getFileStore(folder).type();
    } catch (IOException unknown) {
      return "";
    }
  }

  /** The system releases this lock when the process dies, so none is ever left over. */
  private static FileChannel lock(Path folder) {
    try {
      Files.createDirectories(folder);
      FileChannel channel =
          FileChannel.open(
              folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (tryLock(channel)) {
        return channel;
      }
      channel.close();
      throw new InputException(
          folder.toString(),
          "another master is using this folder",
          "Stop that master, or choose another folder with --data.");
    } catch (IOException e) {
      throw new InputException(
          folder.toString(),
          "cannot use this folder: " + FileTrouble.reason(e),
          "Choose another with --data.");
    }
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      return false;
    }
  }

  /** SQLite drops a half-written record by itself, but says nothing. */
  private void warnOfTornLog() throws IOException {
    Path log = folder.resolve(FILE + "-wal");
    long size = Files.exists(log) ? Files.size(log) : 0;
    if (size > LOG_HEADER_BYTES
        && (size - LOG_HEADER_BYTES) % (FRAME_HEADER_BYTES + PAGE_BYTES) != 0) {
      LOG.warn(
          "the last record of {} is incomplete, and is dropped; jobs resume from the state before it",
          log);
    }
  }

  synchronized void execute(String sql, @Nullable Object... values) {
    try (PreparedStatement statement = prepare(sql, values)) {
      statement.execute();
    } catch (SQLException e) {
      throw translate(e);
    }
  }

  synchronized <T> List<T> query(String sql, Row<T> reader, @Nullable Object... values) {
    try (PreparedStatement statement = prepare(sql, values);
        ResultSet rows = statement.executeQuery()) {
      List<T> found = new ArrayList<>();
      while (rows.next()) {
        found.add(reader.read(rows));
      }
      return found;
    } catch (SQLException e) {
      throw translate(e);
    }
  }

  /**
   * As {@link #transaction}, without waiting for the disk: it outlives this process, but maybe not
   * the power.
   */
  synchronized void unsyncedTransaction(Runnable work) {
    // Only under a write-ahead log is the file itself safe without waiting.
    execute("PRAGMA synchronous = " + (isRemote ? "FULL" : "NORMAL"));
    try {
      transaction(work);
    } finally {
      execute("PRAGMA synchronous = FULL");
    }
  }

  /** Does all of the work or none of it. */
  synchronized void transaction(Runnable work) {
    execute("BEGIN IMMEDIATE");
    boolean committed = false;
    try {
      work.run();
      execute("COMMIT");
      committed = true;
    } finally {
      if (!committed) {
        rollBack();
      }
    }
  }

  /** Gives free pages back to the disk. The first time, that rewrites the whole file. */
  synchronized void shrink() {
    boolean isIncremental =
        query("PRAGMA auto_vacuum", row -> row.getInt(1)).get(0) == INCREMENTAL_VACUUM;
    // Unlike a prepared statement, this runs a pragma to its end.
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(
          isIncremental ? "PRAGMA incremental_vacuum" : "PRAGMA auto_vacuum = INCREMENTAL; VACUUM");
      statement.executeUpdate("PRAGMA wal_checkpoint(TRUNCATE)");
    } catch (SQLException e) {
      LOG.warn(
          "the store's file could not shrink, but its room will be used again: {}", e.getMessage());
    }
  }

  static <T> T parse(Parser<T> parser, byte[] bytes) throws SQLException {
    try {
      return parser.parseFrom(bytes);
    } catch (InvalidProtocolBufferException e) {
      throw new SQLException("a record is damaged", e);
    }
  }

  private void rollBack() {
    try {
      execute("ROLLBACK");
    } catch (StoreException e) {
      LOG.debug("SQLite had already rolled back", e);
    }
  }

  private PreparedStatement prepare(String sql, @Nullable Object... values) throws SQLException {
    PreparedStatement statement = connection.prepareStatement(sql);
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
    return statement;
  }

  private StoreException translate(SQLException cause) {
    String problem =
        (cause.getErrorCode() & 0xFF) == SQLiteErrorCode.SQLITE_FULL.code
            ? "the disk that holds " + folder + " is full. Free some space"
            : "the store in "
                + folder
                + " failed: "
                + cause.getMessage()
                + ". Check the disk and its free space";
    return new StoreException(problem + "; what was stored before is intact.", cause);
  }

  @Override
  public synchronized void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      LOG.warn("the store did not close cleanly: {}", e.getMessage());
    }
    release();
  }

  private void release() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
