package org.sphaera.store.codec;

import java.util.List;
import java.util.Map;
import org.sphaera.error.Note;
import org.sphaera.store.Locations;
import org.sphaera.store.avro.StoredNote;

/** Between notes and their records. */
public final class StoredNotes {
  private StoredNotes() {}

  public static List<StoredNote> of(List<Note> notes) {
    return notes.stream()
        .map(n -> new StoredNote(n.noun(), n.text(), n.count(), n.examples()))
        .toList();
  }

  /** Stored notes with the name of their file, as {@link Note#merged} takes them. */
  public static Map.Entry<String, List<Note>> inFile(String path, List<StoredNote> notes) {
    return Map.entry(
        String.valueOf(Locations.path(path).getFileName()),
        notes.stream()
            .map(n -> new Note(n.getNoun(), n.getText(), n.getCount(), n.getExamples()))
            .toList());
  }
}
