package org.sphaera.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.sphaera.error.BadInputException;

/** Settings files, with whatever line ends an editor saved them. */
public final class SmallText {
  private static final int LARGEST = 1 << 20;

  private static final Pattern UNDECODED = Pattern.compile("[\\x00\uFFFD]");

  private SmallText() {}

  /** The encoding that a text's byte-order mark names, if it has one. */
  public static Optional<Charset> marked(byte[] start) {
    try (BOMInputStream in =
        BOMInputStream.builder()
            .setByteArray(start)
            .setByteOrderMarks(
                ByteOrderMark.UTF_8,
                ByteOrderMark.UTF_16LE,
                ByteOrderMark.UTF_16BE,
                ByteOrderMark.UTF_32LE,
                ByteOrderMark.UTF_32BE)
            .get()) {
      return Optional.ofNullable(in.getBOMCharsetName()).map(Charset::forName);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String read(Path file) {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(LARGEST + 1);
    } catch (IOException e) {
      throw FileFailures.cannotRead(file, e);
    }
    if (bytes.length > LARGEST) {
      throw new BadInputException(
          file + " is larger than 1 MB, so it is no settings file; check its name");
    }
    String text = new String(bytes, marked(bytes).orElse(UTF_8));
    Matcher undecoded = UNDECODED.matcher(text);
    if (undecoded.find()) {
      throw new BadInputException(
          "%s, line %d: not UTF-8; save the file in that encoding"
              .formatted(file, text.substring(0, undecoded.end()).lines().count()));
    }
    return text.replace("\uFEFF", "").replace('\u00a0', ' ').replaceAll("\r+\n?", "\n");
  }

  /** A text that ships inside the jar. */
  public static String resource(String name) {
    try (InputStream in = SmallText.class.getResourceAsStream("/org/sphaera/" + name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
