package org.sphaera.table.text;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.sphaera.table.format.NoTableException;
import org.sphaera.table.format.Rows;
import org.sphaera.table.format.Wanted;

/** Tells the kinds of text table apart, and opens the one that a file holds. */
public final class TextTables {
  /** The lines in which a text must show that its columns are of fixed width. */
  private static final int LOOK_AHEAD = 1000;

  /** The residuals of a star by satellite orbit, as the 1997 and 2007 reductions publish them. */
  private static final Pattern HIPPARCOS_RESIDUALS =
      Pattern.compile(
          "(?i)(.{0,40}IORB\\W+EPOCH\\W+PARF|\\s*IH1\\s*:|.{0,20}IA3\\W+IA4\\W+IA5).*"
              + "|\\s*\\d{1,4}\\s+-?[012]\\.\\d{3,4}\\s+-?0\\.\\d{3,4}(\\s+-?[01]\\.\\d{4}){2}(\\s+-?\\d+\\.\\d\\d){2}\\s*");

  private TextTables() {}

  /** The first wanted table in {@code text}, which is the decoded content of {@code path}. */
  public static Rows open(Path path, Charset charset, Reader text, Wanted wanted)
      throws IOException {
    TextLines lines = new TextLines(wanted.file(), text);
    List<String> top = lines.peek(LOOK_AHEAD);
    if (IpacHeader.begins(top)) {
      return IpacHeader.read(lines).rows(lines, wanted);
    } else if (top.stream().anyMatch(IcrfRows::isRow)) {
      return new IcrfRows(lines, wanted);
    } else if (top.stream().anyMatch(CdsHeader::begins)) {
      return CdsHeader.above(lines).rows(lines, wanted);
    }
    Optional<FixedWidthHeader> described = fromReadMe(path, top, wanted);
    if (described.isPresent()) {
      return described.get().rows(lines, wanted);
    }
    try {
      return new TextRows(path, charset, lines, new HeaderSearch(lines, wanted).find());
    } catch (NoTableException e) {
      refuseHipparcos(wanted.file(), top);
      throw e;
    }
  }

  /** Refuses a text that begins with these lines, if it holds Hipparcos's residuals. */
  public static void refuseHipparcos(String file, List<String> top) {
    if (top.stream().anyMatch(l -> l.length() < 200 && HIPPARCOS_RESIDUALS.matcher(l).matches())) {
      throw new NoTableException(
          file
              + " holds Hipparcos intermediate astrometric data, which are not read: they are residuals from the catalogue's solution, not positions. Add that solution to them, and give the result as epoch astrometry (docs/tables.md).");
    }
  }

  /** The CDS keeps a table's columns in a file called ReadMe beside it. */
  private static Optional<FixedWidthHeader> fromReadMe(Path path, List<String> top, Wanted wanted)
      throws IOException {
    Path readMe = path.resolveSibling("ReadMe");
    String name = String.valueOf(path.getFileName()).replaceFirst("\\.gz$", "");
    if (top.isEmpty() || !Files.isRegularFile(readMe) || HeaderSearch.isHipMain(top.get(0))) {
      return Optional.empty();
    }
    Reader text = new InputStreamReader(Files.newInputStream(readMe), StandardCharsets.ISO_8859_1);
    try (TextLines lines = new TextLines(readMe.toString(), text)) {
      return CdsHeader.inReadMe(lines, name).filter(header -> wanted.accepts(header.headings()));
    }
  }
}
