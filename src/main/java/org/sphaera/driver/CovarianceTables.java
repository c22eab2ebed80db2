package org.sphaera.driver;

import static org.sphaera.astrometry.Astrometry.NAMES;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.table.write.Column.Type.DOUBLE;

import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.sphaera.astrometry.Source;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;

/** The tables of a {@link Covariance}. */
final class CovarianceTables {
  private static final List<Column> MEANS =
      List.of(
          new Column("parameter", Column.Type.STRING),
          new Column("sources", Column.Type.LONG),
          new Column("mean", DOUBLE),
          new Column("error", DOUBLE),
          new Column("error_if_independent", DOUBLE));

  private CovarianceTables() {}

  static void writeMeans(Covariance covariance, Writer to) {
    try (RowWriter<Object[]> out = TableWriter.csv(to, MEANS)) {
      covariance
          .means()
          .forEach(
              m ->
                  out.accept(
                      new Object[] {
                        m.parameter(), m.sources(), m.mean(), m.error(), m.errorIfIndependent()
                      }));
      out.commit();
    }
  }

  /** A row for each source and parameter, and a column for each too, named by the row's number. */
  static void writeMatrix(Covariance covariance, Path file) {
    List<Column> columns =
        new ArrayList<>(
            List.of(
                new Column("source_id", Column.Type.ID),
                new Column("parameter", Column.Type.STRING)));
    double[][] matrix = covariance.matrix();
    for (int i = 0; i < matrix.length; i++) {
      columns.add(new Column(NAMES.get(i % PARAMETERS) + "_" + (i / PARAMETERS + 1), DOUBLE));
    }
    try (RowWriter<Object[]> out =
        TableWriter.open(file, columns, covariance.ids().stream().allMatch(Source::isIntegerId))) {
      for (int i = 0; i < matrix.length; i++) {
        out.accept(
            Stream.concat(
                    Stream.of(covariance.ids().get(i / PARAMETERS), NAMES.get(i % PARAMETERS)),
                    Arrays.stream(matrix[i]).boxed())
                .toArray());
      }
      out.commit();
    }
  }
}
