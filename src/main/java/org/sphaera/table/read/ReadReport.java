package org.sphaera.table.read;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.sphaera.error.Note;

/**
 * What became of a table's rows.
 *
 * @param rows the data rows in the table, skipped ones included
 * @param skipped the rows that could not be used
 * @param completed the rows that were used with a default in place of a missing value
 * @param findings all that was skipped, completed or assumed
 */
public record ReadReport(long rows, long skipped, long completed, List<Note> findings) {
  /** The findings as sentences. */
  public List<String> notes() {
    return findings.stream().map(Note::sentence).toList();
  }

  /** The sentences, each after the name of the file. */
  public List<String> notes(Path file) {
    return Note.merged(List.of(Map.entry(String.valueOf(file.getFileName()), findings)));
  }

  /** With other words in its notes, for an input whose options have other names. */
  public ReadReport reworded(UnaryOperator<String> words) {
    return new ReadReport(
        rows,
        skipped,
        completed,
        findings.stream()
            .map(
                note ->
                    new Note(note.noun(), words.apply(note.text()), note.count(), note.examples()))
            .toList());
  }
}
