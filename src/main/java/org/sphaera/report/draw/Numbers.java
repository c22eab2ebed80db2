package org.sphaera.report.draw;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as the page shows them, whatever the locale. */
public final class Numbers {
  private static final String UNKNOWN = "–";

  private Numbers() {}

  /** To three significant digits. */
  public static String brief(double value) {
    return digits(value, 3);
  }

  public static String digits(double value, int digits) {
    if (!Double.isFinite(value)) {
      return UNKNOWN;
    }
    double size = Math.abs(value);
    return size == 0 || (size >= 1e-4 && size < 1e7)
        ? new BigDecimal(value, new MathContext(digits)).stripTrailingZeros().toPlainString()
        : String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
  }

  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }
}
