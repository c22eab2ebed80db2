package org.sphaera.table.text;

import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.table.format.Limits;

/** The lines of a text, of bounded length and with any line ends, with a look ahead. */
final class TextLines implements Closeable {
  private final String file;
  private final Reader reader;
  private final char[] buffer = new char[1 << 16];
  private final Deque<String> ahead = new ArrayDeque<>();
  private int start;
  private int end;
  private boolean afterReturn;
  private long number;

  TextLines(String file, Reader reader) {
    this.file = file;
    this.reader = reader;
  }

  /** The next line, or null at the end. */
  @Nullable String next() throws IOException {
    String line = ahead.isEmpty() ? read() : ahead.poll();
    number += line == null ? 0 : 1;
    return line;
  }

  /** The number of the line that {@link #next} gave last, from 1. */
  long number() {
    return number;
  }

  /** The file as messages name it. */
  String file() {
    return file;
  }

  /** A complaint about the line that {@link #next} gave last. */
  BadInputException badLine(String problem) {
    return new BadInputException(file + ", line " + number + ": " + problem);
  }

  /** Takes back the line that {@link #next} gave last. */
  void unread(String line) {
    ahead.push(line);
    number--;
  }

  /** Up to {@code count} coming lines; fewer if they are very long. */
  List<String> peek(int count) throws IOException {
    long size = ahead.stream().mapToLong(String::length).sum();
    while (ahead.size() < count && size < 2L * Limits.CELL) {
      String line = read();
      if (line == null) {
        break;
      }
      ahead.add(line);
      size += line.length();
    }
    return ahead.stream().limit(count).toList();
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  private @Nullable String read() throws IOException {
    String line = "";
    while (start < end || fill()) {
      if (afterReturn && buffer[start] == '\n') {
        start++;
      }
      afterReturn = false;
      int stop = endOfLine();
      line = line.concat(new String(buffer, start, stop - start));
      if (line.length() > Limits.CELL) {
        throw new BadInputException(
            "%s, line %d: longer than the limit of %d characters."
                .formatted(file, number + ahead.size() + 1, Limits.CELL));
      }
      start = Math.min(stop + 1, end);
      if (stop < end) {
        afterReturn = buffer[stop] == '\r';
        return withoutMark(line);
      }
    }
    return line.isEmpty() ? null : withoutMark(line);
  }

  private int endOfLine() {
    for (int i = start; i < end; i++) {
      char c = buffer[i];
      if (c <= '\r' && (c == '\n' || c == '\r')) {
        return i;
      }
    }
    return end;
  }

  private boolean fill() throws IOException {
    start = 0;
    end = Math.max(0, reader.read(buffer));
    return end > 0;
  }

  /** Joined files have a byte-order mark on later lines too. */
  private static String withoutMark(String line) {
    return !line.isEmpty() && line.charAt(0) == '\uFEFF' ? line.substring(1) : line;
  }
}
