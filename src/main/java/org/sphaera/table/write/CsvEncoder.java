package org.sphaera.table.write;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.sphaera.table.format.FormulaGuard;

/** Writes CSV, and ECSV, which is CSV below a YAML header. */
final class CsvEncoder implements Encoder {
  private final Writer out;
  private final boolean guarded;
  private final StringBuilder line = new StringBuilder();

  private CsvEncoder(Writer out, List<Column> columns, boolean guarded) throws IOException {
    this.out = out;
    this.guarded = guarded;
    write(columns.stream().map(Column::name).toArray());
  }

  static Encoder csv(Writer out, List<Column> columns) throws IOException {
    return new CsvEncoder(out, columns, true);
  }

  /** ECSV is for astropy and TOPCAT, which would keep a {@link FormulaGuard} as part of a name. */
  static Encoder ecsv(Writer out, List<Column> columns) throws IOException {
    out.write("# %ECSV 1.0\n# ---\n# delimiter: ','\n");
    for (String line : AstropyYaml.lines(columns)) {
      out.write("# " + line + "\n");
    }
    return new CsvEncoder(out, columns, false);
  }

  @Override
  public void write(@Nullable Object[] row) throws IOException {
    line.setLength(0);
    for (int i = 0; i < row.length; i++) {
      line.append(i == 0 ? "" : ",").append(text(row[i]));
    }
    out.append(line.append('\n'));
  }

  @Override
  public void finish() throws IOException {
    out.flush();
  }

  private String text(@Nullable Object cell) {
    if (cell instanceof String text) {
      return quoted(guarded ? FormulaGuard.add(text) : text);
    }
    if (cell instanceof Double number) {
      // The shortest digits that give the number back, and faster than Double.toString.
      return NumberOutput.toString(number, true);
    }
    if (cell instanceof Boolean flag && !guarded) {
      return flag ? "True" : "False";
    }
    if (cell != null && cell.getClass().isArray()) {
      return array(cell);
    }
    return cell == null ? "" : cell.toString();
  }

  /** An array as the Gaia archive spells it: (1, 2) in CSV, and JSON in ECSV. */
  private String array(Object cell) {
    StringJoiner list =
        guarded ? new StringJoiner(", ", "\"(", ")\"") : new StringJoiner(",", "\"[", "]\"");
    for (Object element : ArrayCells.toList(cell)) {
      list.add(element instanceof Double ? text(element) : element.toString());
    }
    return list.toString();
  }

  /** Semicolons and tabs are quoted too, since some spreadsheets split cells at them. */
  private static String quoted(String text) {
    boolean plain = text.equals(text.strip());
    for (int i = 0; plain && i < text.length(); i++) {
      plain = ",;\t\"#\r\n\u00A0".indexOf(text.charAt(i)) < 0;
    }
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }
}
