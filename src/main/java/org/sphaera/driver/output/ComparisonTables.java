package org.sphaera.driver.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sphaera.comparison.Accuracy;
import org.sphaera.comparison.Comparison;
import org.sphaera.error.BadInputException;
import org.sphaera.store.Places;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;

/** The tables of a comparison. */
public final class ComparisonTables {
  static final String ACCURACY = "accuracy.csv";
  private static final String FRAME = "frame.csv";
  private static final String CORRELATION = "correlation.csv";

  private ComparisonTables() {}

  /** Refuses, before the work, a folder in which the results would replace something else. */
  public static void requireRoom(Path folder) {
    if (Files.isRegularFile(folder)
        || Stream.of(Places.COMMITS, "summary.json", "study.csv")
            .anyMatch(name -> Files.exists(folder.resolve(name)))) {
      throw new BadInputException(
          folder + " is a file, a run or a study; give --out a folder of its own");
    }
    Stream.of(FRAME, ACCURACY, CORRELATION, "report.html")
        .forEach(name -> Results.place(folder, name));
  }

  public static void write(Comparison comparison, Path folder) {
    requireRoom(folder);
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new BadInputException(
          "cannot make the folder " + folder + "; give --out one that you may write to", e);
    }
    write(
        folder,
        FRAME,
        "parameter:STRING value error unit:STRING",
        comparison.frame(),
        p -> new Object[] {p.name(), p.value(), p.error(), p.unit()});
    writeAccuracy(comparison.accuracy(), folder);
    write(
        folder,
        CORRELATION,
        "from_deg to_deg pairs:LONG covariance error",
        comparison.correlation(),
        p -> new Object[] {p.fromDeg(), p.toDeg(), p.pairs(), p.covariance(), p.error()});
  }

  public static void writeAccuracy(List<Accuracy> rows, Path folder) {
    write(
        folder,
        ACCURACY,
        "by:STRING from to sources:LONG parameter:STRING mean rms formal_error rms_over_formal",
        rows,
        a ->
            new Object[] {
              a.by(),
              a.from(),
              a.to(),
              a.sources(),
              a.parameter(),
              a.mean(),
              a.rms(),
              a.formalError(),
              a.rmsOverFormal()
            });
  }

  /** The heading names the columns, each with its type unless that is a double. */
  private static <T> void write(
      Path folder, String name, String heading, List<T> rows, Function<T, Object[]> cells) {
    List<Column> columns =
        Stream.of(heading.split(" "))
            .map(column -> (column + ":DOUBLE").split(":"))
            .map(parts -> new Column(parts[0], Column.Type.valueOf(parts[1])))
            .toList();
    try (RowWriter<Object[]> out = TableWriter.open(Results.place(folder, name), columns, false)) {
      rows.stream().map(cells).forEach(out);
      out.commit();
    }
  }
}
