package org.sphaera.driver.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.sphaera.table.write.Column.Type.DOUBLE;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.driver.session.StoredRun;
import org.sphaera.effects.Estimate;
import org.sphaera.error.RunFailedException;
import org.sphaera.file.AtomicFile;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.scheme.Iteration;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.store.run.RunDirectory;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;
import org.sphaera.work.Threads;

/** The files that people read in a run directory. Each can be made again from the last commit. */
public final class Results {
  private static final String CATALOGUE = "catalogue.csv";
  private static final String CALIBRATION = "calibration.csv";
  private static final String ITERATIONS = "iterations.csv";
  private static final String SUMMARY = "summary.json";

  private Results() {}

  /** Removes the results of an earlier solution, which further passes would outdate. */
  public static void discard(RunDirectory directory) {
    List<String> outdated =
        List.of(
            SUMMARY,
            "report.html",
            CATALOGUE,
            ComparisonTables.ACCURACY,
            CALIBRATION,
            ResidualFindings.EVENTS_FILE,
            ITERATIONS);
    OwnFiles found =
        OwnFiles.named(
            directory.root(),
            name -> outdated.contains(name) || name.matches(AtomicFile.TEMPORARY_NAME));
    if (!found.files().isEmpty()) {
      directory.requireLock();
      found.remove();
    }
  }

  /**
   * Refuses, before the work, a user's file that has the name of a result which is sure to come.
   */
  public static void requireRoom(RunDirectory directory, boolean simulated) {
    if (simulated) {
      place(directory.root(), ComparisonTables.ACCURACY);
    }
    Stream.of(SUMMARY, CATALOGUE, ITERATIONS).forEach(name -> place(directory.root(), name));
  }

  /** Where a result goes, unless another's file is there. */
  static Path place(Path root, String name) {
    Path file = root.resolve(name);
    OwnFiles.requireReplaceable(file);
    return file;
  }

  /** Writes all tables that apply. */
  public static void write(StoredRun run) {
    writeTruth(run);
    writeIterations(run);
    if (run.hasCatalogue()) {
      writeCatalogue(run);
      writeCalibration(run);
      ResidualFindings.writeEvents(run);
    }
  }

  /** Writes a record of figures as JSON. */
  public static void writeSummary(StoredRun run, Record summary) {
    run.directory.writeText(SUMMARY, json(summary).toPrettyString() + "\n");
  }

  public static void writeTruth(StoredRun run) {
    Path file = run.directory().resolve("truth.csv");
    if (!run.hasTruth() || Files.exists(file)) {
      return;
    }
    writeByShard(
        run, file, CatalogueTable.TRUTH, (out, shard) -> Exporter.truthOfShard(run, shard, out));
  }

  private static void writeCatalogue(StoredRun run) {
    writeByShard(
        run,
        place(run.directory(), CATALOGUE),
        CatalogueTable.columns(run.scenario()),
        (out, shard) ->
            run.sources(shard, false)
                .forEach(source -> out.accept(CatalogueTable.row(source, run.scenario()))));
  }

  /** Writes a CSV file whose shards are read and put into words on all processors. */
  private static void writeByShard(
      StoredRun run, Path file, List<Column> columns, ObjIntConsumer<RowWriter<Object[]>> rows) {
    try (AtomicFile staged = new AtomicFile(file, AtomicFile.Durability.FORCED)) {
      Threads.map(
          run.shards(),
          shard -> {
            StringWriter text = new StringWriter();
            try (RowWriter<Object[]> out = TableWriter.csv(text, columns)) {
              rows.accept(out, shard);
              out.commit();
            }
            int afterHeader = shard == 0 ? 0 : text.getBuffer().indexOf("\n") + 1;
            return text.getBuffer().substring(afterHeader).getBytes(UTF_8);
          },
          bytes -> {
            try {
              staged.stream().write(bytes);
            } catch (IOException e) {
              throw cannotWrite(file, e);
            }
          });
      staged.commit();
    } catch (IOException e) {
      throw cannotWrite(file, e);
    }
  }

  private static RunFailedException cannotWrite(Path file, IOException cause) {
    return new RunFailedException(
        "cannot write %s (%s); make room or allow writing there, then repeat the command"
            .formatted(file, cause.getMessage()),
        cause);
  }

  private static void writeIterations(StoredRun run) {
    List<Column> columns = new ArrayList<>();
    columns.add(new Column("pass", Column.Type.INT));
    columns.add(new Column("phase", Column.Type.STRING));
    columns.add(new Column("exact", Column.Type.BOOLEAN));
    Stream.of(
            Stream.of("Q", "alpha", "beta", "rho", "U1", "U2", "R_k"),
            Astrometry.NAMES.stream().map(name -> "rms_update_" + name + "_uas"),
            PassResult.QUANTILES.stream().map(level -> "update_parallax_q" + level + "_uas"),
            Astrometry.NAMES.stream().map(name -> "rms_error_" + name + "_uas"),
            Stream.of("truncation_estimate_uas", "smallest_eigenvalue", "weight_change", "seconds"))
        .flatMap(names -> names)
        .forEachOrdered(name -> columns.add(new Column(name, DOUBLE)));
    columns.add(new Column("note", Column.Type.STRING));
    try (RowWriter<Object[]> out =
        TableWriter.open(place(run.directory(), ITERATIONS), columns, false)) {
      for (Iteration i : run.passes()) {
        List<Object> cells =
            new ArrayList<>(
                List.of(
                    i.pass(),
                    i.phase().name().toLowerCase(Locale.ROOT),
                    i.exact(),
                    i.q(),
                    i.alpha(),
                    i.beta(),
                    i.rho(),
                    i.u1(),
                    i.u2(),
                    i.correlation()));
        Stream.of(i.updateRms(), i.updateQuantiles(), i.errorRms())
            .flatMapToDouble(Arrays::stream)
            .forEachOrdered(cells::add);
        cells.addAll(
            List.of(i.truncationUas(), i.eigenvalue(), i.weightChange(), run.seconds(i), i.note()));
        out.accept(cells.toArray());
      }
      out.commit();
    }
  }

  private static void writeCalibration(StoredRun run) {
    List<Estimate> fitted = run.fitted();
    if (fitted.isEmpty()) {
      return;
    }
    List<Column> columns =
        new ArrayList<>(
            List.of(
                new Column("name", Column.Type.STRING),
                new Column("unit", Column.Type.STRING),
                new Column("value", DOUBLE),
                new Column("error", DOUBLE),
                new Column("true", DOUBLE),
                new Column("effect", Column.Type.STRING),
                new Column("term", Column.Type.INT)));
    List<String> labels =
        fitted.stream()
            .flatMap(f -> f.place().cell().keySet().stream())
            .distinct()
            .filter(label -> !label.equals("granule"))
            .toList();
    List<String> cell = Stream.concat(Stream.of("granule"), labels.stream()).toList();
    Column.withNumbers(columns, cell).stream()
        .skip(columns.size())
        .forEach(label -> columns.add(new Column(label.name(), Column.Type.STRING)));
    try (RowWriter<Object[]> out =
        TableWriter.open(place(run.directory(), CALIBRATION), columns, false)) {
      for (Estimate f : fitted) {
        List<Object> cells =
            new ArrayList<>(
                List.of(
                    f.parameter().name(),
                    f.parameter().unit(),
                    f.value(),
                    f.error(),
                    f.truth(),
                    f.place().effect(),
                    f.place().term()));
        cell.forEach(
            label ->
                cells.add(
                    f.place().cell().getOrDefault(label, label.equals("granule") ? "1" : "")));
        out.accept(cells.toArray());
      }
      out.commit();
    }
  }

  private static JsonNode json(Record summary) {
    ObjectNode tree =
        new ObjectMapper()
            .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .valueToTree(summary);
    tree.properties()
        .removeIf(
            entry ->
                entry.getValue().isNull()
                    || (entry.getValue().isObject() && entry.getValue().isEmpty()));
    tidy(tree);
    return tree;
  }

  /** JSON has no NaN, and Java no fields called true or false. */
  private static void tidy(ObjectNode node) {
    if (node.has("truth")) {
      node.set("true", node.remove("truth"));
    }
    if (node.has("false_alarms")) {
      node.set("false", node.remove("false_alarms"));
    }
    node.properties()
        .forEach(
            entry -> {
              if (entry.getValue() instanceof ObjectNode inner) {
                tidy(inner);
              } else if (entry.getValue().isDouble()
                  && !Double.isFinite(entry.getValue().asDouble())) {
                entry.setValue(node.nullNode());
              }
            });
  }
}
