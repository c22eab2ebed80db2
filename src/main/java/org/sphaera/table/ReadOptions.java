package org.sphaera.table;

import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a table that the table does not say itself.
 *
 * @param columns from our name of a column to the file's, which a colon and a unit may follow:
 *     {@code ra} to {@code MyRA:rad}. A reader ignores the names of other kinds of table.
 * @param encoding of a text file without a byte-order mark; null for UTF-8
 */
public record ReadOptions(Map<String, String> columns, @Nullable Charset encoding) {
  public static final ReadOptions DEFAULT = new ReadOptions(Map.of(), null);

  public ReadOptions {
    Map<String, String> known = new HashMap<>();
    columns.forEach((ours, theirs) -> known.put(Field.named(ours).label(), theirs));
    columns = Map.copyOf(known);
  }
}
