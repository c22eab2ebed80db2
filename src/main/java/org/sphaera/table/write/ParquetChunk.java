package org.sphaera.table.write;

import io.airlift.compress.snappy.SnappyCompressor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.plain.BooleanPlainValuesWriter;
import org.apache.parquet.column.values.plain.PlainValuesWriter;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridValuesWriter;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;

/**
 * The cells of one column in the current row group. A value's definition level is 0 for a missing
 * cell, 1 for a scalar or an empty array, and 2 for an array's element.
 */
final class ParquetChunk {
  private static final int FIRST_BUFFER_BYTES = 1 << 10;
  private static final int LARGEST_BUFFER_BYTES = 1 << 18;

  private final Column column;
  private final boolean array;
  private final Type type;
  private final ValuesWriter repetitions = levels(1);
  private final ValuesWriter definitions;
  private final ValuesWriter values;
  private int count;
  private int longestText = 1;

  ParquetChunk(Column column) {
    this.column = column;
    array = column.type().isArray();
    type =
        switch (column.type()) {
          case ID, STRING -> Type.BYTE_ARRAY;
          case LONG, LONG_ARRAY -> Type.INT64;
          case INT -> Type.INT32;
          case DOUBLE, DOUBLE_ARRAY -> Type.DOUBLE;
          case BOOLEAN, BOOLEAN_ARRAY -> Type.BOOLEAN;
        };
    definitions = levels(array ? 2 : 1);
    values =
        type == Type.BOOLEAN
            ? new BooleanPlainValuesWriter()
            : new PlainValuesWriter(
                FIRST_BUFFER_BYTES, LARGEST_BUFFER_BYTES, HeapByteBufferAllocator.getInstance());
  }

  /** Adds a cell, and returns about how many bytes are now held. */
  long add(@Nullable Object cell) {
    List<Object> elements =
        cell == null ? List.of() : array ? ArrayCells.toList(cell) : List.of(cell);
    if (elements.isEmpty()) {
      addLevels(0, cell == null ? 0 : 1);
    }
    for (int i = 0; i < elements.size(); i++) {
      addLevels(i == 0 ? 0 : 1, array ? 2 : 1);
      addValue(elements.get(i));
    }
    return values.getBufferedSize() + count;
  }

  int longestText() {
    return longestText;
  }

  List<SchemaElement> schema() {
    SchemaElement top =
        new SchemaElement(column.name()).setRepetition_type(FieldRepetitionType.OPTIONAL);
    if (!array) {
      return List.of(
          type == Type.BYTE_ARRAY
              ? top.setType(type).setConverted_type(ConvertedType.UTF8)
              : top.setType(type));
    }
    return List.of(
        top.setConverted_type(ConvertedType.LIST).setNum_children(1),
        new SchemaElement("list")
            .setRepetition_type(FieldRepetitionType.REPEATED)
            .setNum_children(1),
        new SchemaElement("element")
            .setRepetition_type(FieldRepetitionType.REQUIRED)
            .setType(type));
  }

  /** Writes the cells as one page at {@code offset} in the file, and forgets them. */
  ColumnChunk writeTo(OutputStream out, long offset) throws IOException {
    ByteArrayOutputStream plain = new ByteArrayOutputStream();
    for (ValuesWriter part :
        array ? List.of(repetitions, definitions, values) : List.of(definitions, values)) {
      part.getBytes().writeAllTo(plain);
      part.reset();
    }
    SnappyCompressor snappy = new SnappyCompressor();
    byte[] packed = new byte[snappy.maxCompressedLength(plain.size())];
    int size = snappy.compress(plain.toByteArray(), 0, plain.size(), packed, 0, packed.length);
    CRC32 crc = new CRC32();
    crc.update(packed, 0, size);
    ByteArrayOutputStream header = new ByteArrayOutputStream();
    Util.writePageHeader(
        new PageHeader(PageType.DATA_PAGE, plain.size(), size)
            .setCrc((int) crc.getValue())
            .setData_page_header(
                new DataPageHeader(count, Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
        header);
    header.writeTo(out);
    out.write(packed, 0, size);
    ColumnMetaData description =
        new ColumnMetaData(
            type,
            List.of(Encoding.PLAIN, Encoding.RLE),
            schema().stream().map(SchemaElement::getName).toList(),
            CompressionCodec.SNAPPY,
            count,
            (long) header.size() + plain.size(),
            (long) header.size() + size,
            offset);
    count = 0;
    return new ColumnChunk(offset).setMeta_data(description);
  }

  private void addLevels(int repetition, int definition) {
    if (array) {
      repetitions.writeInteger(repetition);
    }
    definitions.writeInteger(definition);
    count++;
  }

  private void addValue(Object value) {
    if (value instanceof Double number) {
      values.writeDouble(number);
    } else if (value instanceof Long number) {
      values.writeLong(number);
    } else if (value instanceof Integer number) {
      values.writeInteger(number);
    } else if (value instanceof Boolean flag) {
      values.writeBoolean(flag);
    } else {
      longestText = Math.max(longestText, value.toString().length());
      values.writeBytes(Binary.fromString(value.toString()));
    }
  }

  private static ValuesWriter levels(int bits) {
    return new RunLengthBitPackingHybridValuesWriter(
        bits, FIRST_BUFFER_BYTES, LARGEST_BUFFER_BYTES, HeapByteBufferAllocator.getInstance());
  }
}
