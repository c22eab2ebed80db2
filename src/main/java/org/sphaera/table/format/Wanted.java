package org.sphaera.table.format;

import java.util.List;

/** The table that a reader looks for in a file, which may hold others. */
public interface Wanted {
  /** The file as messages name it. */
  String file();

  /** Whether these are the headings of such a table. */
  boolean accepts(List<Heading> headings);

  /** Whether they would be accepted only for a column that holds two numbers in each cell. */
  boolean needsPairs(List<Heading> headings);

  /** How many of the headings mean something to the reader. */
  int recognised(List<Heading> headings);

  /** The complaint about a file whose likeliest headings, or none, are not accepted. */
  NoTableException refusal(List<Heading> headings);
}
