package org.sphaera.driver;

import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import org.sphaera.api.Api;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.export.CovarianceTables;

/**
 * How well some sources of a run are known together.
 *
 * @param means of the parallax and the two proper motions
 * @param ids of the sources, in the catalogue's order
 * @param matrix their full covariance in mas and mas/yr, with five rows for each in the order of
 *     {@link Astrometry#NAMES}; empty unless it was asked for
 * @param passes that the solve took
 * @param notes sentences for the user
 */
@Api
public record Covariance(
    List<Mean> means, List<String> ids, double[][] matrix, int passes, List<String> notes) {
  /** The most sources whose full covariance is found. Each costs about as much as a solution. */
  public static final int MAX_MATRIX_SOURCES = 50;

  /**
   * A mean that is weighted by the inverse squares of the catalogue's errors, in mas or mas/yr.
   *
   * @param group its name; empty unless the sources were given in groups
   * @param error with the errors that the sources share
   * @param errorIfIndependent what the catalogue's errors alone would give
   */
  public record Mean(
      String group,
      String parameter,
      long sources,
      double mean,
      double error,
      double errorIfIndependent) {}

  /** Writes the means as CSV. */
  public void writeMeans(Writer out) {
    writeMeans(out, "group");
  }

  /** Likewise, with a name for the first column, which only groups have. */
  public void writeMeans(Writer out, String groupColumn) {
    CovarianceTables.writeMeans(this, out, groupColumn);
  }

  /** Writes the matrix as a table, in the format of the file's extension. */
  public void writeMatrix(Path file) {
    CovarianceTables.writeMatrix(this, file);
  }

  /**
   * Writes the means as a table of any format; {@code groupColumn} names the groups' column, if
   * there are groups.
   */
  public void writeMeans(Path to, String groupColumn) {
    CovarianceTables.writeMeans(this, to, groupColumn);
  }
}
