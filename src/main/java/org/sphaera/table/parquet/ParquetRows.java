package org.sphaera.table.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.table.format.AstropyHeader;
import org.sphaera.table.format.FirstTable;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Limits;
import org.sphaera.table.format.Rows;
import org.sphaera.table.format.Wanted;
import org.sphaera.table.votable.VoTableRows;

/**
 * The rows of a Parquet file. Only the columns that are asked for are decoded, a page at a time.
 * Parquet has no units; astropy's YAML or a VOTable in the footer may give them.
 */
public final class ParquetRows implements Rows {
  public static final String MAGIC = "PAR1";

  /** The keys of the footer under which astropy and the IVOA's VOParquet describe the columns. */
  public static final String ASTROPY_KEY = "table_meta_yaml";

  public static final String VOTABLE_KEY = "IVOA.VOTable-Parquet.content";

  private static final int MAX_FOOTER_BYTES = 1 << 26;
  private static final long MAX_GROUP_ROWS = 1 << 27;
  private static final long MAX_GROUP_BYTES = 1L << 34;

  private final String file;
  private final SeekableByteChannel channel;
  private final List<ParquetColumn> columns;
  private final List<Heading> headings = new ArrayList<>();
  private final Map<String, String> parameters = new HashMap<>();
  private final Iterator<RowGroup> groups;
  private final @Nullable ChunkCursor[] cursors;
  private RowGroup group = new RowGroup();
  private long rowInGroup;
  private long position;

  private ParquetRows(String file, SeekableByteChannel channel) throws IOException {
    this.file = file;
    this.channel = channel;
    FileMetaData footer = footer();
    Limits.checkColumns(file, footer.getSchemaSize() / 3);
    columns = ParquetColumn.leavesOf(footer.getSchema());
    Limits.checkColumns(file, columns.size());
    for (RowGroup each : footer.getRow_groups()) {
      check(each);
    }
    groups = footer.getRow_groups().iterator();
    cursors = new ChunkCursor[columns.size()];
    Map<String, String> metadata = new HashMap<>();
    if (footer.isSetKey_value_metadata()) {
      footer.getKey_value_metadata().forEach(pair -> metadata.put(pair.getKey(), pair.getValue()));
    }
    describe(metadata.get(ASTROPY_KEY), metadata.get(VOTABLE_KEY));
  }

  /** The table in {@code content}, if it is wanted. */
  public static Rows open(Path content, Wanted wanted) throws IOException {
    SeekableByteChannel channel = Files.newByteChannel(content);
    try {
      ParquetRows rows = new ParquetRows(wanted.file(), channel);
      if (!wanted.accepts(rows.headings)) {
        throw wanted.refusal(rows.headings);
      }
      return rows;
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    } catch (OutOfMemoryError | StackOverflowError e) {
      channel.close();
      throw tooLarge(wanted.file());
    }
  }

  @Override
  public boolean next() {
    while (rowInGroup == group.getNum_rows()) {
      if (!groups.hasNext()) {
        return false;
      }
      group = groups.next();
      rowInGroup = 0;
      Arrays.fill(cursors, null);
    }
    rowInGroup++;
    position++;
    return true;
  }

  @Override
  public @Nullable Object value(int column) throws IOException {
    try {
      ChunkCursor cursor = cursors[column];
      if (cursor == null) {
        ColumnChunk chunk = group.getColumns().get(column);
        cursor =
            new ChunkCursor(
                columns.get(column), new ChunkPages(file, channel, chunk.getMeta_data()));
        cursors[column] = cursor;
      }
      return cursor.at(rowInGroup);
    } catch (OutOfMemoryError | StackOverflowError e) {
      // The library allocates whatever a count inside a page claims, in one piece.
      Arrays.fill(cursors, null);
      throw tooLarge(file);
    }
  }

  @Override
  public List<Heading> headings() {
    return headings;
  }

  @Override
  public Map<String, String> parameters() {
    return parameters;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private static BadInputException tooLarge(String file) {
    return new BadInputException(
        file
            + " is damaged, or has pages that do not fit into the heap. Write it again with smaller row groups, or give more heap, as in JAVA_OPTS=-Xmx8g.");
  }

  /** A file ends with its footer, the footer's length, and the magic word again. */
  private FileMetaData footer() throws IOException {
    long tailStart = channel.size() - 2L * Integer.BYTES;
    byte[] tail = Channels.newInputStream(channel.position(Math.max(0, tailStart))).readAllBytes();
    int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
    if (!new String(tail, ISO_8859_1).endsWith(MAGIC) || length <= 0 || length > tailStart) {
      throw new EOFException("the Parquet footer is missing");
    } else if (length > MAX_FOOTER_BYTES) {
      throw new BadInputException(
          "%s has a footer of more than the limit of %d MiB. Write it with fewer row groups."
              .formatted(file, MAX_FOOTER_BYTES >> 20));
    }
    return Util.readFileMetaData(
        new BufferedInputStream(Channels.newInputStream(channel.position(tailStart - length))));
  }

  private void check(RowGroup each) throws IOException {
    if (each.getNum_rows() < 0
        || each.getColumnsSize() != columns.size()
        || each.getColumns().stream()
            .anyMatch(c -> c.isSetFile_path() && !c.getFile_path().isEmpty())) {
      throw new IOException("a row group does not fit the schema, or lies in another file");
    } else if (each.getNum_rows() > MAX_GROUP_ROWS || each.getTotal_byte_size() > MAX_GROUP_BYTES) {
      throw new BadInputException(
          "%s has a row group of more than the limit of %d rows or %d GiB. Write it with smaller ones."
              .formatted(file, MAX_GROUP_ROWS, MAX_GROUP_BYTES >> 30));
    }
  }

  private void describe(@Nullable String yaml, @Nullable String votable) throws IOException {
    AstropyHeader astropy = yaml == null ? AstropyHeader.NONE : AstropyHeader.parse(file, yaml);
    parameters.putAll(astropy.parameters());
    Map<String, Heading> fields = new HashMap<>();
    if (votable != null) {
      try (Rows described = VoTableRows.open(new StringReader(votable), new FirstTable(file))) {
        described.headings().forEach(heading -> fields.put(heading.name(), heading));
        parameters.putAll(described.parameters());
      }
    }
    for (ParquetColumn column : columns) {
      Heading plain = astropy.heading(column.name()).orElseGet(() -> Heading.parse(column.name()));
      headings.add(fields.getOrDefault(column.name(), plain));
    }
  }
}
