package org.sphaera.store.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.io.BinaryData;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;

/**
 * Avro's object container for one schema, between records and a buffer: the header, then one block
 * with its count and size in front and the marker behind. Avro's own file classes would print or
 * parse the schema for each file, and copy its content twice more, in every pass;
 * docs/architecture.md has the cost. They still make the header, and read the files that have
 * another one.
 */
final class Container<R extends SpecificRecord> {
  private static final byte[] SYNC = "sphaera-avro-syn".getBytes(ISO_8859_1);

  /** The most that a block's count and size take. */
  private static final int BLOCK_HEAD_BYTES = 20;

  private final Schema schema;
  private final byte[] header;
  private final SpecificDatumWriter<R> writer;
  private final SpecificDatumReader<R> reader;

  /** A container whose header has one more entry of metadata. */
  Container(Schema schema, String key, String value) {
    this.schema = schema;
    writer = new SpecificDatumWriter<>(schema);
    reader = new SpecificDatumReader<>(schema);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataFileWriter<R> empty = new DataFileWriter<>(writer)) {
      empty.setMeta(key, value).create(schema, bytes, SYNC);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    header = bytes.toByteArray();
  }

  /** Fills an empty buffer with a file, and returns where in it the file begins. */
  int encode(Consumer<Consumer<R>> content, Buffers.Buffer buffer) {
    int data = header.length + BLOCK_HEAD_BYTES;
    buffer.reserve(data);
    buffer.size = data;
    BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(buffer, null);
    long[] count = {0};
    content.accept(
        record -> {
          try {
            writer.write(record, encoder);
            count[0]++;
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
    byte[] head = new byte[BLOCK_HEAD_BYTES];
    int headBytes = 0;
    if (count[0] > 0) {
      headBytes = BinaryData.encodeLong(count[0], head, 0);
      headBytes += BinaryData.encodeLong(buffer.size - data, head, headBytes);
      buffer.write(SYNC, 0, SYNC.length);
    }
    int start = BLOCK_HEAD_BYTES - headBytes;
    System.arraycopy(header, 0, buffer.bytes, start, header.length);
    System.arraycopy(head, 0, buffer.bytes, data - headBytes, headBytes);
    return start;
  }

  /**
   * Visits the records of the file in a buffer; with {@code reuse} each is valid during its visit
   * only.
   */
  void decode(Buffers.Buffer buffer, boolean reuse, Consumer<R> visitor) throws IOException {
    if (buffer.size < header.length
        || !Arrays.equals(header, 0, header.length, buffer.bytes, 0, header.length)) {
      decodeOlder(buffer, reuse, visitor);
      return;
    }
    BinaryDecoder in =
        DecoderFactory.get()
            .binaryDecoder(
                buffer.bytes,
                header.length,
                buffer.size - header.length,
                reuse ? new LendingDecoder(buffer) : null);
    R record = null;
    while (!in.isEnd()) {
      long count = in.readLong();
      in.readLong();
      for (long i = 0; i < count; i++) {
        record = reader.read(reuse ? record : null, in);
        visitor.accept(record);
      }
      in.skipFixed(SYNC.length);
    }
  }

  private void decodeOlder(Buffers.Buffer buffer, boolean reuse, Consumer<R> visitor)
      throws IOException {
    try (DataFileStream<R> records =
        new DataFileStream<>(
            new ByteArrayInputStream(buffer.bytes, 0, buffer.size),
            new SpecificDatumReader<R>(schema))) {
      R record = null;
      while (records.hasNext()) {
        record = records.next(reuse ? record : null);
        visitor.accept(record);
      }
    }
  }
}
