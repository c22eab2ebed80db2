package org.sphaera.table.format;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sphaera.file.Words;

/** One table in one format, as a cursor over raw values. */
public interface Rows extends Closeable {
  /** The parameter that holds an old frame which prose above the table mentions. */
  String MENTIONED_FRAME = "mentioned frame";

  /** The note, if any is due, that table {@code number} of {@code count} was read. */
  static List<String> choiceNote(int number, int count) {
    return count == 1
        ? List.of()
        : List.of(
            "The file has %d tables; number %d, the first with the needed columns, was read."
                .formatted(count, number));
  }

  List<Heading> headings();

  /**
   * What the file states for the table as a whole, by the {@link Words#key} of its name: a
   * VOTable's PARAMs, the keywords of FITS and IPAC, or astropy's meta.
   */
  default Map<String, String> parameters() {
    return Map.of();
  }

  /** Moves to the next row; false at the end. */
  boolean next() throws IOException;

  /** A string, number, boolean, array or collection from the current row; null if it is empty. */
  @Nullable Object value(int column) throws IOException;

  /** The number of the current line or row, from 1. */
  long position();

  /**
   * Limits the rows, before any is read, to one of {@code parts} consecutive shares. False, and no
   * change, if this table cannot be entered in the middle.
   */
  default boolean limitTo(int part, int parts) throws IOException {
    return false;
  }

  /** What {@link #position} counts. */
  default String positionName() {
    return "row";
  }

  default DecimalMark decimalMark() {
    return DecimalMark.POINT;
  }

  /** Sentences on what was passed over; complete once the last row has been read. */
  default List<String> notes() {
    return List.of();
  }
}
