package org.sphaera.input.epoch;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.Layout;
import org.sphaera.input.column.Table;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.read.Findings;
import org.sphaera.table.read.ReadReport;
import org.sphaera.table.read.TableFiles;
import org.sphaera.work.InOrder;

/**
 * Reads epoch astrometry: the Gaia archive's tables, where a row is a transit and array cells hold
 * its CCDs, and flat tables with a row for each CCD. It gathers each source's rows, which may be
 * mixed with those of others, or spread over files.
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
              Field.RADIAL_VELOCITY,
              Field.RADIAL_VELOCITY_ERROR,
              Field.SIN_SCAN_POS_ANGLE,
              Field.COS_SCAN_POS_ANGLE),
          List.of(List.of(Field.SIN_SCAN_POS_ANGLE, Field.COS_SCAN_POS_ANGLE)));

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

  /** So many rows are held before it is worth a pass to find where each source ends. */
  private static final int HELD_ROWS = 20_000;

  /** The rows that one task turns into measurements. */
  private static final int BATCH_ROWS = 2000;

  /** Files up to this size, in bytes, are read whole and several at once. */
  private static final long SMALL_FILE = 1 << 22;

  private final List<Path> files;
  private final boolean forImport;
  private final List<String> keep;
  private final ReadOptions options;
  private final Findings findings;
  private final Map<String, Waiting> unfinished = new HashMap<>();
  private final List<Waiting> batch = new ArrayList<>();
  private long row;
  private int batchRows;

  /** The last row of each unfinished source; null as long as all the sources are simply held. */
  private @Nullable Map<String, Long> lastRows;

  /** A source's rows so far. They are counted through all files. */
  private static final class Waiting {
    final String id;
    final List<Table.Row> rows = new ArrayList<>();
    long lastRow;

    Waiting(String id) {
      this.id = id;
    }
  }

  private record Part<T>(List<T> items, Findings findings) {}

  private EpochReader(List<Path> paths, boolean forImport, List<String> keep, ReadOptions options) {
    files = paths.stream().flatMap(path -> TableFiles.of(path).stream()).distinct().toList();
    this.forImport = forImport;
    this.keep = keep;
    this.options = options;
    findings = new Findings(paths.get(0));
  }

  /**
   * Hands each source that has a usable measurement to {@code sources}, in the order of their last
   * rows. A table without ids is one source, named after the file, unless its reference positions
   * differ. Repeats of a measurement are dropped.
   */
  public static ReadReport read(Path file, ReadOptions options, Consumer<EpochAstrometry> sources) {
    return read(List.of(file), options, source -> source, sources);
  }

  /**
   * Likewise for files and folders. {@code work} runs on all processors, and {@code results} on
   * this thread.
   */
  public static <T> ReadReport read(
      List<Path> paths,
      ReadOptions options,
      Function<EpochAstrometry, T> work,
      Consumer<T> results) {
    Findings findings = new EpochReader(paths, false, List.of(), options).read(work, results);
    ReadReport report = findings.report();
    if (report.skipped() == report.rows()) {
      throw findings.refusal("no measurement is usable. " + String.join(" ", report.notes()));
    }
    return report;
  }

  /** Like {@link #read}, for one of many files, which may have nothing usable. */
  public static ReadReport readPart(
      Path file, ReadOptions options, Consumer<EpochAstrometry> sources) {
    return new EpochReader(List.of(file), false, List.of(), options).readPart(sources);
  }

  private ReadReport readPart(Consumer<EpochAstrometry> sources) {
    findings.partial = true;
    return read(source -> source, sources).report();
  }

  /**
   * Like {@link #readPart}, for one file of a sample: it needs the columns that a global solution
   * needs, but may have nothing usable. The sources keep the archive's rows, and some further
   * columns.
   */
  public static ReadReport readArchive(
      Path file, ReadOptions options, List<String> keep, Consumer<EpochAstrometry> sources) {
    List<String> kept =
        Stream.concat(CALIBRATION_COLUMNS.stream(), keep.stream()).distinct().toList();
    return new EpochReader(List.of(file), true, kept, options).readPart(sources);
  }

  private <T> Findings read(Function<EpochAstrometry, T> work, Consumer<T> results) {
    // What is said of the tables comes first, and then what is said of their rows.
    Findings ofRows = new Findings(files.get(0));
    try (InOrder<Part<T>> tasks =
        new InOrder<>(
            part -> {
              ofRows.add(part.findings);
              part.items.forEach(results);
            })) {
      Runnable flush =
          () -> {
            List<Waiting> sources = List.copyOf(batch);
            batch.clear();
            batchRows = 0;
            tasks.submit(() -> convert(sources, work));
          };
      scan(
          findings,
          table -> {
            // This checks the units, and tells the table which columns to put aside.
            new EpochRows(table, forImport, keep);
            return table::putAside;
          },
          (id, cells) -> gather(id, cells, flush));
      finishAll(source -> true, flush);
      flush.run();
      tasks.drain();
    }
    findings.add(ofRows);
    return findings;
  }

  /** Shows each row's id and what {@code reader} takes from it, in the order of the files. */
  private <R> void scan(
      Findings found, Function<Table, Supplier<R>> reader, BiConsumer<String, R> rows) {
    try (InOrder<Part<Map.Entry<String, R>>> ahead =
        new InOrder<>(
            part -> {
              found.add(part.findings);
              part.items.forEach(one -> rows.accept(one.getKey(), one.getValue()));
            })) {
      for (Path file : files) {
        long size = TableFiles.size(file);
        if (size == 0 && (findings.partial || files.size() > 1)) {
          found.emptyFile(String.valueOf(file.getFileName()));
        } else if (size < SMALL_FILE && files.size() > 1) {
          ahead.submit(
              () -> {
                List<Map.Entry<String, R>> all = new ArrayList<>();
                return new Part<>(
                    all, scan(file, reader, (id, one) -> all.add(Map.entry(id, one))));
              });
        } else {
          ahead.drain();
          found.add(scan(file, reader, rows));
        }
      }
      ahead.drain();
    }
  }

  private <R> Findings scan(
      Path file, Function<Table, Supplier<R>> reader, BiConsumer<String, R> rows) {
    return Table.read(
        file,
        forImport ? ARCHIVE_LAYOUT : LAYOUT,
        options,
        table -> {
          EpochIds ids = new EpochIds(table);
          Supplier<R> cells = reader.apply(table);
          while (table.next()) {
            rows.accept(ids.next(), cells.get());
          }
        });
  }

  private void gather(String id, Table.Row cells, Runnable flush) {
    Waiting source = unfinished.computeIfAbsent(id, Waiting::new);
    source.rows.add(cells);
    source.lastRow = ++row;
    if (lastRows == null && row > HELD_ROWS) {
      Map<String, Long> ends = findEnds();
      lastRows = ends;
      finishAll(other -> ends.remove(other.id, other.lastRow), flush);
    } else if (lastRows != null && lastRows.remove(id, row)) {
      finish(source, flush);
    }
  }

  /** A pass of its own over the ids, so that only unfinished sources need be held from now on. */
  private Map<String, Long> findEnds() {
    Map<String, Long> ends = new HashMap<>();
    long[] count = {0};
    scan(new Findings(files.get(0)), table -> () -> true, (id, unused) -> ends.put(id, ++count[0]));
    return ends;
  }

  private void finishAll(Predicate<Waiting> complete, Runnable flush) {
    unfinished.values().stream()
        .sorted(Comparator.comparingLong(source -> source.lastRow))
        .filter(complete)
        .toList()
        .forEach(source -> finish(source, flush));
  }

  private void finish(Waiting source, Runnable flush) {
    unfinished.remove(source.id);
    batch.add(source);
    batchRows += source.rows.size();
    if (batchRows >= BATCH_ROWS) {
      flush.run();
    }
  }

  /** One task. */
  private <T> Part<T> convert(List<Waiting> sources, Function<EpochAstrometry, T> work) {
    Part<T> part = new Part<>(new ArrayList<>(), new Findings(files.get(0)));
    Map<Table, EpochRows> readers = new HashMap<>();
    Table.Row[] current = new Table.Row[1];
    for (Waiting waiting : sources) {
      EpochSource source = new EpochSource(waiting.id);
      for (Table.Row cells : waiting.rows) {
        current[0] = cells;
        readers
            .computeIfAbsent(
                cells.table(),
                table ->
                    new EpochRows(
                        table.replay(() -> current[0], part.findings, files.size() > 1),
                        forImport,
                        keep))
            .addTo(source);
      }
      source.finish(part.findings).map(work).ifPresent(part.items::add);
    }
    return part;
  }
}
