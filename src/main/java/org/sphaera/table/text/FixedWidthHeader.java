package org.sphaera.table.text;

import java.util.List;
import java.util.Map;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Rows;
import org.sphaera.table.format.Wanted;

/** The description of a table whose cells lie at fixed places in their lines. */
record FixedWidthHeader(List<Span> spans, Map<String, String> parameters, List<String> notes) {

  /**
   * A column.
   *
   * @param start the place of its first character, from 0
   * @param end the place after its last
   * @param missing the text that stands for no value; may be empty
   * @param fenced whether a blank must part its values from whatever stands beside them
   */
  record Span(Heading heading, int start, int end, String missing, boolean fenced) {}

  List<Heading> headings() {
    return spans.stream().map(Span::heading).toList();
  }

  /** The rows in the coming lines, if they are wanted. */
  Rows rows(TextLines lines, Wanted wanted) {
    if (!wanted.accepts(headings())) {
      throw wanted.refusal(headings());
    }
    return new FixedWidthRows(this, lines);
  }
}
