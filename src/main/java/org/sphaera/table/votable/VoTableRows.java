package org.sphaera.table.votable;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Words;
import org.sphaera.table.fits.FitsRows;
import org.sphaera.table.format.FirstTable;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Limits;
import org.sphaera.table.format.NoTableException;
import org.sphaera.table.format.Rows;
import org.sphaera.table.format.Scratch;
import org.sphaera.table.format.Wanted;

/**
 * The rows of a VOTable, in any inline serialisation.
 *
 * <p>STIL's reader is not used: it takes a binary stream that breaks off for a shorter table, reads
 * a malformed number as null, and cannot decode the bit arrays of Gaia's epoch astrometry.
 */
public final class VoTableRows implements Rows {

  private static final int MAX_PARAMETERS = 1000;

  /** Fills a row with the next one, in one serialisation; false at the end. */
  private interface Decoder {
    boolean next(@Nullable Object[] row) throws IOException;
  }

  private final String file;
  private final XmlCursor xml;
  private final VoSystems systems = new VoSystems();
  private final Map<String, String> parameters = new HashMap<>();
  private List<Heading> headings = List.of();
  private final List<VoField> fields = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private @Nullable Object[] row = new Object[0];
  private Decoder decoder = empty -> false;
  private @Nullable Scratch fitsCopy;
  private @Nullable Rows fitsRows;
  private int tables;
  private long position;

  private VoTableRows(String file, XmlCursor xml) {
    this.file = file;
    this.xml = xml;
  }

  /** The first wanted table. */
  public static Rows open(Reader text, Wanted wanted) throws IOException {
    VoTableRows rows = new VoTableRows(wanted.file(), new XmlCursor(text));
    try {
      rows.seek(wanted);
      return rows;
    } catch (IOException | RuntimeException e) {
      rows.close();
      throw e;
    }
  }

  @Override
  public List<Heading> headings() {
    return headings;
  }

  @Override
  public Map<String, String> parameters() {
    return parameters;
  }

  @Override
  public boolean next() throws IOException {
    position++;
    if (decoder.next(row)) {
      return true;
    }
    int chosen = tables;
    while (nextTable()) {
      tables++;
    }
    notes.addAll(Rows.choiceNote(chosen, tables));
    return false;
  }

  @Override
  public @Nullable Object value(int column) {
    return row[column];
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  @Override
  public void close() throws IOException {
    try (xml) {
      if (fitsRows != null) {
        fitsRows.close();
      }
    } finally {
      if (fitsCopy != null) {
        fitsCopy.close();
      }
    }
  }

  private void seek(Wanted wanted) throws IOException {
    List<Heading> first = List.of();
    while (nextTable()) {
      tables++;
      Map<String, String> outer = new HashMap<>(parameters);
      boolean hasData = readFields();
      headings = fields.stream().map(systems::describe).toList();
      if (wanted.accepts(headings)) {
        row = new Object[fields.size()];
        if (hasData && xml.nextWithin("DATA")) {
          decoder = decoder();
        }
        return;
      }
      first = first.isEmpty() ? headings : first;
      parameters.clear();
      parameters.putAll(outer);
    }
    throw first.isEmpty()
        ? new NoTableException(
            (file + " is XML, but holds no VOTable. " + String.join(" ", notes)).strip())
        : wanted.refusal(first);
  }

  private boolean nextTable() throws IOException {
    while (xml.nextWithin("")) {
      if (xml.is("TABLE")) {
        return true;
      }
      // What follows the chosen table does not speak of it.
      if (row.length == 0) {
        keepMetadata();
      }
      if (notes.isEmpty()
          && xml.attribute("name").equals("QUERY_STATUS")
          && !xml.attribute("value").equals("OK")) {
        notes.add(
            "The archive's query ended with "
                + Words.shown(xml.attribute("value"))
                + "; rows may be missing.");
      }
    }
    return false;
  }

  /** Reads a table's fields; true if its DATA follows. */
  private boolean readFields() throws IOException {
    fields.clear();
    long size = 0;
    while (xml.nextWithin("TABLE")) {
      if (xml.is("DATA")) {
        return true;
      }
      if (xml.is("FIELD")) {
        VoField field = VoField.read(xml);
        fields.add(field);
        size += field.toString().length();
      } else {
        keepMetadata();
      }
      Limits.checkColumns(file, fields.size());
      Limits.checkHeader(file, size);
    }
    return false;
  }

  private void keepMetadata() {
    systems.offer(xml);
    if (xml.is("PARAM") && parameters.size() < MAX_PARAMETERS) {
      String value = Words.shown(xml.attribute("value"));
      parameters.put(Words.key(Words.shown(xml.attribute("name"))), value);
      if (xml.attribute("ucd").equals("meta.ref;time.epoch")) {
        parameters.putIfAbsent("refepoch", value);
      }
    }
  }

  private Decoder decoder() throws IOException {
    if (xml.is("TABLEDATA")) {
      return this::nextTableData;
    }
    boolean fits = xml.is("FITS");
    boolean nullFlags = xml.is("BINARY2");
    if (!xml.nextWithin("DATA") || !xml.attribute("href").isEmpty()) {
      throw new BadInputException(
          file + " keeps its rows elsewhere. Save it with the data inline.");
    }
    return fits ? fitsDecoder() : VoBinary.open(xml.base64(), fields, nullFlags)::next;
  }

  private boolean nextTableData(@Nullable Object[] cells) throws IOException {
    if (!xml.nextWithin("TABLEDATA")) {
      return false;
    }
    int count = 0;
    long size = 0;
    for (; xml.nextWithin("TR"); count++) {
      if (count < cells.length) {
        String text = xml.text();
        size += text.length();
        Limits.checkRow(size);
        cells[count] = fields.get(count).parse(text);
      }
    }
    if (count != cells.length) {
      throw new BadInputException(
          "%s, row %d: the row has %d cells, but the table has %d fields."
              .formatted(file, position, count, cells.length));
    }
    return true;
  }

  private Decoder fitsDecoder() throws IOException {
    fitsCopy = Scratch.copyOf(xml.base64());
    Rows rows = FitsRows.open(fitsCopy.path(), new FirstTable(file), VoTableRows::open);
    fitsRows = rows;
    return cells -> {
      boolean more = rows.next();
      for (int i = 0; more && i < cells.length; i++) {
        cells[i] = rows.value(i);
      }
      return more;
    };
  }
}
