package org.sphaera.table.text;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Rows;

/** The rows of an IPAC or a CDS table. Cells stay strings until a reader asks for them. */
final class FixedWidthRows implements Rows {
  private final FixedWidthHeader header;
  private final List<Heading> headings;
  private final TextLines lines;
  private String line = "";

  FixedWidthRows(FixedWidthHeader header, TextLines lines) {
    this.header = header;
    this.lines = lines;
    headings = header.headings();
  }

  @Override
  public boolean next() throws IOException {
    for (String next = lines.next(); next != null; next = lines.next()) {
      if (LineKind.of(next) == LineKind.CONTENT) {
        line = next;
        return true;
      }
    }
    return false;
  }

  @Override
  public String value(int column) {
    FixedWidthHeader.Span span = header.spans().get(column);
    int end = Math.min(span.end(), line.length());
    String cell = span.start() < end ? line.substring(span.start(), end) : "";
    // A value that is cut by its column's edge would be read as another.
    boolean beginsEarly =
        span.fenced() && span.start() > 0 && isFilled(span.start() - 1) && isFilled(span.start());
    if (beginsEarly || (span.fenced() && isFilled(end - 1) && isFilled(end))) {
      throw lines.badLine(
          "the value of %s does not lie within the characters %d to %d that the header gives it. Line it up."
              .formatted(span.heading().name(), span.start() + 1, span.end()));
    }
    cell = cell.strip();
    return cell.equals(span.missing()) ? "" : cell;
  }

  @Override
  public List<Heading> headings() {
    return headings;
  }

  @Override
  public Map<String, String> parameters() {
    return header.parameters();
  }

  @Override
  public List<String> notes() {
    return header.notes();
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

  private boolean isFilled(int at) {
    return at >= 0 && at < line.length() && line.charAt(at) > ' ' && line.charAt(at) != '|';
  }
}
