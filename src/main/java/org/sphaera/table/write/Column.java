package org.sphaera.table.write;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A column to be written.
 *
 * @param unit in VOUnit spelling, such as mas/yr; empty for none
 * @param ucd the IVOA's content descriptor; empty for none
 */
public record Column(String name, Column.Type type, String unit, String ucd, String description) {

  /** Every written position and time is in this frame and on this scale. */
  static final String FRAME = "ICRS";

  static final String TIME_SCALE = "TCB";

  public static final Column TIME =
      new Column(
          "obs_time_tcb", Type.LONG, "ns", "time.epoch", "TCB at the satellite, from J2010.0");

  /**
   * What the cells hold. Those of ID and STRING are strings, those of the array types are {@code
   * long[]}, {@code double[]} and {@code boolean[]}, and any cell may be null.
   */
  public enum Type {
    ID(String.class),
    STRING(String.class),
    LONG(Long.class),
    INT(Integer.class),
    DOUBLE(Double.class),
    BOOLEAN(Boolean.class),
    LONG_ARRAY(long[].class),
    DOUBLE_ARRAY(double[].class),
    BOOLEAN_ARRAY(boolean[].class);

    private final Class<?> cellClass;

    Type(Class<?> cellClass) {
      this.cellClass = cellClass;
    }

    Class<?> cellClass() {
      return cellClass;
    }

    public boolean isArray() {
      return cellClass.isArray();
    }

    /** The type of an array's elements; any other type itself. */
    public Type element() {
      return switch (this) {
        case LONG_ARRAY -> LONG;
        case DOUBLE_ARRAY -> DOUBLE;
        case BOOLEAN_ARRAY -> BOOLEAN;
        default -> this;
      };
    }
  }

  /** A column for a format that keeps no units or descriptions. */
  public Column(String name, Type type) {
    this(name, type, "", "", "");
  }

  public static Column number(String name, String unit, String ucd, String description) {
    return new Column(name, Type.DOUBLE, unit, ucd, description);
  }

  /** Some columns, and then numbers under the user's names. */
  public static List<Column> withNumbers(List<Column> columns, Collection<String> names) {
    return Stream.concat(
            columns.stream(),
            names.stream().map(name -> new Column(freeName(name, columns), Type.DOUBLE)))
        .toList();
  }

  /** A user's name for a column. One that is taken gets "_given" added. */
  public static String freeName(String name, List<Column> taken) {
    return taken.stream().anyMatch(column -> column.name.equals(name)) ? name + "_given" : name;
  }

  /** Whether the cells are instants at the satellite, in nanoseconds from J2010.0. */
  boolean isInstant() {
    return ucd.equals(TIME.ucd) && unit.equals(TIME.unit);
  }

  /** This column as it is stored: an id becomes a long or a string. */
  Column stored(boolean integerIds) {
    return type == Type.ID
        ? new Column(name, integerIds ? Type.LONG : Type.STRING, unit, ucd, description)
        : this;
  }

  /** A cell as the class of this column's type; null if it is null or NaN. */
  @Nullable Object typed(@Nullable Object cell) {
    if (cell == null || (cell instanceof Number number && Double.isNaN(number.doubleValue()))) {
      return null;
    }
    return switch (type) {
      case ID, STRING -> cell.toString();
      case LONG -> cell instanceof String id ? integerId(id) : ((Number) cell).longValue();
      case INT -> Math.toIntExact(((Number) cell).longValue());
      case DOUBLE -> ((Number) cell).doubleValue();
      case BOOLEAN, LONG_ARRAY, DOUBLE_ARRAY, BOOLEAN_ARRAY -> type.cellClass.cast(cell);
    };
  }

  private static long integerId(String id) {
    long number = Long.parseLong(id);
    if (!Long.toString(number).equals(id)) {
      throw new IllegalArgumentException("The id " + id + " would change if written as an integer");
    }
    return number;
  }
}
