package org.sphaera.file;

import java.util.Locale;
import java.util.Set;

/** Text from a user's file. */
public final class Words {
  /** What a decoder leaves in place of bytes that are not in its encoding. */
  public static final char UNDECODED = '\uFFFD';

  private static final Set<String> NULL_WORDS =
      Set.of(
          "", "nan", "null", "none", "na", "n/a", "#n/a", "<na>", "-", "--", "---", "\\n", "~",
          "masked");

  private Words() {}

  /** The text, made fit for a message. */
  public static String shown(String text) {
    return shown(text, 60);
  }

  public static String shown(String text, int longest) {
    String cut = text.length() > longest ? text.substring(0, longest) + "..." : text;
    return cut.replaceAll("\\p{Cc}", " ");
  }

  /** Whether a cell's text stands for a missing value. */
  public static boolean isNull(String text) {
    if (text.length() > 6 || (!text.isEmpty() && Character.isDigit(text.charAt(0)))) {
      return false;
    }
    return NULL_WORDS.contains(text.toLowerCase(Locale.ROOT));
  }

  /**
   * A name without case and punctuation, so that source_id, sourceId and "Source ID" agree. Only
   * the CDS's column of signs, DE-, keeps its dash.
   */
  public static String key(String name) {
    StringBuilder key = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      if (Character.isLetterOrDigit(name.charAt(i))) {
        key.append(Character.toLowerCase(name.charAt(i)));
      }
    }
    boolean sign = (name.endsWith("-") || name.endsWith("_")) && name.matches("(?i)dec?.");
    return sign ? key + "-" : key.toString();
  }
}
