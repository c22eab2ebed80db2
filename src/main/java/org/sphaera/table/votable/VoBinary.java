package org.sphaera.table.votable;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.table.format.Limits;

/** Decodes the rows of a VOTable's BINARY or BINARY2 stream (VOTable 1.4, sections 5.3 and 5.4). */
final class VoBinary {
  private static final int SAMPLE_BYTES = 1 << 20;
  private static final int SAMPLE_ROWS = 100;

  /** Astropy's true, in the variable-length bit arrays that it writes with a byte for each bit. */
  private static final int ASTROPY_TRUE = 0x08;

  private final DataInputStream in;
  private final List<VoField> fields;
  private final long[] fixedSizes;
  private final boolean nullFlags;
  private final Dialect dialect;
  private long rowSize;

  /**
   * The two things in which writers differ, though nothing in a file says who wrote it.
   *
   * @param bytePerBit whether a bit array of variable length has a byte for each bit, as in astropy
   * @param countsElements whether the length of a 2x* array counts its elements, as in STIL, and
   *     not its pairs, as in astropy
   */
  private record Dialect(boolean bytePerBit, boolean countsElements) {}

  private VoBinary(InputStream markable, List<VoField> fields, boolean nullFlags, Dialect dialect) {
    this.in = new DataInputStream(markable);
    this.fields = fields;
    this.nullFlags = nullFlags;
    this.dialect = dialect;
    fixedSizes = fields.stream().mapToLong(VoField::fixedSize).toArray();
  }

  /** A decoder; {@code nullFlags} is true for BINARY2. */
  static VoBinary open(InputStream stream, List<VoField> fields, boolean nullFlags)
      throws IOException {
    InputStream in = new BufferedInputStream(stream);
    Dialect best = new Dialect(false, true);
    if (fields.stream()
        .anyMatch(f -> f.isVariable() && (f.datatype().equals("bit") || f.fixedSize() > 1))) {
      in.mark(SAMPLE_BYTES);
      byte[] sample = in.readNBytes(SAMPLE_BYTES);
      in.reset();
      // The wrong dialect soon meets a length that is impossible, or the end within a row.
      int most = -1;
      for (int i = 0; i < 4 && most < SAMPLE_ROWS; i++) {
        Dialect dialect = new Dialect(i % 2 == 0, i < 2);
        int rows =
            new VoBinary(new ByteArrayInputStream(sample), fields, nullFlags, dialect).soundRows();
        best = rows > most ? dialect : best;
        most = Math.max(most, rows);
      }
    }
    return new VoBinary(in, fields, nullFlags, best);
  }

  /** Fills {@code row} with the next one; false at the end. */
  boolean next(@Nullable Object[] row) throws IOException {
    in.mark(1);
    if (in.read() < 0) {
      return false;
    }
    in.reset();
    rowSize = 0;
    if (!nullFlags && LongStream.of(fixedSizes).allMatch(size -> size == 0)) {
      throw new IOException("its rows have no bytes");
    }
    boolean[] nulls = nullFlags ? packedBits(fields.size()) : new boolean[fields.size()];
    for (int i = 0; i < row.length; i++) {
      Object value = cell(fields.get(i), fixedSizes[i]);
      row[i] = nulls[i] ? null : value;
    }
    return true;
  }

  /** The rows that decode before a failure; {@link #SAMPLE_ROWS} if there is none. */
  private int soundRows() {
    int rows = 0;
    try {
      while (rows < SAMPLE_ROWS && next(new Object[fields.size()])) {
        rows++;
      }
      return SAMPLE_ROWS;
    } catch (IOException e) {
      return rows;
    }
  }

  private @Nullable Object cell(VoField field, long fixedSize) throws IOException {
    long size = fixedSize;
    if (field.isVariable()) {
      int length = in.readInt();
      boolean whole = fixedSize > 0 && length % fixedSize == 0;
      size = !dialect.countsElements ? fixedSize * length : whole ? length : -1;
    }
    if (size < 0 || size > Limits.CELL) {
      throw new IOException("a cell of " + field.heading().name() + " claims " + size + " values");
    }
    rowSize += size;
    Limits.checkRow(rowSize);
    int count = (int) size;
    if (field.isText()) {
      boolean wide = field.datatype().equals("unicodeChar");
      String text = new String(bytes(wide ? 2 * count : count), wide ? UTF_16BE : UTF_8);
      return (text.indexOf('\0') < 0 ? text : text.substring(0, text.indexOf('\0'))).strip();
    }
    if (field.isScalar()) {
      return field.orNull(element(field));
    }
    if (field.datatype().equals("bit")) {
      return field.isVariable() && dialect.bytePerBit ? unpackedBits(count) : packedBits(count);
    }
    List<@Nullable Object> elements = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      elements.add(field.orNull(element(field)));
    }
    return elements;
  }

  private Object element(VoField field) throws IOException {
    return switch (field.datatype()) {
      case "boolean" -> String.valueOf((char) in.readByte()).replaceAll("[\0 ]", "?");
      case "bit" -> in.readByte() != 0;
      case "unsignedByte" -> in.readUnsignedByte();
      case "short" -> (int) in.readShort();
      case "int" -> in.readInt();
      case "long" -> in.readLong();
      case "float" -> in.readFloat();
      case "double" -> in.readDouble();
      case "floatComplex" -> new float[] {in.readFloat(), in.readFloat()};
      case "doubleComplex" -> new double[] {in.readDouble(), in.readDouble()};
      default -> throw new IOException("unknown datatype " + field.datatype());
    };
  }

  private boolean[] packedBits(int count) throws IOException {
    byte[] bytes = bytes((count + 7) / 8);
    boolean[] bits = new boolean[count];
    for (int i = 0; i < count; i++) {
      bits[i] = (bytes[i / 8] & (0x80 >> (i % 8))) != 0;
    }
    return bits;
  }

  private boolean[] unpackedBits(int count) throws IOException {
    boolean[] bits = new boolean[count];
    for (int i = 0; i < count; i++) {
      int bit = in.readByte();
      if (bit != 0 && bit != ASTROPY_TRUE) {
        throw new IOException("a bit array is malformed");
      }
      bits[i] = bit != 0;
    }
    return bits;
  }

  private byte[] bytes(int count) throws IOException {
    byte[] bytes = new byte[count];
    in.readFully(bytes);
    return bytes;
  }
}
