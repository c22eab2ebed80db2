package org.sphaera.export;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.comparison.Accuracy;
import org.sphaera.comparison.Comparison;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Folders;
import org.sphaera.store.Places;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.RowLayout;
import org.sphaera.work.LongStep;

/** The tables of a comparison. */
public final class ComparisonTables {
  static final String ACCURACY = "accuracy.csv";
  private static final String FRAME = "frame.csv";
  private static final String CORRELATION = "correlation.csv";

  private static final String BY_MAGNITUDE = "frame_by_magnitude.csv";
  private static final String DIFFERENCES = "differences.csv";

  private ComparisonTables() {}

  /** Refuses, before the work, a folder in which the results would replace something else. */
  public static void requireRoom(Path folder) {
    if (Files.isRegularFile(folder)
        || Stream.of(Places.COMMITS, "summary.json", "study.csv")
            .anyMatch(name -> Files.exists(folder.resolve(name)))) {
      throw new BadInputException(
          folder + " is a file, a run or a study; give --out a folder of its own");
    }
    Stream.of(FRAME, ACCURACY, CORRELATION, BY_MAGNITUDE, DIFFERENCES, "report.html")
        .forEach(name -> Results.place(folder, name));
    OwnFiles.refuseLink(folder.resolve("figures"));
  }

  /** The differences also go into a table of any format, unless that is null. */
  public static void write(Comparison comparison, Path folder, @Nullable Path differences) {
    requireRoom(folder);
    Folders.make(folder, "--out");
    withParameter(new RowLayout<Comparison.Parameter>(), parameter -> parameter)
        .write(Results.place(folder, FRAME), comparison.frame());
    // That of an earlier comparison must not pass for this one's.
    OwnFiles.named(folder, BY_MAGNITUDE::equals).remove();
    if (!comparison.frameByMagnitude().isEmpty()) {
      record Line(Comparison.Band band, Comparison.Parameter parameter) {}
      withParameter(
              new RowLayout<Line>()
                  .number("from", line -> line.band.from())
                  .number("to", line -> line.band.to())
                  .add("sources", Column.Type.LONG, line -> line.band.sources()),
              Line::parameter)
          .write(
              Results.place(folder, BY_MAGNITUDE),
              comparison.frameByMagnitude().stream()
                  .flatMap(
                      band -> band.frame().stream().map(parameter -> new Line(band, parameter)))
                  .toList());
    }
    LongStep.counted(
        "Writing the differences",
        comparison.sources(),
        tick -> {
          writeDifferences(comparison, Results.place(folder, DIFFERENCES), false, tick);
          if (differences != null) {
            writeDifferences(comparison, differences, true, () -> {});
          }
        });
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

  private static <T> RowLayout<T> withParameter(
      RowLayout<T> table, Function<T, Comparison.Parameter> parameter) {
    return table
        .text("parameter", row -> parameter.apply(row).name())
        .number("value", row -> parameter.apply(row).value())
        .number("error", row -> parameter.apply(row).error())
        .text("unit", row -> parameter.apply(row).unit());
  }

  private static void writeDifferences(
      Comparison comparison, Path file, boolean typed, Runnable tick) {
    RowLayout<Comparison.Row> table = new RowLayout<>();
    addId(table, "source_id", Comparison.Row::id, typed ? comparison.differences() : List.of());
    addId(
        table,
        "second_source_id",
        Comparison.Row::secondId,
        typed ? comparison.differences() : List.of());
    table.add(
        Column.number("phot_g_mean_mag", "mag", "phot.mag;em.opt", "Magnitude"),
        Comparison.Row::magnitude);
    for (String suffix : List.of("", "_error")) {
      IntStream.range(0, Astrometry.PARAMETERS)
          .forEach(
              j ->
                  table.add(
                      Column.number(
                          "delta_" + Astrometry.NAMES.get(j) + suffix,
                          j < 3 ? "mas" : "mas/yr",
                          suffix.isEmpty() ? "stat.fit.residual" : "stat.error",
                          suffix.isEmpty()
                              ? "First minus second, less the frame"
                              : "Of that difference"),
                      row -> (suffix.isEmpty() ? row.values() : row.errors())[j]));
    }
    table
        .add(
            Column.number("chi2", "", "stat.fit.chi2", "Of the differences that have errors"),
            Comparison.Row::chi2)
        .add(
            new Column(
                "outlier",
                Column.Type.BOOLEAN,
                "",
                "meta.code",
                "Whether the frame's fit left it out"),
            Comparison.Row::outlier)
        .open(file, false)
        .writeAll(out -> comparison.differences().forEach(out.andThen(row -> tick.run())));
  }

  /** As integers, if all of some rows have such ids. */
  private static void addId(
      RowLayout<Comparison.Row> table,
      String name,
      Function<Comparison.Row, String> id,
      Iterable<Comparison.Row> rows) {
    boolean integers =
        rows.iterator().hasNext()
            && StreamSupport.stream(rows.spliterator(), false)
                .map(id)
                .allMatch(Source::isIntegerId);
    table.add(
        new Column(
            name, integers ? Column.Type.LONG : Column.Type.ID, "", "meta.id", "Source identifier"),
        id::apply);
  }
}
