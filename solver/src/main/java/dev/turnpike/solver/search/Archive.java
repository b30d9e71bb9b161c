package dev.turnpike.solver.search;

import dev.turnpike.model.problem.Score;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Saves or restores state. Each {@code keep} writes its argument and returns it, or else returns
 * what it reads, so that one list of fields serves both ways and the two cannot drift apart.
 */
public final class Archive {
  /** Raise this whenever a saved state, or what a search does next from it, changes. */
  public static final int VERSION = 2;

  /** The longest array that every JVM can make. */
  private static final int MOST_BYTES = Integer.MAX_VALUE - 8;

  /** Room for the small fields that follow a large array, so that it need not be copied again. */
  private static final int SPARE_BYTES = 1 << 12;

  private final boolean loading;
  private ByteBuffer bytes;

  private Archive(boolean loading, ByteBuffer bytes) {
    this.loading = loading;
    this.bytes = bytes.order(ByteOrder.LITTLE_ENDIAN);
  }

  public static byte[] save(Persistent state) {
    Archive archive = new Archive(false, ByteBuffer.allocate(1 << 12));
    archive.keep(VERSION);
    state.persist(archive);
    return Arrays.copyOf(archive.bytes.array(), archive.bytes.position());
  }

  /** Whether these bytes were saved in this version's form. */
  public static boolean canLoad(byte[] saved) {
    return saved.length >= Integer.BYTES
        && new Archive(true, ByteBuffer.wrap(saved)).keep(0) == VERSION;
  }

  public static void load(Persistent state, byte[] saved) {
    Archive archive = new Archive(true, ByteBuffer.wrap(saved));
    if (archive.keep(0) != VERSION) {
      throw new IllegalArgumentException("the state was saved by another version");
    }
    state.persist(archive);
    if (archive.bytes.hasRemaining()) {
      throw new IllegalArgumentException("the state belongs to another search");
    }
  }

  public boolean loading() {
    return loading;
  }

  public int keep(int value) {
    if (loading) {
      return bytes.getInt();
    }
    room(Integer.BYTES).putInt(value);
    return value;
  }

  public long keep(long value) {
    if (loading) {
      return bytes.getLong();
    }
    room(Long.BYTES).putLong(value);
    return value;
  }

  public double keep(double value) {
    return Double.longBitsToDouble(keep(Double.doubleToLongBits(value)));
  }

  public boolean keep(boolean value) {
    return keep(value ? 1 : 0) == 1;
  }

  public String keep(String text) {
    int[] characters = keep(text.codePoints().toArray());
    return new String(characters, 0, characters.length);
  }

  public <E extends Enum<E>> E keep(E value) {
    return Enum.valueOf(value.getDeclaringClass(), keep(value.name()));
  }

  public int[] keep(int[] values) {
    int length = length(values.length);
    int[] kept = loading ? new int[length] : values;
    for (int i = 0; i < length; i++) {
      kept[i] = keep(kept[i]);
    }
    return kept;
  }

  public long[] keep(long[] values) {
    int length = length(values.length);
    long[] kept = loading ? new long[length] : values;
    for (int i = 0; i < length; i++) {
      kept[i] = keep(kept[i]);
    }
    return kept;
  }

  public double[] keep(double[] values) {
    int length = length(values.length);
    double[] kept = loading ? new double[length] : values;
    if (loading) {
      bytes.asDoubleBuffer().get(kept);
    } else {
      room(length * Double.BYTES).asDoubleBuffer().put(kept);
    }
    bytes.position(bytes.position() + length * Double.BYTES);
    return kept;
  }

  public double[][] keep(double[][] rows) {
    return keep(List.of(rows), new double[0], this::keep).toArray(double[][]::new);
  }

  public Score keep(Score score) {
    return new Score(keep(score.cost()), keep(score.violation()));
  }

  public Candidate keep(Candidate candidate) {
    return new Candidate(keep(candidate.point()), keep(candidate.score()));
  }

  /** A list, of which {@code each} keeps one item; when loading, it is handed {@code blank}. */
  public <T> List<T> keep(List<T> items, T blank, UnaryOperator<T> each) {
    int size = length(items.size());
    List<T> kept = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      kept.add(each.apply(loading ? blank : items.get(i)));
    }
    return kept;
  }

  /** A part that may be absent. */
  public <T extends Persistent> Optional<T> keep(Optional<T> part, Supplier<T> fresh) {
    return keep(part.isPresent())
        ? Optional.of(keep(part.orElseGet(fresh), fresh))
        : Optional.empty();
  }

  /** A part that {@code fresh} makes anew when loading. */
  public <T extends Persistent> T keep(T part, Supplier<T> fresh) {
    T kept = loading ? fresh.get() : part;
    kept.persist(this);
    return kept;
  }

  private int length(int length) {
    int kept = keep(length);
    if (loading && (kept < 0 || kept > bytes.remaining())) {
      throw new IllegalArgumentException("the state is damaged");
    }
    return kept;
  }

  private ByteBuffer room(int needed) {
    if (bytes.remaining() < needed) {
      bytes =
          ByteBuffer.allocate(
                  Math.toIntExact(
                      Math.max(
                          (long) bytes.position() + needed,
                          Math.min(MOST_BYTES, 2L * bytes.capacity() + needed + SPARE_BYTES))))
              .order(ByteOrder.LITTLE_ENDIAN)
              .put(bytes.flip());
    }
    return bytes;
  }
}
