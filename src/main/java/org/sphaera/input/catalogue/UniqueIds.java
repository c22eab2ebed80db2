package org.sphaera.input.catalogue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Piles;
import org.sphaera.file.Words;
import org.sphaera.input.column.Table;

/**
 * Refuses an id that a table gives twice. The first ids are checked in memory as they come. Beyond
 * that, all are dealt by hash into piles, which are checked one by one at the end.
 */
final class UniqueIds implements AutoCloseable {
  static final int IN_MEMORY = 500_000;

  private static final int POSITION_BITS = 44;

  private final Path file;
  private final int capacity;
  private final Map<String, Long> positions = new HashMap<>();
  private final Piles<Map.Entry<String, Double>> dealt = new Piles<>(Piles.NUMBERED);

  /** How messages name the rows of each table. An entry of {@link #positions} has its index. */
  private final List<String> prefixes = new ArrayList<>();

  private @Nullable Table last;

  UniqueIds(Path file, int capacity) {
    this.file = file;
    this.capacity = capacity;
  }

  /** Whether an id is among those that are still checked in memory. */
  boolean contains(String id) {
    return positions.containsKey(id);
  }

  /** Adds the id of the table's current row. */
  void add(String id, Table table) {
    if (!table.equals(last)) {
      last = table;
      prefixes.add(table.placePrefix());
    }
    long position = (long) (prefixes.size() - 1) << POSITION_BITS | table.position();
    if (dealt.size() > 0) {
      deal(id, position);
      return;
    }
    remember(id, position);
    if (positions.size() > capacity) {
      positions.forEach(this::deal);
      positions.clear();
    }
  }

  /** Completes the check, after the last row. */
  void finish() {
    for (int pile = 0; pile < dealt.piles(); pile++) {
      positions.clear();
      dealt
          .get(pile)
          .forEach(entry -> remember(entry.getKey(), Double.doubleToLongBits(entry.getValue())));
    }
  }

  @Override
  public void close() {
    dealt.close();
  }

  private void remember(String id, long position) {
    Long earlier = positions.putIfAbsent(id, position);
    if (earlier != null) {
      throw new BadInputException(
          "%s: duplicate id \"%s\" in %s and %s. Remove one of the rows, or choose a column of unique ids with --column source_id=NAME, or number the rows with --column source_id=none."
              .formatted(file, Words.shown(id), place(earlier), place(position)));
    }
  }

  private void deal(String id, long position) {
    dealt.add(id, Map.entry(id, Double.longBitsToDouble(position)));
  }

  private String place(long position) {
    return prefixes.get((int) (position >>> POSITION_BITS))
        + (position & (1L << POSITION_BITS) - 1);
  }
}
