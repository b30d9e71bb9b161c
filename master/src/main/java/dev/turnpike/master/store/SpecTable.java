package dev.turnpike.master.store;

import com.google.protobuf.ByteString;
import dev.turnpike.common.Digests;
import dev.turnpike.v1.JobSpec;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * The jobs' specs. Each long text in them is stored once, compressed, however many jobs have it.
 */
final class SpecTable {
  private static final int SHORTEST_FILE_BYTES = 4096;

  /** A field of a spec that holds a file. */
  private record Field(ByteString text, Consumer<ByteString> setter) {}

  private record File(int place, String digest, byte[] packed) {}

  private final Database database;

  SpecTable(Database database) {
    this.database = database;
  }

  /** The order is stored, so add only to its end. */
  private static List<Field> fields(JobSpec.Builder spec) {
    List<Field> fields = new ArrayList<>();
    fields.add(
        new Field(
            spec.getModel().getTextBytes(), text -> spec.getModelBuilder().setTextBytes(text)));
    fields.add(
        new Field(
            spec.getModel().getDataBytes(), text -> spec.getModelBuilder().setDataBytes(text)));
    fields.add(
        new Field(
            spec.getWarmStart().getTextBytes(),
            text -> spec.getWarmStartBuilder().setTextBytes(text)));
    spec.getModelBuilder()
        .getFilesBuilderList()
        .forEach(file -> fields.add(new Field(file.getTextBytes(), file::setTextBytes)));
    return fields;
  }

  /**
   * Does the slow part now, without the database's lock, and returns the writing, for a
   * transaction.
   */
  LongConsumer prepare(JobSpec spec) {
    JobSpec.Builder rest = spec.toBuilder();
    List<Field> fields = fields(rest);
    List<File> files = new ArrayList<>();
    for (int place = 0; place < fields.size(); place++) {
      ByteString text = fields.get(place).text();
      if (text.size() >= SHORTEST_FILE_BYTES) {
        files.add(
            new File(
                place,
                HexFormat.of().formatHex(Digests.sha256(text.toByteArray())),
                Gzip.pack(text::writeTo)));
        fields.get(place).setter().accept(ByteString.EMPTY);
      }
    }
    return job -> {
      database.execute(
          "INSERT OR REPLACE INTO specs VALUES (?, ?)", job, rest.build().toByteArray());
      database.execute("DELETE FROM job_files WHERE job = ?", job);
      for (File file : files) {
        database.execute("INSERT OR IGNORE INTO files VALUES (?, ?)", file.digest(), file.packed());
        database.execute(
            "INSERT INTO job_files VALUES (?, ?, ?)", job, file.place(), file.digest());
      }
    };
  }

  Optional<JobSpec> get(long job) {
    // The files come first: a job that is deleted in between is then absent, and not hollow.
    List<File> files =
        database.query(
            "SELECT place, digest, text FROM job_files JOIN files USING (digest) WHERE job = ?",
            row -> new File(row.getInt(1), row.getString(2), row.getBytes(3)),
            job);
    return database
        .query(
            "SELECT spec FROM specs WHERE job = ?",
            row -> Database.parse(JobSpec.parser(), row.getBytes(1)),
            job)
        .stream()
        .findFirst()
        .map(rest -> filled(rest.toBuilder(), files));
  }

  private static JobSpec filled(JobSpec.Builder spec, List<File> files) {
    List<Field> fields = fields(spec);
    for (File file : files) {
      try (InputStream text = Gzip.unpack(file.packed())) {
        fields.get(file.place()).setter().accept(ByteString.readFrom(text));
      } catch (IOException e) {
        throw new StoreException("a stored file is damaged. Restore a backup.", e);
      }
    }
    return spec.build();
  }

  void dropUnusedFiles() {
    database.execute("DELETE FROM files WHERE digest NOT IN (SELECT digest FROM job_files)");
  }
}
