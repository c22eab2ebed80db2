package org.sphaera.table;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** The records of an Avro container file, as rows. A field's unit is its property "unit". */
public final class AvroRows implements Rows {
  private final DataFileReader<GenericRecord> reader;
  private final long size;
  private final List<Heading> headings;
  private GenericRecord row;
  private long position;

  public AvroRows(Path content) throws IOException {
    size = Files.size(content);
    reader = new DataFileReader<>(content.toFile(), new GenericDatumReader<>());
    Schema schema = reader.getSchema();
    if (schema.getType() != Schema.Type.RECORD) {
      reader.close();
      throw new IOException("it holds no records");
    }
    row = new GenericData.Record(schema);
    headings =
        schema.getFields().stream()
            .map(field -> Heading.described(field.name(), field.getProp("unit"), field.doc(), null))
            .toList();
  }

  /** The table in {@code content}, the unpacked {@code file}, if it has the layout's columns. */
  static Rows open(Path file, Path content, Layout layout, ReadOptions options) throws IOException {
    AvroRows rows = new AvroRows(content);
    if (!layout.accepts(rows.headings, options)) {
      rows.close();
      throw layout.refusal(file, rows.headings, options);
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
}
