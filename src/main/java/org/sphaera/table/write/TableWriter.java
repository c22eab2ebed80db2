package org.sphaera.table.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import org.sphaera.error.BadInputException;
import org.sphaera.file.AtomicFile;
import org.sphaera.file.FileFailures;

/** Writes tables of any size, in the format that a file's extension names. */
public final class TableWriter {
  private enum Format {
    CSV("csv(\\.gz)?"),
    ECSV("ecsv(\\.gz)?"),
    FITS("fits?"),
    VOTABLE("(vot|xml)(\\.gz)?"),
    PARQUET("parquet|parq|pq"),
    AVRO("avro");

    private final String extensions;

    Format(String extensions) {
      this.extensions = extensions;
    }
  }

  private TableWriter() {}

  /**
   * A writer of rows whose cells are in the order of {@code columns}. Null and NaN are left empty.
   * If the file is a symbolic link, the one behind it is written: whoever writes a file that the
   * user has not named must have refused a link.
   *
   * @param integerIds whether ID columns are stored as 64-bit integers; each id must then be the
   *     plain decimal spelling of one
   */
  public static RowWriter<Object[]> open(Path file, List<Column> columns, boolean integerIds) {
    checkPath(file);
    List<Column> stored = columns.stream().map(column -> column.stored(integerIds)).toList();
    AtomicFile staged = stage(file);
    try {
      return new EncodingWriter(
          file.toString(), stored, encoder(file, staged.stream(), stored), staged);
    } catch (IOException e) {
      staged.close();
      throw FileFailures.cannotWrite(file, e);
    } catch (RuntimeException e) {
      staged.close();
      throw e;
    }
  }

  /** A writer of CSV to a stream, which a commit flushes and nothing closes. */
  public static RowWriter<Object[]> csv(Writer out, List<Column> columns) {
    String name = "the output";
    try {
      return new EncodingWriter(name, List.copyOf(columns), CsvEncoder.csv(out, columns), null);
    } catch (IOException e) {
      throw FileFailures.cannotWrite(name, e);
    }
  }

  /** Refuses an unknown extension, or a folder, before any work is spent on the rows. */
  public static void checkPath(Path file) {
    format(file);
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + " is a folder. Name a file.");
    }
  }

  private static Format format(Path file) {
    if (file.endsWith("_common_metadata")) {
      return Format.PARQUET;
    }
    for (Format format : Format.values()) {
      if (hasExtension(file, format.extensions)) {
        return format;
      }
    }
    throw new BadInputException(
        file
            + ": unknown extension. Use .csv, .ecsv, .vot or .xml (each may end in .gz), .fits, .fit, .parquet or .avro.");
  }

  private static boolean hasExtension(Path file, String extensions) {
    return String.valueOf(file.getFileName()).matches("(?is).*\\.(" + extensions + ")");
  }

  private static AtomicFile stage(Path file) {
    try {
      AtomicFile staged =
          new AtomicFile(AtomicFile.behindLinks(file), AtomicFile.Durability.FORCED);
      return hasExtension(file, "gz") ? staged.gzipped() : staged;
    } catch (NoSuchFileException e) {
      throw new BadInputException("Cannot write " + file + ": its folder does not exist.", e);
    } catch (AccessDeniedException e) {
      throw new BadInputException("Cannot write " + file + ": permission denied.", e);
    } catch (IOException e) {
      throw FileFailures.cannotWrite(file, e);
    }
  }

  private static Encoder encoder(Path file, OutputStream out, List<Column> columns)
      throws IOException {
    return switch (format(file)) {
      case CSV -> CsvEncoder.csv(new OutputStreamWriter(out, UTF_8), columns);
      case ECSV -> CsvEncoder.ecsv(new OutputStreamWriter(out, UTF_8), columns);
      case FITS -> new StilEncoder(file, out, columns, true);
      case VOTABLE -> new StilEncoder(file, out, columns, false);
      case PARQUET -> new ParquetEncoder(out, columns);
      case AVRO -> new AvroEncoder(out, columns);
    };
  }
}
