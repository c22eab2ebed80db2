package org.sphaera.error;

import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Sentences whose words agree with a count. */
public final class Plural {
  private static final Pattern CHOICE = Pattern.compile("\\{(?:([^{}|]*)\\|)?([^{}|]*)}");

  private Plural() {}

  /**
   * Formats a pattern such as <code>"%,d star{s} {has|have} no colour"</code>. The count is its
   * first argument.
   */
  public static String format(String pattern, long count, Object... more) {
    return String.format(
        Locale.ROOT,
        CHOICE.matcher(pattern).replaceAll(count == 1 ? "$1" : "$2"),
        Stream.concat(Stream.of(count), Stream.of(more)).toArray());
  }
}
