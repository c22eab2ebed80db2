package org.sphaera.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Utc;
import org.sphaera.driver.Run;
import org.sphaera.file.AtomicFile;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.Key;
import org.sphaera.scheme.Iteration;
import org.sphaera.statistics.AttitudeEvent;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.store.run.RunDirectory;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.RowLayout;

/** The files that people read in a run directory. Each can be made again from the last commit. */
public final class Results {
  /** The file that lists the clanks and hits, in a run that has any. */
  public static final String EVENTS = "events.csv";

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
            EVENTS,
            ITERATIONS);
    OwnFiles found =
        OwnFiles.named(
            directory.root(),
            name -> outdated.contains(name) || name.matches(AtomicFile.TEMPORARY_NAME));
    if (!found.files().isEmpty()) {
      directory.requireLock();
      found.remove();
    }
    if (Files.exists(directory.root().resolve("catalogue.hats/.sphaera"))
        && SourceTable.inHats(StoredRun.open(directory.root()))) {
      directory.requireLock();
      Hats.remove(directory.root().resolve("catalogue.hats"));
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
      SourceTable.CATALOGUE.publish(run);
      writeCalibration(run);
    }
  }

  /** Writes a record of figures as JSON. */
  public static void writeSummary(StoredRun run, Record summary) {
    run.directory.writeText(SUMMARY, json(summary).toPrettyString() + "\n");
  }

  public static void writeTruth(StoredRun run) {
    Path place = SourceTable.TRUTH.in(run);
    if (run.hasTruth()
        && !Files.exists(SourceTable.inHats(run) ? place.resolve("properties") : place)) {
      SourceTable.TRUTH.publish(run);
    }
  }

  private static void writeIterations(StoredRun run) {
    RowLayout<Iteration> table =
        new RowLayout<Iteration>()
            .add("pass", Column.Type.INT, Iteration::pass)
            .text("phase", pass -> Key.label(pass.phase()))
            .add("exact", Column.Type.BOOLEAN, Iteration::exact)
            .number("Q", Iteration::q)
            .number("alpha", Iteration::alpha)
            .number("beta", Iteration::beta)
            .number("rho", Iteration::rho)
            .number("U1", Iteration::u1)
            .number("U2", Iteration::u2)
            .number("R_k", Iteration::correlation);
    addEach(table, "rms_update_%s_uas", Astrometry.NAMES, Iteration::updateRms);
    addEach(table, "update_parallax_q%s_uas", PassResult.QUANTILES, Iteration::updateQuantiles);
    addEach(table, "rms_error_%s_uas", Astrometry.NAMES, Iteration::errorRms);
    table
        .number("truncation_estimate_uas", Iteration::truncationUas)
        .number("smallest_eigenvalue", Iteration::eigenvalue)
        .number("weight_change", Iteration::weightChange)
        .number("seconds", run::seconds)
        .text("note", Iteration::note)
        .write(place(run.directory(), ITERATIONS), run.passes());
  }

  private static void addEach(
      RowLayout<Iteration> table,
      String pattern,
      List<?> names,
      Function<Iteration, double[]> values) {
    IntStream.range(0, names.size())
        .forEach(j -> table.number(pattern.formatted(names.get(j)), pass -> values.apply(pass)[j]));
  }

  private static void writeCalibration(StoredRun run) {
    List<Run.Fitted> fitted = run.fitted().all();
    if (fitted.isEmpty()) {
      return;
    }
    RowLayout<Run.Fitted> table =
        new RowLayout<Run.Fitted>()
            .text("name", f -> f.parameter().name())
            .text("unit", f -> f.parameter().unit())
            .number("value", Run.Fitted::value)
            .number("error", Run.Fitted::error)
            .number("true", Run.Fitted::truth)
            .text("effect", f -> f.place().effect())
            .add("term", Column.Type.INT, f -> f.place().term());
    List<Column> fixed = table.columns();
    table.text("granule", f -> f.place().cell().getOrDefault("granule", "1"));
    fitted.stream()
        .flatMap(f -> f.place().cell().keySet().stream())
        .distinct()
        .filter(label -> !label.equals("granule"))
        .forEachOrdered(
            label ->
                table.text(
                    Column.freeName(label, fixed), f -> f.place().cell().getOrDefault(label, "")));
    table.write(place(run.directory(), CALIBRATION), fitted);
  }

  /** The clanks and hits, if there are any. */
  public static void writeEvents(StoredRun run, List<AttitudeEvent> events) {
    if (!events.isEmpty()) {
      new RowLayout<AttitudeEvent>()
          .text("time_utc", event -> Utc.format(event.time()))
          .add("obs_time_tcb", Column.Type.LONG, AttitudeEvent::time)
          .text("kind", event -> Key.label(event.type()))
          .number("size", AttitudeEvent::size)
          .text("unit", event -> event.type() == AttitudeEvent.Type.CLANK ? "mas" : "mas/s")
          .number("significance", AttitudeEvent::significance)
          .write(place(run.directory(), EVENTS), events);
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
