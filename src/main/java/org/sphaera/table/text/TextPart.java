package org.sphaera.table.text;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;

/** A range of whole lines in a file whose line ends are single bytes, found by seeking. */
final class TextPart {
  private final Path file;
  private final long start;
  private final long end;
  private long linesBefore = -1;

  private TextPart(Path file, long start, long end) {
    this.file = file;
    this.start = start;
    this.end = end;
  }

  /** One of {@code parts} nearly equal shares of all that follows the first {@code headLines}. */
  static TextPart of(Path file, long headLines, int part, int parts) throws IOException {
    long first = afterLines(file, 0, headLines);
    long share = (Files.size(file) - first) / parts + 1;
    return new TextPart(
        file,
        part == 0 ? first : afterLines(file, first + share * part, 1),
        afterLines(file, first + share * (part + 1), 1));
  }

  Reader open(Charset charset) throws IOException {
    return new InputStreamReader(range(file, start, end), charset);
  }

  /** The lines above this part. Counting them is slow, so it waits until a message needs it. */
  long linesBefore() {
    if (linesBefore < 0) {
      try (InputStream in = new BufferedInputStream(range(file, 0, start))) {
        linesBefore = 0;
        while (skipLine(in) > 0) {
          linesBefore++;
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return linesBefore;
  }

  private static long afterLines(Path file, long offset, long lines) throws IOException {
    long at = Math.min(offset, Files.size(file));
    try (InputStream in = new BufferedInputStream(range(file, at, Long.MAX_VALUE))) {
      for (long i = 0; i < lines; i++) {
        at += skipLine(in);
      }
    }
    return at;
  }

  /** Passes over a line and its end, and returns the number of bytes. */
  private static long skipLine(InputStream in) throws IOException {
    long count = 0;
    int last = 0;
    while (last != '\n' && last != '\r' && (last = in.read()) >= 0) {
      count++;
    }
    if (last == '\r') {
      in.mark(1);
      if (in.read() == '\n') {
        return count + 1;
      }
      in.reset();
    }
    return count;
  }

  private static InputStream range(Path file, long from, long to) throws IOException {
    SeekableByteChannel channel = Files.newByteChannel(file);
    InputStream in = Channels.newInputStream(channel.position(from));
    return new InputStream() {
      private long left = to - from;

      @Override
      public int read() throws IOException {
        return left-- > 0 ? in.read() : -1;
      }

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = left > 0 ? in.read(bytes, offset, (int) Math.min(length, left)) : -1;
        left -= Math.max(0, count);
        return count;
      }

      @Override
      public void close() throws IOException {
        channel.close();
      }
    };
  }
}
