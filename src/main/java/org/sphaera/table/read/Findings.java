package org.sphaera.table.read;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Note;
import org.sphaera.table.format.Occurrences;

/** What is to be said about one file, gathered over all its tables. Each thing is said once. */
public final class Findings {
  private final Path file;
  private final Set<String> ofFormat = new LinkedHashSet<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final Map<String, Occurrences> tallies = new LinkedHashMap<>();
  public long rows;
  public long skipped;
  public long completed;

  /** Whether only a share of the rows is read, which may be empty. */
  public boolean partial;

  public Findings(Path file) {
    this.file = file;
  }

  public void note(String sentence) {
    notes.add(sentence);
  }

  /** Notes which table was read and what was passed over, ahead of all else. */
  public void noteFirst(List<String> sentences) {
    ofFormat.addAll(sentences);
  }

  /** The tally whose note reads "3 {@code noun}s {@code fate} (a, b, c)", unless it stays empty. */
  public Occurrences tally(String noun, String fate) {
    return tallies.computeIfAbsent(noun + fate, key -> new Occurrences(noun, fate));
  }

  /** An archive may answer with an empty file for a source that it has nothing of. */
  public void emptyFile(String name) {
    tally("file", "had nothing in it").add(name);
  }

  /** Takes in what was found in a later part, or in another file. */
  public void add(Findings other) {
    ofFormat.addAll(other.ofFormat);
    notes.addAll(other.notes);
    other.tallies.forEach((key, tally) -> tallies.merge(key, tally, Occurrences::plus));
    rows += other.rows;
    skipped += other.skipped;
    completed += other.completed;
  }

  /** A complaint about the file as a whole. */
  public BadInputException refusal(String problem) {
    return new BadInputException(file + ": " + problem);
  }

  /** The report, after the last row. A file without rows is refused. */
  public ReadReport report() {
    if (rows == 0 && !partial) {
      throw refusal("the table has column names but no rows.");
    }
    Stream<Note> plain = Stream.concat(ofFormat.stream(), notes.stream()).map(Note::plain);
    Stream<Note> counted = tallies.values().stream().flatMap(tally -> tally.note().stream());
    return new ReadReport(rows, skipped, completed, Stream.concat(plain, counted).toList());
  }
}
