package org.sphaera.input.column;

import java.util.List;
import java.util.stream.Stream;

/**
 * The columns that one kind of table needs and may have.
 *
 * @param kind for messages, such as "a catalogue"
 * @param substitutes sets of optional fields, each of which may stand in for ra and dec, or for the
 *     scan angle
 */
public record Layout(
    String kind, List<Field> required, List<Field> optional, List<List<Field>> substitutes) {

  public Layout(String kind, List<Field> required, List<Field> optional) {
    this(kind, required, optional, List.of());
  }

  public List<Field> fields() {
    return Stream.concat(required.stream(), optional.stream()).toList();
  }

  /** A kind of table that needs more, and may have more, than this one. */
  public Layout extended(String otherKind, List<Field> needed, List<Field> allowed) {
    return new Layout(
        otherKind,
        Stream.concat(required.stream(), needed.stream()).toList(),
        Stream.concat(optional.stream(), allowed.stream())
            .filter(field -> !needed.contains(field))
            .toList(),
        substitutes);
  }
}
