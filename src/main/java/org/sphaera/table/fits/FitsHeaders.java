package org.sphaera.table.fits;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Utc;
import org.sphaera.file.Words;
import org.sphaera.table.format.AstropyHeader;
import org.sphaera.table.format.FirstTable;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Heading.Fact;
import org.sphaera.table.format.Limits;
import org.sphaera.table.format.NoTableException;
import org.sphaera.table.format.Rows;
import org.sphaera.table.format.Wanted;
import uk.ac.starlink.fits.FitsHeader;
import uk.ac.starlink.fits.FitsUtil;
import uk.ac.starlink.fits.ParsedCard;

/** What the headers of a FITS table say beyond the names and units that STIL gives. */
final class FitsHeaders {
  private static final String YAML_BEGINS = "--BEGIN-ASTROPY-SERIALIZED-COLUMNS--";
  private static final String YAML_ENDS = "--END-ASTROPY-SERIALIZED-COLUMNS--";

  /** astropy continues a longer line of YAML in the next comment, after a backslash. */
  private static final int YAML_WIDTH = 70;

  private final Map<String, String> keywords = new HashMap<>();
  private final AstropyHeader astropy;
  private final String file;

  /** The metadata that TOPCAT's FITS-plus keeps as the primary array; empty in any other file. */
  private final String voTable;

  private final Map<String, Heading> voFields = new HashMap<>();

  private FitsHeaders(
      String file, FitsHeader primary, FitsHeader own, String cards, String voTable) {
    this.file = file;
    this.voTable = voTable;
    for (FitsHeader header : List.of(primary, own)) {
      for (ParsedCard<?> card : header.getCards()) {
        if (card.getKey() != null && card.getValue() != null) {
          keywords.put(Words.key(card.getKey()), card.getValue().toString().strip());
        }
      }
    }
    // EPOCH is the old name of EQUINOX, but people also write the epoch of a catalogue into it.
    if (keywords.getOrDefault("epoch", "").matches("B?(1855|1875|1900|1950)(\\.0*)?")) {
      keywords.putIfAbsent("equinox", Objects.requireNonNull(keywords.remove("epoch")));
    }
    String yaml = yaml(cards);
    astropy = yaml.isEmpty() ? AstropyHeader.NONE : AstropyHeader.parse(file, yaml);
  }

  /** Those of each table in a file, in order. Every table is checked to be whole. */
  static List<FitsHeaders> ofTables(String file, Path content) throws IOException {
    List<FitsHeaders> tables = new ArrayList<>();
    long left = Files.size(content);
    FitsHeader primary = null;
    String voTable = "";
    try (InputStream in = Files.newInputStream(content)) {
      for (String cards = cards(file, in); !cards.isEmpty(); cards = cards(file, in)) {
        FitsHeader header =
            FitsUtil.readHeader(new ByteArrayInputStream(cards.getBytes(ISO_8859_1)));
        primary = primary == null ? header : primary;
        long bytes = header.getDataByteCount();
        left -= cards.length();
        // Some writers leave out the padding of the last block.
        if (bytes < 0 || bytes - left >= FitsUtil.BLOCK_LENG) {
          throw new EOFException("it is shorter than its header says");
        }
        if (String.valueOf(header.getStringValue("XTENSION")).matches("(BIN|A3D)?TABLE")) {
          Limits.checkColumns(file, header.getRequiredIntValue("TFIELDS"));
          tables.add(new FitsHeaders(file, primary, header, cards, voTable));
        }
        if (Boolean.TRUE.equals(header.getBooleanValue("VOTMETA")) && bytes <= Limits.HEADER) {
          voTable = new String(in.readNBytes((int) bytes), StandardCharsets.UTF_8).trim();
        } else {
          in.skipNBytes(Math.min(bytes, left));
        }
        left -= bytes;
      }
    }
    return tables;
  }

  /** See {@link Rows#parameters}. */
  Map<String, String> keywords() {
    return keywords;
  }

  /** Takes in what a FITS-plus file says of the table with these columns. */
  void addVoTable(List<Heading> columns, FitsRows.VoTables voTables) throws IOException {
    if (voTable.isEmpty()) {
      return;
    }
    Wanted same = new FirstTable(file, columns.stream().map(Heading::name).toList());
    try (Rows described = voTables.open(new StringReader(voTable), same)) {
      described.headings().forEach(heading -> voFields.put(heading.name(), heading));
      described.parameters().forEach(keywords::putIfAbsent);
    } catch (NoTableException e) {
      // The table was changed by a program that left the primary array as it was.
    }
  }

  /** The heading of a column, counted from 0, with all that the keywords and astropy add. */
  Heading describe(int column, Heading plain) {
    Heading heading = plain;
    Heading saved =
        astropy.heading(plain.name()).orElse(voFields.getOrDefault(plain.name(), plain));
    for (Map.Entry<Fact, String> fact : saved.facts().entrySet()) {
      heading = heading.with(fact.getKey(), fact.getValue());
    }
    int n = column + 1;
    return heading
        .with(Fact.FRAME, keywords.get("rade" + n))
        .with(Fact.EQUINOX, keywords.get("equi" + n))
        .with(Fact.TIME_SCALE, isTime(column) ? keywords.get("tctyp" + n) : null)
        .with(Fact.TIME_ORIGIN, timeOrigin());
  }

  /** Whether a column is declared a time, whose cell may be two numbers that are to be added. */
  boolean isTime(int column) {
    return keywords.getOrDefault("tctyp" + (column + 1), "").matches("TCB|TDB|TT|TAI|UTC|TIME");
  }

  /** Whether the table may be STIL's colfits, whose one row has a whole column in each cell. */
  boolean mayBeColumnWise() {
    return "1".equals(keywords.get("naxis2")) && keywords.containsKey("tdim1");
  }

  private @Nullable String timeOrigin() {
    for (String key : List.of("mjdref", "jdref", "bjdref")) {
      double date = number(key + "i") + number(key + "f");
      date = date == 0 ? number(key) : date;
      if (date != 0) {
        return String.format(Locale.ROOT, "%.9f", date + (key.startsWith("m") ? 2_400_000.5 : 0));
      }
    }
    String date = keywords.getOrDefault("dateref", "");
    return date.isEmpty()
        ? null
        : String.format(Locale.ROOT, "%.9f", Tcb.julianDate(Utc.parse(date, Utc.Scale.TCB)));
  }

  private double number(String key) {
    String value = keywords.getOrDefault(key, "");
    return value.matches("\\d+(\\.\\d*)?(E-?\\d+)?") ? Double.parseDouble(value) : 0;
  }

  /** The text of the next header, in whole blocks; empty at the end of the file. */
  private static String cards(String file, InputStream in) throws IOException {
    StringBuilder cards = new StringBuilder();
    while (true) {
      String block = new String(in.readNBytes(FitsUtil.BLOCK_LENG), ISO_8859_1);
      if (cards.isEmpty() && !block.startsWith("SIMPLE") && !block.startsWith("XTENSION")) {
        return "";
      } else if (block.length() < FitsUtil.BLOCK_LENG) {
        throw new EOFException("it ends within a header");
      }
      Limits.checkHeader(file, cards.append(block).length());
      for (int at = 0; at < block.length(); at += FitsUtil.CARD_LENG) {
        if (block.startsWith("END     ", at)) {
          return cards.toString();
        }
      }
    }
  }

  private static String yaml(String cards) {
    StringBuilder yaml = new StringBuilder();
    int begins = cards.indexOf("COMMENT " + YAML_BEGINS);
    int ends = cards.indexOf("COMMENT " + YAML_ENDS);
    for (int at = begins + FitsUtil.CARD_LENG;
        begins >= 0 && at + FitsUtil.CARD_LENG <= ends;
        at += FitsUtil.CARD_LENG) {
      String line =
          cards.substring(at + "COMMENT ".length(), at + FitsUtil.CARD_LENG).stripTrailing();
      boolean continued = line.length() == YAML_WIDTH + 1 && line.endsWith("\\");
      yaml.append(continued ? line.substring(0, YAML_WIDTH) : line + "\n");
    }
    return yaml.toString();
  }
}
