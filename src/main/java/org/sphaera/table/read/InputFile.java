package org.sphaera.table.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.file.SmallText;
import org.sphaera.file.Words;
import org.sphaera.table.avro.AvroRows;
import org.sphaera.table.fits.FitsRows;
import org.sphaera.table.format.NoTableException;
import org.sphaera.table.format.Rows;
import org.sphaera.table.format.Scratch;
import org.sphaera.table.format.Wanted;
import org.sphaera.table.parquet.ParquetRows;
import org.sphaera.table.text.TextTables;
import org.sphaera.table.votable.VoTableRows;

/** A file to be read. It is recognised by its first bytes, whatever its name. */
public final class InputFile implements AutoCloseable {
  private static final int SNIFFED_BYTES = 4096;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final String GZIP_MAGIC = "\u001f\u008b";
  private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x08\\x0e-\\x19\\x1b-\\x1f]");
  private static final Pattern XML =
      Pattern.compile("\uFEFF?\\s*<([?!]|(\\w+:)?VOTABLE)", Pattern.CASE_INSENSITIVE);
  private static final Pattern HTML = Pattern.compile("(?i)\uFEFF?\\s*<(!doctype )?html");
  private static final Pattern JSON = Pattern.compile("\uFEFF?\\s*(\\[\\s*)?\\{\\s*\"");

  private static final Pattern XML_ENCODING = Pattern.compile("<\\?xml[^>]*encoding=.(\\w[\\w-]*)");

  private final String name;
  private final String entry;
  private final Path path;
  private @Nullable String head;
  private boolean gzipped;
  private @Nullable Scratch unpacked;

  private InputFile(String name, String entry, Path path) {
    this.name = name;
    this.entry = entry;
    this.path = path;
  }

  /**
   * Gives {@code reader} a file, or each file in a folder or a zip. It may find no table in some of
   * those.
   */
  public static void forEach(Path file, Findings findings, Consumer<InputFile> reader) {
    for (Path each : TableFiles.of(file)) {
      forEach(each, each.equals(file) ? "" : file.relativize(each).toString(), findings, reader);
    }
  }

  private static void forEach(
      Path file, String entry, Findings findings, Consumer<InputFile> reader) {
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(
          file
              + (Files.exists(file)
                  ? " is not a regular file. Save the table in one."
                  : " does not exist."));
    } else if (!entry.isEmpty() && TableFiles.size(file) == 0) {
      findings.emptyFile(entry);
      return;
    }
    try (InputFile input = new InputFile(file.toString(), entry, file)) {
      try {
        if (input.head().matches("(?s)PK(\3\4|\5\6).*")) {
          input.forEachEntry(findings, reader);
        } else {
          reader.accept(input);
        }
      } catch (IOException e) {
        throw input.unreadable(e);
      } catch (NoTableException e) {
        throw new BadInputException(String.valueOf(e.getMessage()), e);
      }
    }
  }

  /** The file as messages name it. */
  public String name() {
    return name;
  }

  /** The name within a folder or a zip; empty for a file of its own. */
  public String entry() {
    return Words.shown(entry);
  }

  /** The file's name, or the entry's, without its extension. */
  public String stem() {
    String whole = entry.isEmpty() ? String.valueOf(path.getFileName()) : entry;
    return whole.replaceFirst("(?i)(?<=.)\\.[^./]*(\\.gz)?$", "");
  }

  /** Whether the bytes of the open table are those of the file, so that a reader may seek. */
  public boolean isPlain() {
    return !gzipped && unpacked == null && entry.isEmpty();
  }

  /** The first table that is wanted. */
  public Rows open(Wanted wanted, @Nullable Charset encoding) {
    try {
      String head = head();
      if (head.startsWith("SIMPLE  =")) {
        return FitsRows.open(seekable(), wanted, VoTableRows::open);
      } else if (head.startsWith("Obj\u0001")) {
        return AvroRows.open(gzipped ? seekable() : path, wanted);
      } else if (head.startsWith(ParquetRows.MAGIC)) {
        return ParquetRows.open(gzipped ? seekable() : path, wanted);
      } else if (head.startsWith("PK\3\4")) {
        throw noTable("is a zip within a zip. Unpack the outer one.");
      } else if (head.startsWith("\u00d0\u00cf\u0011\u00e0")) {
        throw noTable("is a spreadsheet (xls). Save it as CSV.");
      }
      return openText(head, charset(head, encoding), wanted);
    } catch (IOException | RuntimeException e) {
      throw unreadable(e);
    }
  }

  /** The complaint for a failure in reading. The format libraries fail unchecked too. */
  public RuntimeException unreadable(Exception cause) {
    if (cause instanceof BadInputException
        || cause instanceof RunFailedException
        || cause instanceof NoTableException) {
      return (RuntimeException) cause;
    }
    if (cause instanceof AccessDeniedException) {
      return new BadInputException(name + " cannot be read: permission denied.", cause);
    }
    String detail = cause.getMessage() == null ? "" : " (" + cause.getMessage() + ")";
    return new BadInputException(
        name + " is damaged or truncated" + detail + ". Fetch or export it again.", cause);
  }

  @Override
  public void close() {
    if (unpacked != null) {
      unpacked.close();
    }
  }

  private void forEachEntry(Findings findings, Consumer<InputFile> reader) throws IOException {
    String firstRefusal = "";
    boolean found = false;
    try (ZipArchive zip = openZip()) {
      for (ZipEntry next = zip.next(); next != null; next = zip.next()) {
        String title = name + " (" + Words.shown(next.getName()) + ")";
        try (Scratch bytes = zip.unpack(next);
            InputFile input = new InputFile(title, next.getName(), bytes.path())) {
          reader.accept(input);
          found = true;
        } catch (NoTableException e) {
          firstRefusal = firstRefusal.isEmpty() ? " " + e.getMessage() : firstRefusal;
          findings
              .tally("file", "in the zip held no table with the needed columns")
              .add(next.getName());
        }
      }
    }
    if (!found) {
      throw noTable("is a zip without a table that can be used." + firstRefusal);
    }
  }

  private ZipArchive openZip() {
    try {
      return new ZipArchive(name, seekable());
    } catch (IOException | RuntimeException e) {
      throw unreadable(e);
    }
  }

  private Rows openText(String head, Charset charset, Wanted wanted) throws IOException {
    String text = new String(head.getBytes(ISO_8859_1), charset);
    if (head.length() < SNIFFED_BYTES && text.replace('\uFEFF', ' ').isBlank()) {
      throw noTable("is empty.");
    }
    // Random bytes are one tenth control codes; text may have a stray one.
    if (CONTROL.matcher(text).results().count() * 25 > text.length()) {
      throw noTable(
          "is not a table in a known format, or needs --encoding, as UTF-16 without a byte-order mark does. The formats are delimited text, ECSV, IPAC, CDS, FITS, VOTable, Parquet or Avro, plain, gzipped or in a zip.");
    }
    if (JSON.matcher(text).lookingAt()) {
      throw noTable(
          "is JSON, which is not read. Ask the archive for VOTable, FITS, ECSV, CSV or Parquet instead.");
    } else if (HTML.matcher(text).lookingAt()) {
      TextTables.refuseHipparcos(name, text.lines().toList());
      throw noTable(
          "is a web page, and no table; a download may have failed. Fetch it again, as VOTable, FITS or CSV.");
    }
    Reader reader = new InputStreamReader(stream(), charset);
    try {
      return XML.matcher(text).lookingAt()
          ? VoTableRows.open(reader, wanted)
          : TextTables.open(path, charset, reader, wanted);
    } catch (IOException | RuntimeException e) {
      reader.close();
      throw e;
    }
  }

  private NoTableException noTable(String problem) {
    return new NoTableException(name + " " + problem);
  }

  /** The first bytes of the content, one to a character. */
  private String head() throws IOException {
    if (head == null) {
      try (InputStream in = stream()) {
        head = new String(in.readNBytes(SNIFFED_BYTES), ISO_8859_1);
      }
      if (!gzipped && head.startsWith(GZIP_MAGIC)) {
        gzipped = true;
        head = null;
        return head();
      }
    }
    return head;
  }

  private InputStream stream() throws IOException {
    InputStream in = Files.newInputStream(path);
    try {
      return gzipped ? new GZIPInputStream(in, BUFFER_BYTES) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** The content as a plain file, in which a library can seek and notice a missing end. */
  private Path seekable() throws IOException {
    if (!gzipped && path.getFileSystem().equals(FileSystems.getDefault())) {
      return path;
    } else if (unpacked != null) {
      return unpacked.path();
    }
    try (InputStream in = stream()) {
      unpacked = Scratch.copyOf(in);
      return unpacked.path();
    }
  }

  /** By the byte-order mark; else as the user or an XML declaration says; else UTF-8. */
  private static Charset charset(String head, @Nullable Charset given) {
    Matcher declared = XML_ENCODING.matcher(head);
    Charset stated =
        given != null
            ? given
            : declared.lookingAt() && Charset.isSupported(declared.group(1))
                ? Charset.forName(declared.group(1))
                : UTF_8;
    return SmallText.marked(head.getBytes(ISO_8859_1)).orElse(stated);
  }
}
