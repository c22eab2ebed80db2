package org.sphaera.table.votable;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.table.Cell;
import org.sphaera.table.FitsRows;
import org.sphaera.table.Heading;
import org.sphaera.table.Layout;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.Rows;
import org.sphaera.table.Scratch;
import org.sphaera.table.Table;

/**
 * The rows of a VOTable, in any inline serialisation.
 *
 * <p>STIL's reader is not used: it takes a binary stream that breaks off for a shorter table, reads
 * a malformed number as null, and cannot decode the bit arrays of Gaia's epoch astrometry.
 */
public final class VoTableRows implements Rows {
  private static final Layout ANY_TABLE = new Layout("a table", List.of(), List.of());

  /** Fills a row with the next one, in one serialisation; false at the end. */
  private interface Decoder {
    boolean next(@Nullable Object[] row) throws IOException;
  }

  private final Path file;
  private final XmlCursor xml;
  private final Map<String, String> epochs = new HashMap<>();
  private final List<VoField> fields = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private @Nullable Object[] row = new Object[0];
  private Decoder decoder = empty -> false;
  private @Nullable Path fitsCopy;
  private @Nullable Rows fitsRows;
  private int tables;
  private long position;

  private VoTableRows(Path file, XmlCursor xml) {
    this.file = file;
    this.xml = xml;
  }

  /** The first table with the layout's columns. */
  public static Rows open(Path file, Reader text, Layout layout, ReadOptions options)
      throws IOException {
    VoTableRows rows = new VoTableRows(file, new XmlCursor(text));
    try {
      rows.seek(layout, options);
      return rows;
    } catch (IOException | RuntimeException e) {
      rows.close();
      throw e;
    }
  }

  @Override
  public List<Heading> headings() {
    return fields.stream().map(VoField::heading).toList();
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
        Scratch.delete(fitsCopy);
      }
    }
  }

  private void seek(Layout layout, ReadOptions options) throws IOException {
    List<Heading> first = List.of();
    while (nextTable()) {
      tables++;
      boolean hasData = readFields();
      if (layout.accepts(headings(), options)) {
        row = new Object[fields.size()];
        if (hasData && xml.nextWithin("DATA")) {
          decoder = decoder();
        }
        return;
      }
      first = first.isEmpty() ? headings() : first;
    }
    throw first.isEmpty()
        ? new BadInputException(
            (file + " is XML, but holds no VOTable. " + String.join(" ", notes)).strip())
        : layout.refusal(file, first, options);
  }

  private boolean nextTable() throws IOException {
    while (xml.nextWithin("")) {
      if (xml.is("TABLE")) {
        return true;
      }
      if (xml.is("COOSYS")) {
        epochs.put(xml.attribute("ID"), xml.attribute("epoch"));
      } else if (xml.attribute("name").equals("QUERY_STATUS")
          && !xml.attribute("value").equals("OK")) {
        notes.add(
            "The archive's query ended with "
                + Cell.shown(xml.attribute("value"))
                + "; rows may be missing.");
      }
    }
    return false;
  }

  /** Reads a table's fields; true if its DATA follows. */
  private boolean readFields() throws IOException {
    fields.clear();
    while (xml.nextWithin("TABLE")) {
      if (xml.is("DATA")) {
        return true;
      }
      if (xml.is("FIELD")) {
        fields.add(VoField.read(xml, epochs));
      }
      if (fields.size() > Table.MAX_COLUMNS) {
        throw new BadInputException(
            file + ": more than the limit of " + Table.MAX_COLUMNS + " columns.");
      }
    }
    return false;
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
    for (; xml.nextWithin("TR"); count++) {
      if (count < cells.length) {
        cells[count] = fields.get(count).parse(xml.text());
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
    Path copy = Files.createTempFile("sphaera-", ".fits");
    fitsCopy = copy;
    try (OutputStream out = Files.newOutputStream(copy)) {
      xml.base64().transferTo(out);
    }
    Rows rows = FitsRows.open(file, copy, ANY_TABLE, ReadOptions.DEFAULT);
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
