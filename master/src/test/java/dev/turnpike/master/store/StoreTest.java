package dev.turnpike.master.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.turnpike.model.InputException;
import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.run.Study;
import dev.turnpike.v1.JobStatus;
import dev.turnpike.v1.JobSummary;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
  private static final Study DICE = Study.of(Job.of(ModelSource.builtIn("dice-1994")).build());
  private static final JobSummary SUMMARY =
      JobSummary.newBuilder().setStatus(JobStatus.JOB_STATUS_QUEUED).build();

  @TempDir Path folder;
  @TempDir Path crashed;

  private static Store.Snapshot snapshot(int number, int bytes) {
    byte[] state = new byte[bytes];
    Arrays.fill(state, (byte) number);
    return new Store.Snapshot(state, number);
  }

  @Test
  void aSecondMasterIsRefusedUntilTheFirstHasGone() {
    try (Store first = new Store(folder)) {
      first.add(DICE, "", SUMMARY, Store.Inheritance.NONE);
      assertThatThrownBy(() -> new Store(folder))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("another master");
    }
    try (Store second = new Store(folder)) {
      assertThat(second.unfinished()).hasSize(1);
    }
  }

  @Test
  void aBlobMayBeAsLargeAsASnapshotCanBe() {
    try (Database database = new Database(folder)) {
      assertThat(database.query("SELECT length(zeroblob(2000000000))", row -> row.getLong(1)))
          .containsExactly(2_000_000_000L);
    }
  }

  @Test
  void aStoreOfALaterFormatIsRefused() {
    try (Database database = new Database(folder)) {
      database.execute("PRAGMA user_version = 999");
    }
    assertThatThrownBy(() -> new Store(folder)).hasMessageContaining("format 999");
  }

  /** A crash at any step of saving leaves some first part of the write-ahead log. */
  @Test
  void whereverASaveIsCutOffAWholeSnapshotLoads() throws IOException {
    try (Store store = new Store(folder)) {
      Store.Part id =
          new Store.Part(
              store
                  .add(DICE, "", SUMMARY, new Store.Inheritance(Map.of(0, snapshot(1, 20_000)), ""))
                  .id(),
              0);
      Path log = folder.resolve("turnpike.db-wal");
      long acknowledged = Files.size(log);
      store.saveSnapshot(id, SUMMARY, snapshot(2, 20_000), Map.of());
      store.saveSnapshot(id, SUMMARY, snapshot(3, 20_000), Map.of());
      Set<Double> loaded = new TreeSet<>();
      for (long cut = Files.size(log); cut >= acknowledged; cut -= 2060) {
        Path copy = Files.createDirectory(crashed.resolve("at" + cut));
        Files.copy(folder.resolve("turnpike.db"), copy.resolve("turnpike.db"));
        try (FileChannel torn =
            FileChannel.open(
                Files.copy(log, copy.resolve("turnpike.db-wal")), StandardOpenOption.WRITE)) {
          torn.truncate(cut);
        }
        try (Store reopened = new Store(copy)) {
          Store.Snapshot found = reopened.snapshot(id).orElseThrow();
          assertThat(found.state()).isEqualTo(snapshot((int) found.seconds(), 20_000).state());
          loaded.add(found.seconds());
        }
      }
      assertThat(loaded).containsExactly(1.0, 2.0, 3.0);
    }
  }

  @Test
  void aFullDiskIsAClearErrorThatLeavesTheLastState() {
    Database database = new Database(folder);
    try (Store store = new Store(database, folder)) {
      Store.Part id =
          new Store.Part(
              store
                  .add(DICE, "", SUMMARY, new Store.Inheritance(Map.of(0, snapshot(1, 100)), ""))
                  .id(),
              0);
      database.execute("PRAGMA max_page_count = 1");
      assertThatThrownBy(() -> store.saveSnapshot(id, SUMMARY, snapshot(2, 100_000), Map.of()))
          .isInstanceOf(StoreException.class)
          .hasMessageContaining("is full");
      assertThat(store.snapshot(id).orElseThrow().seconds()).isEqualTo(1);
      database.execute("PRAGMA max_page_count = 1000000");
      store.saveSnapshot(id, SUMMARY, snapshot(3, 100_000), Map.of());
      assertThat(store.snapshot(id).orElseThrow().seconds()).isEqualTo(3);
    }
  }

  @Test
  void outcomesMayDifferInLength() {
    try (Store store = new Store(folder)) {
      Store.Part id = new Store.Part(store.add(DICE, "", SUMMARY, Store.Inheritance.NONE).id(), 0);
      store.saveOutcomes(id, new Store.Outcomes(0, 5, new double[][] {{1, 2, 3}, {4}}));
      assertThat(store.outcomes(id))
          .usingRecursiveFieldByFieldElementComparator()
          .containsExactlyInAnyOrder(
              new Store.Outcomes(0, 5, new double[][] {{1, 2, 3}}),
              new Store.Outcomes(0, 6, new double[][] {{4}}));
    }
  }

  @Test
  void aSnapshotDropsOnlyTheOutcomesThatItHolds() {
    try (Store store = new Store(folder)) {
      Store.Part id = new Store.Part(store.add(DICE, "", SUMMARY, Store.Inheritance.NONE).id(), 0);
      for (int strand = 0; strand < 2; strand++) {
        store.saveOutcomes(id, new Store.Outcomes(strand, 0, new double[][] {{1}, {2}}));
        store.saveOutcomes(id, new Store.Outcomes(strand, 5, new double[][] {{6}}));
      }
      store.saveSnapshot(id, SUMMARY, snapshot(1, 1), Map.of(1, 2L));
      assertThat(store.outcomes(id))
          .singleElement()
          .matches(kept -> kept.strand() == 1 && kept.first() == 5 && kept.rows()[0][0] == 6);
    }
  }

  @Test
  void onANetworkFileSystemThereIsNoWriteAheadLog(@TempDir Path shared) {
    try (Database local = new Database(shared)) {
      local.execute("CREATE TABLE kept AS SELECT 7");
    }
    try (Database remote = new Database(shared, () -> "nfs4")) {
      remote.unsyncedTransaction(() -> remote.execute("INSERT INTO kept VALUES (8)"));
      assertThat(remote.query("SELECT * FROM kept", row -> row.getInt(1))).containsExactly(7, 8);
      assertThat(shared).isDirectoryNotContaining("glob:**-{wal,shm}");
    }
  }

  @Test
  void aFileThatCouldNeverShrinkDoesSo() throws IOException {
    try (Database database = new Database(folder)) {
      for (int time = 0; time < 2; time++) {
        database.execute("CREATE TABLE filler AS SELECT zeroblob(1000000)");
        database.execute("DROP TABLE filler");
        database.shrink();
        assertThat(Files.size(folder.resolve("turnpike.db"))).isLessThan(20_000);
      }
    }
  }
}
