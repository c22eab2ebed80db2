package org.sphaera.table;

import java.io.Serial;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sphaera.api.Api;
import org.sphaera.error.BadInputException;
import org.sphaera.input.column.Field;

/**
 * What the user says about a table that the table does not say itself.
 *
 * @param columns from our name of a column to the file's, which a colon and a unit may follow:
 *     {@code ra} to {@code MyRA:rad}. The name {@code none} has a column ignored. A reader passes
 *     over the names of other kinds of table.
 * @param encoding of a text file without a byte-order mark; null for UTF-8
 * @param epoch the Julian year at which a catalogue's positions hold, whatever the file says; NaN
 *     to leave that to the file
 * @param frame of a catalogue's coordinates, whatever the file says: icrs, galactic, fk5 or fk4,
 *     which an equinox may follow, as in {@code fk5:J1975}; empty to leave that to the file
 */
@Api
public record ReadOptions(
    Map<String, String> columns, @Nullable Charset encoding, double epoch, String frame)
    implements Serializable {
  public static final ReadOptions DEFAULT = new ReadOptions(Map.of(), null);

  public ReadOptions {
    Map<String, String> known = new HashMap<>();
    columns.forEach((ours, theirs) -> known.put(Field.named(ours).label(), theirs));
    columns = Map.copyOf(known);
    if (epoch < 1700 || epoch > 2200) {
      throw new BadInputException(
          "--epoch cannot be " + epoch + "; give a Julian year from 1700 to 2200");
    }
    if (!frame.matches("(?i)|icrs|galactic|fk[45]([: ]?[JB]?(1[89]|2[01])\\d\\d(\\.\\d*)?)?")) {
      throw new BadInputException(
          "--frame cannot be '%s'; give icrs, galactic, fk5 or fk4, the last two perhaps with an equinox, as in fk5:J1975"
              .formatted(frame));
    }
  }

  /** Options that leave a catalogue's epoch and frame to the file. */
  public ReadOptions(Map<String, String> columns, @Nullable Charset encoding) {
    this(columns, encoding, Double.NaN, "");
  }

  /** Text that differs between any options that read differently. It is stored, so it must stay. */
  public String fingerprint() {
    return new TreeMap<>(columns)
        + String.valueOf(encoding)
        + (Double.isNaN(epoch) ? "" : " epoch " + epoch)
        + (frame.isEmpty() ? "" : " frame " + frame);
  }

  @Serial
  private Object writeReplace() {
    return new Serialized(columns, encoding == null ? null : encoding.name(), epoch, frame);
  }

  /** A charset is not serializable, so it travels by name. */
  private record Serialized(
      Map<String, String> columns, @Nullable String encoding, double epoch, String frame)
      implements Serializable {
    @Serial
    private Object readResolve() {
      return new ReadOptions(
          columns, encoding == null ? null : Charset.forName(encoding), epoch, frame);
    }
  }
}
