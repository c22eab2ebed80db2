package org.sphaera.driver;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.TinyRuns;
import org.sphaera.input.mission.ObservationRow;
import org.sphaera.input.mission.ObservationTable;
import org.sphaera.scenario.ColumnKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.write.RowWriter;

/** A solved run and its exported tables, for the tests that make other runs from them. */
abstract class ExportedRun {
  static final Scenario SCENARIO = TinyRuns.TINY.with(Keys.SOURCES, 200);

  @TempDir static Path shared;
  static Run original;

  @TempDir Path folder;

  @BeforeAll
  static void solveAndExport() {
    original = TinyRuns.quick().run(SCENARIO, shared.resolve("run"));
    export(original, shared, "csv");
  }

  static Sphaera.Tables export(Run run, Path to, String extension) {
    Sphaera.Tables tables = tables(to, extension);
    run.export(Export.OBSERVATIONS, tables.observations());
    run.export(Export.START_CATALOGUE, tables.catalogue());
    run.export(Export.ATTITUDE, tables.attitude());
    return tables;
  }

  static Sphaera.Tables tables(Path in, String extension) {
    return new Sphaera.Tables(
        in.resolve("observations." + extension),
        in.resolve("start." + extension),
        in.resolve("attitude." + extension));
  }

  final Run solveTables(Sphaera.Tables tables) {
    return solveTables(tables, 1e-5);
  }

  final Run solveTables(Sphaera.Tables tables, double tolerance) {
    Scenario scenario =
        Scenario.DEFAULTS
            .with(ColumnKeys.BUILT_IN_ORBIT, true)
            .with(Keys.KNOT_INTERVAL_S, 100.0)
            .with(Keys.SCHEME, Keys.Scheme.CG)
            .with(Keys.TOLERANCE, tolerance);
    TinyRuns.quick().importTables(tables, scenario, folder.resolve("imported"));
    return TinyRuns.quick().solve(folder.resolve("imported"), UnaryOperator.identity());
  }

  final Path rewritten(Path table, Consumer<List<ObservationRow>> edit) {
    List<ObservationRow> rows = new ArrayList<>();
    ObservationTable.read(table, ReadOptions.DEFAULT, rows::add);
    edit.accept(rows);
    Path file = folder.resolve("edited.csv");
    try (RowWriter<ObservationRow> out = ObservationTable.writer(file)) {
      rows.forEach(out);
      out.commit();
    }
    return file;
  }
}
