package org.sphaera.table.text;

import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Rows;
import org.sphaera.table.format.Wanted;

/** The ICRF as the IERS publishes it. Its header takes three lines, and its flag may be blank. */
final class IcrfRows implements Rows {
  private static final Pattern ROW =
      Pattern.compile(
          "\\s*(ICRF J\\d{6}\\.\\d[-+]\\d{6})\\s+(\\d{4}[-+]\\d\\d\\w)\\s+([A-Z]?)\\s+(\\d\\d \\d\\d \\d\\d\\.\\d+)\\s+([-+]?\\d\\d \\d\\d \\d\\d\\.\\d+)\\s+(\\S+)\\s+(\\S+)\\s+(\\S+).*");

  /** Its sources are at rest, so their positions have no epoch. */
  private static final List<Heading> HEADINGS =
      Stream.of(
              "icrf_j_name",
              "iers_name",
              "defining",
              "ra",
              "dec",
              "ra_error [s]",
              "dec_error [arcsec]",
              "ra_dec_corr")
          .map(Heading::parse)
          .toList();

  private final TextLines lines;
  private final Matcher row = ROW.matcher("");

  IcrfRows(TextLines lines, Wanted wanted) {
    if (!wanted.accepts(HEADINGS)) {
      throw wanted.refusal(HEADINGS);
    }
    this.lines = lines;
  }

  static boolean isRow(String line) {
    return ROW.matcher(line).matches();
  }

  @Override
  public boolean next() throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (row.reset(line).matches()) {
        return true;
      } else if (line.strip().matches("ICRF J\\d.*")) {
        throw lines.badLine("this is no whole row of the ICRF. Fetch the file again.");
      }
    }
    return false;
  }

  @Override
  public String value(int column) {
    return row.group(column + 1);
  }

  @Override
  public List<Heading> headings() {
    return HEADINGS;
  }

  @Override
  public long position() {
    return lines.number();
  }

  @Override
  public String positionName() {
    return "line";
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
