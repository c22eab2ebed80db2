package org.sphaera.table.write;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.sphaera.file.AtomicFile;
import org.sphaera.file.FileFailures;

/** Streams a sparse matrix and its right-hand side, row by row, in Matrix Market format. */
public final class MatrixMarket implements AutoCloseable {
  private static final String MATRIX = "%%MatrixMarket matrix coordinate real general\n";
  private static final String VECTOR = "%%MatrixMarket matrix array real general\n";

  /** The sizes are known last, so the header leaves them room in a comment line. */
  private static final int HEADER_BYTES = 128;

  private final Path path;
  private final AtomicFile matrix;
  private final AtomicFile vector;
  private final StringBuilder row = new StringBuilder();
  private long rows;
  private long entries;

  public MatrixMarket(Path matrixFile, Path vectorFile) {
    path = matrixFile;
    try {
      matrix = new AtomicFile(matrixFile, AtomicFile.Durability.FORCED);
      vector = new AtomicFile(vectorFile, AtomicFile.Durability.FORCED);
      matrix.stream().write(new byte[HEADER_BYTES]);
      vector.stream().write(new byte[HEADER_BYTES]);
    } catch (IOException e) {
      throw FileFailures.cannotWrite(path, e);
    }
  }

  /** Adds an element to the current row; columns count from 0. */
  public void add(long column, double value) {
    if (value != 0) {
      row.append(rows + 1).append(' ').append(column + 1).append(' ').append(value).append('\n');
      entries++;
    }
  }

  public void endRow(double rightHandSide) {
    try {
      matrix.stream().write(row.toString().getBytes(US_ASCII));
      vector.stream().write((rightHandSide + "\n").getBytes(US_ASCII));
    } catch (IOException e) {
      throw FileFailures.cannotWrite(path, e);
    }
    row.setLength(0);
    rows++;
  }

  /** Completes both files, and renames them into place. */
  public void commit(long columns) {
    try {
      commit(matrix, MATRIX, rows + " " + columns + " " + entries);
      commit(vector, VECTOR, rows + " 1");
    } catch (IOException e) {
      throw FileFailures.cannotWrite(path, e);
    }
  }

  private static void commit(AtomicFile file, String banner, String sizes) throws IOException {

    String padding = " ".repeat(HEADER_BYTES - banner.length() - sizes.length() - 3);
    file.channel()
        .write(
            ByteBuffer.wrap((banner + "%" + padding + "\n" + sizes + "\n").getBytes(US_ASCII)), 0);
    file.commit();
  }

  @Override
  public void close() {
    matrix.close();
    vector.close();
  }
}
