package org.sphaera.table.format;

import java.util.List;

/**
 * Wants a file's first table, where one format is embedded in another.
 *
 * @param names that its columns must have; empty for any
 */
public record FirstTable(String file, List<String> names) implements Wanted {
  public FirstTable(String file) {
    this(file, List.of());
  }

  @Override
  public boolean accepts(List<Heading> headings) {
    return names.isEmpty() || headings.stream().map(Heading::name).toList().equals(names);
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
