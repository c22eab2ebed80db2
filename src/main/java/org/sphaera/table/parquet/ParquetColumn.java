package org.sphaera.table.parquet;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.sphaera.astrometry.Tcb;

/**
 * A leaf of a Parquet schema, and the meaning of its values.
 *
 * @param listLevel the definition level from which a list has an element; 0 for a scalar
 */
record ParquetColumn(String name, SchemaElement leaf, ColumnDescriptor descriptor, int listLevel) {
  private static final int MAX_DEPTH = 32;

  /** The leaves, in the order of a row group's chunks. */
  static List<ParquetColumn> leavesOf(List<SchemaElement> schema) throws IOException {
    List<ParquetColumn> leaves = new ArrayList<>();
    Iterator<SchemaElement> elements = schema.iterator();
    for (int i = elements.next().getNum_children(); i > 0; i--) {
      descend(elements, List.of(), 0, 0, 0, leaves);
    }
    return leaves;
  }

  private static void descend(
      Iterator<SchemaElement> elements,
      List<String> above,
      int repetition,
      int definition,
      int listLevel,
      List<ParquetColumn> leaves)
      throws IOException {
    if (above.size() == MAX_DEPTH || !elements.hasNext()) {
      throw new IOException("its schema is malformed");
    }
    SchemaElement element = elements.next();
    List<String> path = Stream.concat(above.stream(), Stream.of(element.getName())).toList();
    boolean repeated = element.getRepetition_type() == FieldRepetitionType.REPEATED;
    int repeats = repetition + (repeated ? 1 : 0);
    int defined =
        definition + (element.getRepetition_type() == FieldRepetitionType.REQUIRED ? 0 : 1);
    int list = repeated ? defined : listLevel;
    for (int i = 0; i < element.getNum_children(); i++) {
      descend(elements, path, repeats, defined, list, leaves);
    }
    if (element.getNum_children() == 0 && element.isSetType()) {
      String stored = element.getType().name().replaceFirst("^BYTE_ARRAY", "BINARY");
      PrimitiveType type =
          new PrimitiveType(
              PrimitiveType.Repetition.OPTIONAL,
              PrimitiveTypeName.valueOf(stored),
              element.getType_length(),
              element.getName());
      // A list's values lie at name.list.element.
      String name =
          repeats == 1
              ? String.join(".", path)
                  .replaceFirst(
                      "\\.(list|bag)\\.(element|item|array_element|array)\\b|\\.array$", "")
              : String.join(".", path);
      leaves.add(
          new ParquetColumn(
              name,
              element,
              new ColumnDescriptor(path.toArray(String[]::new), type, repeats, defined),
              list));
    }
  }

  /** The reader's current value, as a number, a boolean or text. */
  Object value(ColumnReader reader) {
    return switch (descriptor.getPrimitiveType().getPrimitiveTypeName()) {
      case BOOLEAN -> reader.getBoolean();
      case FLOAT -> (Object) reader.getFloat();
      case DOUBLE -> (Object) reader.getDouble();
      case INT32 ->
          integer(
              is(ConvertedType.UINT_32)
                  ? Integer.toUnsignedLong(reader.getInteger())
                  : reader.getInteger());
      case INT64 -> integer(reader.getLong());
      case BINARY, FIXED_LEN_BYTE_ARRAY, INT96 -> {
        byte[] bytes = reader.getBinary().getBytes();
        yield is(ConvertedType.DECIMAL) && bytes.length <= 32
            ? decimal(new BigInteger(bytes))
            : new String(bytes, StandardCharsets.UTF_8).replace('\0', ' ').strip();
      }
    };
  }

  private Object integer(long value) {
    if (!leaf.isSetConverted_type() && !leaf.isSetLogicalType()) {
      return value;
    }
    LogicalType logical = leaf.getLogicalType();
    boolean stamp = logical != null && logical.isSetTIMESTAMP();
    if (is(ConvertedType.DECIMAL)) {
      return decimal(BigInteger.valueOf(value));
    } else if (is(ConvertedType.DATE)) {
      return LocalDate.ofEpochDay(value).toString();
    } else if (is(ConvertedType.TIMESTAMP_MILLIS)
        || (stamp && logical.getTIMESTAMP().getUnit().isSetMILLIS())) {
      return date(value, 1000);
    } else if (is(ConvertedType.TIMESTAMP_MICROS)
        || (stamp && logical.getTIMESTAMP().getUnit().isSetMICROS())) {
      return date(value, 1_000_000);
    } else if (stamp) {
      return date(value, Tcb.SECOND);
    }
    return value < 0 && is(ConvertedType.UINT_64) ? Long.toUnsignedString(value) : (Object) value;
  }

  private boolean is(ConvertedType type) {
    return leaf.getConverted_type() == type;
  }

  private String decimal(BigInteger unscaled) {
    return new BigDecimal(unscaled, leaf.getScale()).toString();
  }

  private static String date(long ticks, long perSecond) {
    Instant instant =
        Instant.ofEpochSecond(ticks / perSecond, ticks % perSecond * (Tcb.SECOND / perSecond));
    return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(instant.atOffset(ZoneOffset.UTC));
  }
}
