package org.sphaera.table.write;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.Writer;
import java.lang.reflect.Array;
import java.util.List;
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
      line.append(i == 0 ? "" : ",");
      Object cell = row[i];
      if (cell != null && cell.getClass().isArray()) {
        appendArray(cell);
      } else {
        line.append(text(cell));
      }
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

    return cell == null ? "" : cell.toString();
  }

  /** An array as the Gaia archive spells it: (1, 2) in CSV, and JSON in ECSV. */
  private void appendArray(Object cell) {
    line.append(guarded ? "\"(" : "\"[");
    String last = "";
    for (int i = 0, length = Array.getLength(cell); i < length; i++) {
      line.append(i == 0 ? "" : guarded ? ", " : ",");
      if (cell instanceof double[] reals) {
        last =
            i > 0 && Double.compare(reals[i], reals[i - 1]) == 0
                ? last
                : NumberOutput.toString(reals[i], true);
        line.append(last);
      } else if (cell instanceof long[] integers) {
        line.append(integers[i]);
      } else {
        line.append(((boolean[]) cell)[i]);
      }
    }
    line.append(guarded ? ")\"" : "]\"");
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
