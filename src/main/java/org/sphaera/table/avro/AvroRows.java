package org.sphaera.table.avro;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.file.SeekableInput;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Rows;
import org.sphaera.table.format.Wanted;

/** The records of an Avro container file, as rows. A field's unit is its property "unit". */
public final class AvroRows implements Rows {
  private final DataFileReader<GenericRecord> reader;
  private final long size;
  private final List<Heading> headings;
  private GenericRecord row;
  private long position;

  public AvroRows(SeekableByteChannel content) throws IOException {
    size = content.size();
    ChannelInput input = new ChannelInput(content);
    try {
      reader = new DataFileReader<>(input, new GenericDatumReader<>());
    } catch (IOException | RuntimeException e) {
      input.close();
      throw e;
    }
    Schema schema = reader.getSchema();
    if (schema.getType() != Schema.Type.RECORD) {
      reader.close();
      throw new IOException("it holds no records");
    }
    row = new GenericData.Record(schema);
    headings =
        schema.getFields().stream()
            .map(
                field ->
                    Heading.described(field.name(), field.getProp("unit"), field.doc())
                        .with(Heading.Fact.UCD, field.getProp("ucd")))
            .toList();
  }

  /** The table in {@code content}, if it is wanted. */
  public static Rows open(Path content, Wanted wanted) throws IOException {
    AvroRows rows = new AvroRows(Files.newByteChannel(content));
    if (!wanted.accepts(rows.headings)) {
      rows.close();
      throw wanted.refusal(rows.headings);
    }
    return rows;
  }

  @Override
  public List<Heading> headings() {
    return headings;
  }

  @Override
  public boolean next() throws IOException {
    if (reader.hasNext()) {
      row = reader.next(row);
      position++;
      return true;
    }
    // Avro takes a block that breaks off for the end of the file.
    if (reader.previousSync() != size) {
      throw new EOFException("it breaks off after row " + position);
    }
    return false;
  }

  @Override
  public @Nullable Object value(int column) {
    Object value = row.get(column);
    return value instanceof CharSequence ? value.toString() : value;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  /** Avro's own input takes a {@code File}, which a path in an object store is not. */
  private record ChannelInput(SeekableByteChannel channel) implements SeekableInput {
    @Override
    public void seek(long position) throws IOException {
      channel.position(position);
    }

    @Override
    public long tell() throws IOException {
      return channel.position();
    }

    @Override
    public long length() throws IOException {
      return channel.size();
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      return channel.read(ByteBuffer.wrap(bytes, offset, length));
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }
  }
}
