package org.sphaera.error;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** Counts the cases that a message is about, and remembers the first few to name in it. */
public final class Examples implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int NAMED = 5;

  private final ArrayList<String> first = new ArrayList<>();
  private long count;

  /** So many cases, of which the first ones have these names. */
  public static Examples of(long count, List<String> names) {
    Examples examples = new Examples();
    names.forEach(examples::add);
    examples.count = count;
    return examples;
  }

  public void add(String name) {
    if (first.size() < NAMED) {
      first.add(name);
    }
    count++;
  }

  /** Adds the cases that came after these. */
  public void addAll(Examples later) {
    long total = count + later.count;
    later.first.forEach(this::add);
    count = total;
  }

  public long count() {
    return count;
  }

  public List<String> names() {
    return List.copyOf(first);
  }

  /** The first names, with an ellipsis if there are more. */
  @Override
  public String toString() {
    return String.join(", ", first) + (count > first.size() ? ", ..." : "");
  }
}
