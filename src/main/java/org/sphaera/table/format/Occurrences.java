package org.sphaera.table.format;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.sphaera.error.Note;
import org.sphaera.file.Words;

/** Counts the things to which something happened, and remembers the first few. */
public final class Occurrences {
  private static final int EXAMPLES = 5;

  private final String noun;
  private final String fate;
  private final List<String> examples = new ArrayList<>();
  private long count;

  /** A tally whose sentence reads "3 {@code noun}s {@code fate} (a, b, c)." */
  public Occurrences(String noun, String fate) {
    this.noun = noun;
    this.fate = fate;
  }

  public void add(String example) {
    count++;
    if (examples.size() < EXAMPLES && !examples.contains(example)) {
      examples.add(Words.shown(example));
    }
  }

  /** Counts a thing that is no fault, and so needs no example. */
  public void add() {
    count++;
  }

  /** Adds later cases of the same kind, and returns this tally. */
  public Occurrences plus(Occurrences later) {
    long total = count + later.count;
    later.examples.forEach(this::add);
    count = total;
    return this;
  }

  public long count() {
    return count;
  }

  public Optional<Note> note() {
    return count == 0 ? Optional.empty() : Optional.of(new Note(noun, fate, count, examples));
  }
}
