package org.sphaera.error;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Something that the user should know of an input: a plain sentence, or a count of cases. Notes of
 * one kind add up, so that thousands of files are not reported one by one.
 *
 * @param noun what is counted; empty for a plain sentence
 * @param text the sentence, or what happened to the things counted
 * @param examples the first few of them, if they are worth naming
 */
public record Note(String noun, String text, long count, List<String> examples) {
  public static Note plain(String sentence) {
    return new Note("", sentence, 0, List.of());
  }

  /** "3 rows were skipped (a, b, c)." */
  public String sentence() {
    return noun.isEmpty()
        ? text
        : "%d %s%s %s%s."
            .formatted(
                count,
                noun,
                count == 1 ? "" : "s",
                text,
                examples.isEmpty() ? "" : " (" + Examples.of(count, examples) + ")");
  }

  /**
   * Each kind of note once, after the name of the first file that has it. A file may come in parts.
   */
  public static List<String> merged(List<Map.Entry<String, List<Note>>> byFile) {
    Map<List<String>, Note> totals = new LinkedHashMap<>();
    Map<List<String>, Set<String>> files = new HashMap<>();
    for (Map.Entry<String, List<Note>> file : byFile) {
      for (Note note : file.getValue()) {
        List<String> kind = List.of(note.noun, note.text);
        totals.merge(
            kind,
            note,
            (first, more) ->
                new Note(first.noun, first.text, first.count + more.count, first.examples));
        files.computeIfAbsent(kind, unused -> new LinkedHashSet<>()).add(file.getKey());
      }
    }
    return totals.entrySet().stream()
        .map(
            total ->
                named(Objects.requireNonNull(files.get(total.getKey())))
                    + ": "
                    + total.getValue().sentence())
        .toList();
  }

  private static String named(Set<String> files) {
    String first = files.iterator().next();
    return files.size() == 1 ? first : "%s and %,d more files".formatted(first, files.size() - 1);
  }
}
