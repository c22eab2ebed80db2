package org.sphaera.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.table.text.HeaderSearch;
import org.sphaera.table.text.TextLines;
import org.sphaera.table.text.TextRows;
import org.sphaera.table.votable.VoTableRows;

/** A file to be read. It is recognised by its first bytes, whatever its name. */
final class InputFile implements AutoCloseable {
  private static final int SNIFFED_BYTES = 4096;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final String GZIP_MAGIC = "\u001f\u008b";
  private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x08\\x0e-\\x19\\x1b-\\x1f]");
  private static final Pattern XML =
      Pattern.compile("\uFEFF?\\s*<([?!]|(\\w+:)?VOTABLE|html)", Pattern.CASE_INSENSITIVE);

  private static final Pattern XML_ENCODING = Pattern.compile("<\\?xml[^>]*encoding=.(\\w[\\w-]*)");

  private final Path path;
  private boolean gzipped;
  private @Nullable Path unpacked;

  InputFile(Path path) {
    this.path = path;
  }

  Path path() {
    return path;
  }

  /** Whether the bytes of the open table are those of the file, so that a reader may seek. */
  boolean isPlain() {
    return !gzipped && unpacked == null;
  }

  /** The first table that has the layout's columns. */
  Rows open(Layout layout, ReadOptions options) throws IOException {
    if (!Files.isRegularFile(path)) {
      throw refusal(
          !Files.exists(path)
              ? "does not exist."
              : Files.isDirectory(path)
                  ? "is a folder. Name a table in it."
                  : "is not a regular file. Save the table in one.");
    }
    gzipped = head().startsWith(GZIP_MAGIC);
    String head = head();
    if (head.startsWith("SIMPLE  =")) {
      return FitsRows.open(path, seekable(), layout, options);
    }
    if (head.startsWith("Obj\u0001")) {
      return AvroRows.open(path, seekable(), layout, options);
    }
    if (head.startsWith("PK\u0003\u0004") || head.startsWith("\u00d0\u00cf\u0011\u00e0")) {
      throw refusal(
          "is a spreadsheet (xlsx, xls, ods) or a zip archive. Save it as CSV, or unpack it.");
    }
    Charset charset = charset(head, options.encoding());
    String text = new String(head.getBytes(ISO_8859_1), charset);
    if (head.length() < SNIFFED_BYTES && text.replace('\uFEFF', ' ').isBlank()) {
      throw refusal("is empty.");
    }
    // Random bytes are one tenth control codes; text may have a stray one.
    if (CONTROL.matcher(text).results().count() * 25 > text.length()) {
      throw refusal(
          "is not a table in a known format: delimited text, ECSV, FITS, VOTable or Avro, plain or gzipped.");
    }
    Reader reader = new InputStreamReader(stream(), charset);
    try {
      if (XML.matcher(text).lookingAt()) {
        return VoTableRows.open(path, reader, layout, options);
      }
      TextLines lines = new TextLines(path, reader);
      return new TextRows(
          path, charset, lines, new HeaderSearch(path, lines, layout, options).find());
    } catch (IOException | RuntimeException e) {
      reader.close();
      throw e;
    }
  }

  /** The complaint for a failure in reading. The format libraries fail unchecked too. */
  BadInputException unreadable(Exception cause) {
    if (cause instanceof BadInputException known) {
      return known;
    }
    if (cause instanceof AccessDeniedException) {
      return new BadInputException(path + " cannot be read: permission denied.", cause);
    }
    String detail = cause.getMessage() == null ? "" : " (" + cause.getMessage() + ")";
    return new BadInputException(
        path + " is damaged or truncated" + detail + ". Fetch or export it again.", cause);
  }

  @Override
  public void close() {
    if (unpacked != null) {
      Scratch.delete(unpacked);
    }
  }

  private BadInputException refusal(String problem) {
    return new BadInputException(path + " " + problem);
  }

  /** The first bytes of the content, one to a character. */
  private String head() throws IOException {
    try (InputStream in = stream()) {
      return new String(in.readNBytes(SNIFFED_BYTES), ISO_8859_1);
    }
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
    }
    Path copy = Files.createTempFile("sphaera-", ".table");
    unpacked = copy;
    try (InputStream in = stream();
        OutputStream out = Files.newOutputStream(copy)) {
      in.transferTo(out);
    }
    return copy;
  }

  static Charset charset(String head, @Nullable Charset given) {
    if (head.startsWith("\u00ff\u00fe\0\0") || head.startsWith("\0\0\u00fe\u00ff")) {
      return Charset.forName("UTF-32");
    }
    if (head.startsWith("\u00ff\u00fe") || head.startsWith("\u00fe\u00ff")) {
      return StandardCharsets.UTF_16;
    }
    if (head.startsWith("\u00ef\u00bb\u00bf")) {
      return UTF_8;
    }
    if (given != null) {
      return given;
    }
    Matcher declared = XML_ENCODING.matcher(head);
    if (declared.lookingAt() && Charset.isSupported(declared.group(1))) {
      return Charset.forName(declared.group(1));
    }
    // Without a mark, UTF-16 shows in the zero half of each ASCII character.
    if (head.matches("(?s)([^\0]\0){2}.*")) {
      return UTF_16LE;
    }
    return head.matches("(?s)(\0[^\0]){2}.*") ? UTF_16BE : UTF_8;
  }
}
