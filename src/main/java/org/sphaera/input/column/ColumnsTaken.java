package org.sphaera.input.column;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.sphaera.file.Words;
import org.sphaera.table.format.Heading;

/** The line that says which column was taken for what, and which were passed over. */
final class ColumnsTaken {
  private static final int MOST_PASSED_OVER = 8;

  private ColumnsTaken() {}

  /**
   * Empty if all that a reader has asked for stood under its plain name, or was plainly not there.
   */
  static Optional<String> line(
      List<Heading> headings, Map<Field, ColumnSearch.Match> matches, Set<Field> asked) {
    Set<Integer> found =
        matches.values().stream().map(ColumnSearch.Match::index).collect(Collectors.toSet());
    Set<Integer> told = new HashSet<>();
    List<String> taken = new ArrayList<>();
    Set<String> passedOver = new LinkedHashSet<>();
    for (Field field : asked) {
      ColumnSearch.Match match = matches.get(field);
      String plain = Words.key(field.label());
      if (match != null
          && (!told.add(match.index())
              || match.heading().key().matches(plain + "(usedinastrometry)?"))) {
        continue;
      } else if (match != null) {
        taken.add(field.label() + " from " + Words.shown(match.heading().name()));
      }
      for (int i = 0; i < headings.size() && passedOver.size() < MOST_PASSED_OVER; i++) {
        Heading heading = headings.get(i);
        boolean alike =
            ColumnSearch.isNamedLike(field, heading)
                || (match == null
                    && plain.length() > 3
                    && (heading.key().startsWith(plain) || heading.key().endsWith(plain)));
        if (alike && !found.contains(i)) {
          String unit =
              field.quantity().excludes(heading.unit()) ? " in " + Words.shown(heading.unit()) : "";
          passedOver.add(Words.shown(heading.name()) + unit + " for " + field.label());
        }
      }
    }
    String line =
        (taken.isEmpty() ? "" : "Took " + String.join(", ", taken) + ". ")
            + (passedOver.isEmpty() ? "" : "Passed over " + String.join(", ", passedOver) + ". ");
    return line.isEmpty()
        ? Optional.empty()
        : Optional.of(line + "--column NAME=COLUMN chooses otherwise.");
  }
}
