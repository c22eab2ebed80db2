package org.sphaera.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.comparison.Comparison;
import org.sphaera.driver.Sphaera;
import org.sphaera.export.ComparisonTables;
import org.sphaera.file.Folders;
import org.sphaera.report.ComparisonReport;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.table.write.TableWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "compare",
    description =
        "The frame, the accuracy and the correlations of a catalogue against a reference.")
final class CompareCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "A", description = "A run or a catalogue.")
  private Path first;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "B",
      description =
          "The run or catalogue to subtract. Default: a simulated run's truth, and else quasars at rest.")
  private @Nullable Path second;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the tables and report.html.")
  private Path folder;

  @Option(
      names = "--radius",
      paramLabel = "ARCSEC",
      description = "Match by position at a common epoch, in place of ids.")
  private double radius = Double.NaN;

  @Option(
      names = "--bands",
      split = ",",
      paramLabel = "G",
      description = "Also fit a frame to each band between these magnitudes.")
  private List<Double> bands = new ArrayList<>();

  @Option(
      names = "--differences",
      paramLabel = "FILE",
      description = "Also write differences.csv as this table, of any format and with units.")
  private @Nullable Path differences;

  @Option(
      names = "--first-column",
      paramLabel = "NAME=COLUMN",
      description = "--column, for A alone.")
  private Map<String, String> firstColumns = new LinkedHashMap<>();

  @Option(names = "--first-epoch", paramLabel = "YEAR", description = "--epoch, for A alone.")
  private @Nullable String firstEpoch;

  @Option(names = "--first-frame", paramLabel = "NAME", description = "--frame, for A alone.")
  private String firstFrame = "";

  @Option(
      names = "--second-column",
      paramLabel = "NAME=COLUMN",
      description = "--column, for B alone.")
  private Map<String, String> secondColumns = new LinkedHashMap<>();

  @Option(names = "--second-epoch", paramLabel = "YEAR", description = "--epoch, for B alone.")
  private @Nullable String secondEpoch;

  @Option(names = "--second-frame", paramLabel = "NAME", description = "--frame, for B alone.")
  private String secondFrame = "";

  @Mixin private RunnerOptions runner;
  @Mixin private CatalogueOptions tables;

  @Override
  public Integer call() {
    ComparisonTables.requireRoom(folder);
    Comparison.Plan plan = new Comparison.Plan(radius, bands);
    if (differences != null) {
      TableWriter.checkPath(differences);
      OwnFiles.requireNoInput(
          differences,
          Stream.concat(Stream.of(first), Stream.ofNullable(second))
              .flatMap(
                  side -> Files.isDirectory(side) ? Folders.list(side).stream() : Stream.of(side))
              .toList());
    }
    Comparison comparison;
    try (Sphaera sphaera = runner.open(err(), tables.options())) {
      comparison =
          sphaera.compare(
              first,
              CatalogueOptions.of(firstColumns, null, firstEpoch, firstFrame),
              second,
              CatalogueOptions.of(secondColumns, null, secondEpoch, secondFrame),
              plan);
    }
    SummaryText.print(comparison, out());
    out().printf("  %-15s %s%n", "report", ComparisonReport.write(comparison, folder, differences));
    return Main.DONE;
  }
}
