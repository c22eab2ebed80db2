package org.sphaera.table.format;

import java.io.IOException;
import org.sphaera.error.BadInputException;

/** The bounds that keep a damaged file from filling the heap, in every format. */
public final class Limits {
  public static final int COLUMNS = 10_000;

  /** The characters of a line or a cell, and the elements of an array cell. */
  public static final int CELL = 1 << 20;

  /** The characters and array elements of a whole row, where cells have no line in common. */
  public static final int ROW = 1 << 22;

  /** The characters that describe a table above its rows. */
  public static final int HEADER = 1 << 23;

  private Limits() {}

  /** Refuses too many columns in what {@code place} names. */
  public static void checkColumns(String place, long count) {
    if (count > COLUMNS) {
      throw new BadInputException(place + ": more than the limit of " + COLUMNS + " columns.");
    }
  }

  public static void checkRow(long size) throws IOException {
    if (size > ROW) {
      throw new IOException("a row is longer than the limit of " + ROW + " values");
    }
  }

  public static void checkHeader(String place, long characters) {
    if (characters > HEADER) {
      throw new BadInputException(
          place + ": the header is longer than the limit of " + HEADER + " characters.");
    }
  }
}
