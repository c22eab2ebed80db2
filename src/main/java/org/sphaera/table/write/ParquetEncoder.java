package org.sphaera.table.write;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;
import org.sphaera.table.parquet.ParquetRows;

/**
 * Writes Parquet. Its footer describes the columns twice, since Parquet itself has no units: in
 * YAML for astropy, and as a VOTable for TOPCAT and other readers of the IVOA's VOParquet.
 */
final class ParquetEncoder implements Encoder {
  /** A row group is held in memory, and each of its columns becomes one page. */
  private static final long GROUP_BYTES = 1 << 23;

  private final OutputStream out;
  private final List<Column> columns;
  private final List<ParquetChunk> chunks;
  private final StilColumns described;
  private final List<RowGroup> groups = new ArrayList<>();
  private long offset;
  private long rows;
  private long rowsInGroup;

  ParquetEncoder(OutputStream out, List<Column> columns) throws IOException {
    this.out = out;
    this.columns = columns;
    chunks = columns.stream().map(ParquetChunk::new).toList();
    described = new StilColumns(columns);
    put(ParquetRows.MAGIC.getBytes(US_ASCII));
  }

  @Override
  public void write(@Nullable Object[] row) throws IOException {
    long bytes = 0;
    for (int i = 0; i < row.length; i++) {
      bytes += chunks.get(i).add(row[i]);
    }
    described.see(row);
    rows++;
    rowsInGroup++;
    if (bytes >= GROUP_BYTES) {
      endGroup();
    }
  }

  @Override
  public void finish() throws IOException {
    if (rowsInGroup > 0) {
      endGroup();
    }
    List<SchemaElement> schema = new ArrayList<>();
    schema.add(new SchemaElement("schema").setNum_children(chunks.size()));
    chunks.forEach(chunk -> schema.addAll(chunk.schema()));
    FileMetaData footer = new FileMetaData(1, schema, rows, groups).setCreated_by("Sphaera");
    state(footer, ParquetRows.ASTROPY_KEY, String.join("\n", AstropyYaml.lines(columns)));
    state(footer, "IVOA.VOTable-Parquet.version", "1.0");
    state(footer, ParquetRows.VOTABLE_KEY, described.voTableWithoutData());
    for (int i = 0; i < columns.size(); i++) {
      // Without the length of its longest text, astropy warns of a column.
      if (columns.get(i).type() == Column.Type.STRING) {
        state(footer, "table::len::" + columns.get(i).name(), "" + chunks.get(i).longestText());
      }
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Util.writeFileMetaData(footer, bytes);
    put(bytes.toByteArray());
    put(
        ByteBuffer.allocate(Integer.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(bytes.size())
            .array());
    put(ParquetRows.MAGIC.getBytes(US_ASCII));
    out.flush();
  }

  private void endGroup() throws IOException {
    List<ColumnChunk> written = new ArrayList<>();
    long bytes = 0;
    for (ParquetChunk chunk : chunks) {
      ColumnChunk next = chunk.writeTo(out, offset);
      offset += next.getMeta_data().getTotal_compressed_size();
      bytes += next.getMeta_data().getTotal_uncompressed_size();
      written.add(next);
    }
    groups.add(new RowGroup(written, bytes, rowsInGroup));
    rowsInGroup = 0;
  }

  private void put(byte[] bytes) throws IOException {
    out.write(bytes);
    offset += bytes.length;
  }

  private static void state(FileMetaData footer, String key, String value) {
    footer.addToKey_value_metadata(new KeyValue(key).setValue(value));
  }
}
