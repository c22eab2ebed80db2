package org.sphaera.table.parquet;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;

/** The pages of one column in one row group, each read and unpacked when its turn comes. */
final class ChunkPages implements PageReader {
  /** Writers aim at 1 MiB; a few put a whole chunk into one page. */
  static final int MAX_PAGE_BYTES = 1 << 27;

  private final String file;
  private final SeekableByteChannel channel;
  private final ColumnMetaData chunk;
  private final long end;
  private long position;

  ChunkPages(String file, SeekableByteChannel channel, ColumnMetaData chunk) throws IOException {
    this.file = file;
    this.channel = channel;
    this.chunk = chunk;
    long dictionary = chunk.getDictionary_page_offset();
    position =
        dictionary > 0 && dictionary < chunk.getData_page_offset()
            ? dictionary
            : chunk.getData_page_offset();
    end = position + chunk.getTotal_compressed_size();
    if (position < 0 || end < position || end > channel.size()) {
      throw new EOFException("a column lies beyond its end");
    }
  }

  @Override
  public long getTotalValueCount() {
    return chunk.getNum_values();
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    try {
      PageHeader header = header();
      if (!header.isSetDictionary_page_header()) {
        return null;
      }
      byte[] bytes = unpack(body(header), 0, header.getUncompressed_page_size());
      int values = header.getDictionary_page_header().getNum_values();
      if (values < 0 || values > bytes.length) {
        throw new IOException("a dictionary claims " + values + " values");
      }
      return new DictionaryPage(
          BytesInput.from(bytes),
          values,
          encoding(header.getDictionary_page_header().getEncoding()));
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  @Override
  public DataPage readPage() {
    try {
      while (true) {
        PageHeader header = header();
        byte[] body = body(header);
        int size = header.getUncompressed_page_size();
        if (header.isSetData_page_header() && header.getData_page_header().getNum_values() > 0) {
          return firstKind(header.getData_page_header(), body, size);
        } else if (header.isSetData_page_header_v2()
            && header.getData_page_header_v2().getNum_values() > 0) {
          return secondKind(header.getData_page_header_v2(), body, size);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  private DataPage firstKind(DataPageHeader page, byte[] body, int size) throws IOException {
    return new DataPageV1(
        BytesInput.from(unpack(body, 0, size)),
        page.getNum_values(),
        size,
        null,
        encoding(page.getRepetition_level_encoding()),
        encoding(page.getDefinition_level_encoding()),
        encoding(page.getEncoding()));
  }

  /** In the second kind of page, the levels come first and are never compressed. */
  private DataPage secondKind(DataPageHeaderV2 page, byte[] body, int size) throws IOException {
    int repetition = page.getRepetition_levels_byte_length();
    int definition = page.getDefinition_levels_byte_length();
    int levels = repetition + definition;
    if (repetition < 0 || definition < 0 || levels < 0 || levels > Math.min(size, body.length)) {
      throw new IOException("a page's levels are longer than the page");
    }
    return DataPageV2.uncompressed(
        page.getNum_rows(),
        page.getNum_nulls(),
        page.getNum_values(),
        BytesInput.from(body, 0, repetition),
        BytesInput.from(body, repetition, definition),
        encoding(page.getEncoding()),
        page.isIs_compressed()
            ? BytesInput.from(unpack(body, levels, size - levels))
            : BytesInput.from(body, levels, body.length - levels),
        null);
  }

  /** Reads the header at {@link #position}, and leaves the channel after it. */
  private PageHeader header() throws IOException {
    if (position >= end) {
      throw new EOFException("a column has fewer values than it claims");
    }
    PageHeader header = Util.readPageHeader(Channels.newInputStream(channel.position(position)));
    int packed = header.getCompressed_page_size();
    if (packed < 0 || header.getUncompressed_page_size() < 0 || packed > end - channel.position()) {
      throw new EOFException("a page lies beyond its column");
    } else if (Math.max(packed, header.getUncompressed_page_size()) > MAX_PAGE_BYTES) {
      throw new BadInputException(
          "%s has a page of more than the limit of %d MiB. Write it with smaller row groups."
              .formatted(file, MAX_PAGE_BYTES >> 20));
    }
    return header;
  }

  private byte[] body(PageHeader header) throws IOException {
    byte[] body = new byte[header.getCompressed_page_size()];
    Channels.newInputStream(channel).readNBytes(body, 0, body.length);
    position = channel.position();
    if (header.isSetCrc()) {
      CRC32 crc = new CRC32();
      crc.update(body);
      if ((int) crc.getValue() != header.getCrc()) {
        throw new IOException("a page has the wrong checksum");
      }
    }
    return body;
  }

  private byte[] unpack(byte[] body, int from, int size) throws IOException {
    if (chunk.getCodec() == CompressionCodec.UNCOMPRESSED || size == 0) {
      return Arrays.copyOfRange(body, size == 0 ? body.length : from, body.length);
    }
    byte[] bytes = new byte[size];
    int count;
    if (chunk.getCodec() == CompressionCodec.GZIP) {
      try (InputStream in =
          new GZIPInputStream(new ByteArrayInputStream(body, from, body.length - from))) {
        count = in.readNBytes(bytes, 0, size);
      }
    } else {
      count = decompressor().decompress(body, from, body.length - from, bytes, 0, size);
    }
    if (count != size) {
      throw new EOFException("a page is shorter than it claims");
    }
    return bytes;
  }

  private Decompressor decompressor() {
    return switch (chunk.getCodec()) {
      case SNAPPY -> new SnappyDecompressor();
      case ZSTD -> new ZstdDecompressor();
      case LZ4_RAW -> new Lz4Decompressor();
      default ->
          throw new BadInputException(
              "%s is compressed with %s, which is not read. Write it with snappy, zstd, gzip or lz4_raw."
                  .formatted(file, chunk.getCodec()));
    };
  }

  private static Encoding encoding(org.apache.parquet.format.Encoding stored) {
    return Encoding.valueOf(stored.name());
  }
}
