package org.sphaera.table.epoch;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.column.Layout;
import org.sphaera.table.column.Table;
import org.sphaera.table.format.Field;
import org.sphaera.table.input.Findings;
import org.sphaera.table.input.ReadReport;

/**
 * Reads epoch astrometry: the Gaia archive's tables, where a row is a transit and array cells hold
 * its CCDs, and flat tables with a row for each CCD. It gathers each source's rows, which may be
 * mixed with those of others, or spread over the files of a zip.
 */
public final class EpochReader {
  public static final Layout LAYOUT =
      new Layout(
          "a table of epoch astrometry",
          List.of(
              Field.OBS_TIME_TCB,
              Field.CENTROID_POS_AL,
              Field.CENTROID_POS_ERROR_AL,
              Field.SCAN_POS_ANGLE,
              Field.PARALLAX_FACTOR_AL),
          List.of(
              Field.SOURCE_ID,
              Field.OBS_TIME_BARY_CORR,
              Field.USED_BY_AGIS_AL,
              Field.OUTLIER_FLAG,
              Field.RA0,
              Field.DEC0,
              Field.TRANSIT_ID,
              Field.CCD,
              Field.ZETA,
              Field.COLOUR_FACTOR_AL,
              Field.AGIS_SOURCE_EXCESS_NOISE,
              Field.G_MAG,
              Field.NU_EFF,
              Field.RADIAL_VELOCITY));

  /** A global solution must also know whose a measurement is, and when and where it was made. */
  private static final Layout ARCHIVE_LAYOUT =
      LAYOUT.extended(
          "the Gaia archive's epoch astrometry",
          List.of(
              Field.SOURCE_ID, Field.TRANSIT_ID, Field.RA0, Field.DEC0, Field.OBS_TIME_BARY_CORR),
          List.of());

  /** What Gaia's calibration depends on. An import always keeps these columns. */
  private static final List<String> CALIBRATION_COLUMNS =
      List.of("ac_rate", "g_class", "gates", "mu", "source_dist_to_last_ci", "sub_pixel_coord");

  /** So many measurements, some 10 MB, are held before it is worth a pass to find the ends. */
  private static final int HELD_MEASUREMENTS = 100_000;

  private final Path file;
  private final Layout layout;
  private final List<String> keep;
  private final ReadOptions options;
  private final Consumer<EpochAstrometry> sources;
  private final Map<String, EpochSource> unfinished = new HashMap<>();

  /** The last row of each unfinished source; null as long as all the sources are simply held. */
  private @Nullable Map<String, Long> lastRows;

  private long held;

  private EpochReader(
      Path file,
      Layout layout,
      List<String> keep,
      ReadOptions options,
      Consumer<EpochAstrometry> sources) {
    this.keep = keep;
    this.file = file;
    this.layout = layout;
    this.options = options;
    this.sources = sources;
  }

  /**
   * Hands each source that has a usable measurement to {@code sources}, in the order of their last
   * rows. A table without ids is one source, named after the file, unless its reference positions
   * differ. Repeats of a measurement are dropped.
   */
  public static ReadReport read(Path file, ReadOptions options, Consumer<EpochAstrometry> sources) {
    return new EpochReader(file, LAYOUT, List.of(), options, sources).read();
  }

  /**
   * Like {@link #read}, but refuses a table without the columns that a global solution needs. The
   * measurements keep some further columns, and the calibration's.
   */
  public static ReadReport readArchive(
      Path file, ReadOptions options, List<String> keep, Consumer<EpochAstrometry> sources) {
    List<String> kept =
        Stream.concat(CALIBRATION_COLUMNS.stream(), keep.stream()).distinct().toList();
    return new EpochReader(file, ARCHIVE_LAYOUT, kept, options, sources).read();
  }

  private ReadReport read() {
    Findings findings = Table.read(file, layout, options, this::gather);
    finishAll(source -> true, findings);
    ReadReport report = findings.report();
    if (report.skipped() == report.rows()) {
      throw findings.refusal("no measurement is usable. " + String.join(" ", report.notes()));
    }
    return report;
  }

  private void gather(Table table) {
    Findings findings = table.findings();
    EpochIds ids = new EpochIds(table);
    EpochRows rows = new EpochRows(table, layout.required().contains(Field.TRANSIT_ID), keep);
    while (table.next()) {
      EpochSource source = unfinished.computeIfAbsent(ids.next(), EpochSource::new);
      source.lastRow = findings.rows;
      held += 1 + rows.addTo(source);
      if (lastRows == null && held > HELD_MEASUREMENTS) {
        Map<String, Long> ends = findEnds();
        lastRows = ends;
        finishAll(other -> ends.remove(other.id, other.lastRow), findings);
      } else if (lastRows != null && lastRows.remove(source.id, source.lastRow)) {
        finish(source, findings);
      }
    }
  }

  /** A pass of its own over the ids, so that only unfinished sources need be held from now on. */
  private Map<String, Long> findEnds() {
    Map<String, Long> ends = new HashMap<>();
    Table.read(
        file,
        layout,
        options,
        table -> {
          EpochIds ids = new EpochIds(table);
          while (table.next()) {
            ends.put(ids.next(), table.findings().rows);
          }
        });
    return ends;
  }

  private void finishAll(Predicate<EpochSource> complete, Findings findings) {
    List<EpochSource> waiting = new ArrayList<>(unfinished.values());
    waiting.sort(Comparator.comparingLong(source -> source.lastRow));
    for (EpochSource source : waiting) {
      if (complete.test(source)) {
        finish(source, findings);
      }
    }
  }

  private void finish(EpochSource source, Findings findings) {
    unfinished.remove(source.id);
    source.finish(findings).ifPresent(sources);
  }
}
