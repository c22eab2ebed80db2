package org.sphaera.table.write;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** Writes an Avro container file: a record for each row, with units and UCDs as properties. */
final class AvroEncoder implements Encoder {
  private final DataFileWriter<GenericRecord> writer;
  private final GenericRecord record;

  AvroEncoder(OutputStream out, List<Column> columns) throws IOException {
    Schema schema =
        Schema.createRecord(
            "Row",
            null,
            "org.sphaera.table",
            false,
            columns.stream().map(AvroEncoder::field).toList());
    schema.addProp("frame", Column.FRAME);
    schema.addProp("time_scale", Column.TIME_SCALE);
    writer =
        new DataFileWriter<GenericRecord>(new GenericDatumWriter<>(schema)).create(schema, out);
    record = new GenericData.Record(schema);
  }

  @Override
  public void write(@Nullable Object[] row) throws IOException {
    for (int i = 0; i < row.length; i++) {
      Object cell = row[i];
      record.put(i, cell != null && cell.getClass().isArray() ? ArrayCells.toList(cell) : cell);
    }
    writer.append(record);
  }

  @Override
  public void finish() throws IOException {
    writer.flush();
  }

  private static Schema.Field field(Column column) {
    Schema.Type type =
        switch (column.type()) {
          case ID, STRING -> Schema.Type.STRING;
          case LONG, LONG_ARRAY -> Schema.Type.LONG;
          case INT -> Schema.Type.INT;
          case DOUBLE, DOUBLE_ARRAY -> Schema.Type.DOUBLE;
          case BOOLEAN, BOOLEAN_ARRAY -> Schema.Type.BOOLEAN;
        };
    Schema element = Schema.create(type);
    Schema cell = column.type().isArray() ? Schema.createArray(element) : element;
    Schema nullable = Schema.createUnion(Schema.create(Schema.Type.NULL), cell);
    Schema.Field field = new Schema.Field(column.name(), nullable, column.description());
    field.addProp("unit", column.unit());
    field.addProp("ucd", column.ucd());
    return field;
  }
}
