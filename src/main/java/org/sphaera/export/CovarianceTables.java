package org.sphaera.export;

import static org.sphaera.astrometry.Astrometry.NAMES;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Source;
import org.sphaera.driver.Covariance;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.RowLayout;

/** The tables of a {@link Covariance}. */
public final class CovarianceTables {
  private CovarianceTables() {}

  public static void writeMeans(Covariance covariance, Writer to, String groupColumn) {
    means(covariance, groupColumn).csv(to).writeAll(covariance.means()::forEach);
  }

  /** A file also has each row's unit. */
  public static void writeMeans(Covariance covariance, Path to, String groupColumn) {
    means(covariance, groupColumn)
        .text("unit", mean -> mean.parameter().startsWith("pm") ? "mas/yr" : "mas")
        .write(to, covariance.means());
  }

  private static RowLayout<Covariance.Mean> means(Covariance covariance, String groupColumn) {
    RowLayout<Covariance.Mean> table = new RowLayout<>();
    if (!covariance.means().get(0).group().isEmpty()) {
      table.text(
          groupColumn.matches("parameter|sources|mean|error|error_if_independent|unit")
              ? groupColumn + "_"
              : groupColumn,
          Covariance.Mean::group);
    }
    return table
        .text("parameter", Covariance.Mean::parameter)
        .add("sources", Column.Type.LONG, Covariance.Mean::sources)
        .number("mean", Covariance.Mean::mean)
        .number("error", Covariance.Mean::error)
        .number("error_if_independent", Covariance.Mean::errorIfIndependent);
  }

  /** A row for each source and parameter, and a column for each too, named by the row's number. */
  public static void writeMatrix(Covariance covariance, Path file) {
    RowLayout<Integer> table =
        new RowLayout<Integer>()
            .add("source_id", Column.Type.ID, i -> covariance.ids().get(i / PARAMETERS))
            .text("parameter", i -> NAMES.get(i % PARAMETERS));
    double[][] matrix = covariance.matrix();
    List<Integer> places = IntStream.range(0, matrix.length).boxed().toList();
    for (int j : places) {
      table.number(NAMES.get(j % PARAMETERS) + "_" + (j / PARAMETERS + 1), i -> matrix[i][j]);
    }
    table
        .open(file, covariance.ids().stream().allMatch(Source::isIntegerId))
        .writeAll(places::forEach);
  }
}
