package org.sphaera.export;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.sphaera.comparison.Accuracy;
import org.sphaera.comparison.Comparison;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Folders;
import org.sphaera.store.Places;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.RowLayout;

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
    OwnFiles.refuseLink(folder.resolve("figures"));
  }

  public static void write(Comparison comparison, Path folder) {
    requireRoom(folder);
    Folders.make(folder, "--out");
    new RowLayout<Comparison.Parameter>()
        .text("parameter", Comparison.Parameter::name)
        .number("value", Comparison.Parameter::value)
        .number("error", Comparison.Parameter::error)
        .text("unit", Comparison.Parameter::unit)
        .write(Results.place(folder, FRAME), comparison.frame());
    writeAccuracy(comparison.accuracy(), folder);
    new RowLayout<Comparison.Pairs>()
        .number("from_deg", Comparison.Pairs::fromDeg)
        .number("to_deg", Comparison.Pairs::toDeg)
        .add("pairs", Column.Type.LONG, Comparison.Pairs::pairs)
        .number("covariance", Comparison.Pairs::covariance)
        .number("error", Comparison.Pairs::error)
        .write(Results.place(folder, CORRELATION), comparison.correlation());
  }

  public static void writeAccuracy(List<Accuracy> rows, Path folder) {
    new RowLayout<Accuracy>()
        .text("by", Accuracy::by)
        .number("from", Accuracy::from)
        .number("to", Accuracy::to)
        .add("sources", Column.Type.LONG, Accuracy::sources)
        .text("parameter", Accuracy::parameter)
        .number("mean", Accuracy::mean)
        .number("rms", Accuracy::rms)
        .number("formal_error", Accuracy::formalError)
        .number("rms_over_formal", Accuracy::rmsOverFormal)
        .write(Results.place(folder, ACCURACY), rows);
  }
}
