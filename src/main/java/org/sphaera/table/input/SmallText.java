package org.sphaera.table.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.sphaera.error.BadInputException;
import org.sphaera.file.FileFailures;

/** Settings files, in whatever encoding and with whatever line ends an editor saved them. */
public final class SmallText {
  private static final int LARGEST = 1 << 20;

  private SmallText() {}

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
    String text = new String(bytes, InputFile.charset(new String(bytes, ISO_8859_1), null));
    // Letters beyond ASCII matter in names and paths only, so a Western code page is a safe guess.
    if (text.contains("\uFFFD")) {
      text = new String(bytes, Charset.forName("windows-1252"));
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
