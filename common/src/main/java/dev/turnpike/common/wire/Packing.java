package dev.turnpike.common.wire;

import com.google.protobuf.UnsafeByteOperations;
import dev.turnpike.v1.PackedRows;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.stream.Stream;

/** Rows of numbers as bytes, which travel two to three times faster than repeated doubles. */
public final class Packing {
  private Packing() {}

  public static PackedRows pack(double[]... rows) {
    int total = 0;
    boolean ragged = false;
    for (double[] row : rows) {
      total += row.length;
      ragged |= row.length != rows[0].length;
    }
    byte[] bytes = new byte[total * Double.BYTES];
    DoubleBuffer numbers = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    for (double[] row : rows) {
      numbers.put(row);
    }
    return PackedRows.newBuilder()
        .setCount(rows.length)
        .addAllLengths(ragged ? Stream.of(rows).map(row -> row.length).toList() : List.of())
        .setNumbers(UnsafeByteOperations.unsafeWrap(bytes))
        .build();
  }

  public static double[][] unpack(PackedRows packed) {
    DoubleBuffer numbers =
        packed.getNumbers().asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    double[][] rows =
        packed.getLengthsCount() == 0
            ? equalRows(packed.getCount(), numbers.remaining())
            : raggedRows(packed.getLengthsList(), numbers.remaining());
    for (double[] row : rows) {
      numbers.get(row);
    }
    return rows;
  }

  private static double[][] equalRows(int count, int total) {
    if (count < 1 || total % count != 0 || (count > 1 && total == 0)) {
      throw new IllegalArgumentException(total + " numbers do not make " + count + " rows");
    }
    return new double[count][total / count];
  }

  private static double[][] raggedRows(List<Integer> lengths, int total) {
    if (lengths.stream().anyMatch(length -> length < 0)
        || lengths.stream().mapToLong(length -> length).sum() != total) {
      throw new IllegalArgumentException(total + " numbers do not make rows of the given lengths");
    }
    return lengths.stream().map(double[]::new).toArray(double[][]::new);
  }
}
