package org.sphaera.table.format;

import java.util.List;

/** Wants a file's first table, whatever its columns: one format may be embedded in another. */
public record FirstTable(String file) implements Wanted {
  @Override
  public boolean accepts(List<Heading> headings) {
    return true;
  }

  @Override
  public boolean needsPairs(List<Heading> headings) {
    return false;
  }

  @Override
  public int recognised(List<Heading> headings) {
    return headings.size();
  }

  @Override
  public NoTableException refusal(List<Heading> headings) {
    return new NoTableException(file + " holds no table.");
  }
}
