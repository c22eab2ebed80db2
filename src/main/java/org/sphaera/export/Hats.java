package org.sphaera.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.sphaera.astrometry.Healpix;
import org.sphaera.error.BadInputException;
import org.sphaera.file.AtomicFile;
import org.sphaera.file.FileFailures;
import org.sphaera.file.Folders;
import org.sphaera.pipeline.task.Tally;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.run.RunHandle;
import org.sphaera.run.StoredRun;
import org.sphaera.store.Locations;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.RowLayout;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;

/**
 * Writes a table of sources in the HATS layout: a Parquet file for each HEALPix cell, with smaller
 * cells where the sky is crowded. Shards are patches of sky, so a cell's writer reads only a few.
 */
public final class Hats {
  static final String EXTENSION = ".hats";

  /** A cell is split while its shards have more rows. Tests lower it. */
  static long mostRows = 100_000;

  /** The level of the column that orders the rows. */
  private static final int LEVEL = 29;

  private static final Column INDEX =
      new Column(
          "_healpix_29", Column.Type.LONG, "", "pos.healpix", "Nested HEALPix cell of order 29");

  /**
   * An empty file, the first to be written, by which a later export knows that it may replace the
   * rest.
   */
  private static final String MARK = ".sphaera";

  private static final Pattern OWN =
      Pattern.compile(
          "properties|partition_info\\.csv|dataset(/_common_metadata|/Norder=\\d+(/Dir=\\d+(/Npix=\\d+\\.parquet)?)?)?|(.*/)?"
              + AtomicFile.TEMPORARY_NAME);

  /** A shard's rows lie between two cells of that level. */
  private record Patch(int shard, long first, long last, long rows) implements Serializable {}

  private record Cell(int order, long pixel, List<Integer> shards) implements Serializable {}

  private record Written(int cell, long rows) implements Serializable {}

  private record Placing(RunHandle run, SourceTable table) implements Tally.Listing<Patch> {
    @Override
    public ArrayList<Patch> of(Workspace workspace, int shard) {
      LongSummaryStatistics cells =
          table.rows(run.get(), shard).stream().mapToLong(Hats::index).summaryStatistics();
      return new ArrayList<>(
          List.of(new Patch(shard, cells.getMin(), cells.getMax(), cells.getCount())));
    }
  }

  private record Writing(RunHandle run, SourceTable table, String folder, List<Cell> cells)
      implements Tally.Listing<Written> {
    @Override
    public ArrayList<Written> of(Workspace workspace, int number) {
      Cell cell = cells.get(number);
      List<Object[]> rows =
          cell.shards.stream()
              .flatMap(shard -> table.rows(run.get(), shard).stream())
              .map(row -> ArrayUtils.insert(0, row, index(row)))
              .filter(row -> ((Long) row[0] >> (2 * (LEVEL - cell.order))) == cell.pixel)
              .sorted(Comparator.comparingLong(row -> (Long) row[0]))
              .toList();
      if (rows.isEmpty()) {
        return new ArrayList<>();
      }
      Path place =
          Locations.path(folder)
              .resolve("dataset/Norder=" + cell.order + "/Dir=" + cell.pixel / 10_000 * 10_000);
      Folders.make(place, "--to");
      open(run.get(), table, place.resolve("Npix=" + cell.pixel + ".parquet"))
          .writeAll(rows::forEach);
      return new ArrayList<>(List.of(new Written(number, rows.size())));
    }
  }

  private Hats() {}

  /** Whether a path asks for this layout. */
  public static boolean names(Path path) {
    return String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT).endsWith(EXTENSION);
  }

  /** The properties come last, as the sign that the rest is there. */
  static void write(StoredRun run, SourceTable table, Path folder) {
    remove(folder);
    Folders.make(folder.resolve("dataset"), "--to");
    writeText(folder.resolve(MARK), "");
    RunHandle handle = new RunHandle(run);
    List<Patch> patches =
        run.place().sum("Placing the sources", run.shards(), new Placing(handle, table));
    List<Cell> cells = new ArrayList<>();
    IntStream.range(0, Healpix.cells(0)).forEach(face -> split(0, face, patches, cells));
    List<Written> written =
        run.place()
            .sum(
                "Writing " + folder.getFileName(),
                cells.size(),
                new Writing(handle, table, folder.toAbsolutePath().toString(), cells));
    open(run, table, folder.resolve("dataset/_common_metadata")).writeAll(out -> {});
    new RowLayout<Written>()
        .add("Norder", Column.Type.INT, part -> cells.get(part.cell).order)
        .add("Npix", Column.Type.LONG, part -> cells.get(part.cell).pixel)
        .write(folder.resolve("partition_info.csv"), written);
    writeText(
        folder.resolve("properties"),
        String.join(
            "\n",
            "obs_collection="
                + String.valueOf(folder.getFileName())
                    .replaceFirst("(?i)\\.hats$", "")
                    .replaceAll("[^\\w.-]", "_"),
            "dataproduct_type=object",
            "hats_nrows=" + written.stream().mapToLong(Written::rows).sum(),
            "hats_col_ra=ra",
            "hats_col_dec=dec",
            "hats_col_healpix=" + INDEX.name(),
            "hats_col_healpix_order=" + LEVEL,
            "hats_order="
                + written.stream().mapToInt(part -> cells.get(part.cell).order).max().orElse(0),
            "hats_npix_suffix=.parquet",
            "hats_builder=Sphaera",
            ""));
  }

  /** Removes a folder that was written here. Any other file in it, or in its place, is refused. */
  static void remove(Path folder) {
    OwnFiles.refuseLink(folder);
    List<Path> found = new ArrayList<>();
    if (Files.isRegularFile(folder)) {
      throw inTheWay(folder);
    }
    collect(folder, folder, Files.exists(folder.resolve(MARK)), found);
    found.sort(Comparator.comparing(file -> !file.endsWith("properties")));
    new OwnFiles(
            found.stream().filter(Files::isRegularFile).toList(),
            found.stream().filter(Files::isDirectory).toList(),
            List.of())
        .remove();
  }

  private static void collect(Path root, Path folder, boolean marked, List<Path> found) {
    for (Path entry : Folders.list(folder)) {
      OwnFiles.refuseLink(entry);
      if (Files.isDirectory(entry)) {
        collect(root, entry, marked, found);
      }
      if (OWN.matcher(root.relativize(entry).toString()).matches()
          && (marked || Files.isDirectory(entry))) {
        found.add(entry);
      } else if (!String.valueOf(entry.getFileName()).startsWith(".")) {
        throw inTheWay(entry);
      }
    }
  }

  private static BadInputException inTheWay(Path file) {
    return new BadInputException(
        file + " is not part of a catalogue that Sphaera wrote; move it, or choose another folder");
  }

  private static void split(int order, long pixel, List<Patch> near, List<Cell> cells) {
    int shift = 2 * (LEVEL - order);
    List<Patch> within =
        near.stream()
            .filter(patch -> patch.first >> shift <= pixel && pixel <= patch.last >> shift)
            .toList();
    // A patch that spans many cells must not split them all: each counts by its share of the cell.
    double rows =
        within.stream()
            .mapToDouble(
                patch ->
                    (double) patch.rows
                        / (double) (1 + (patch.last >> shift) - (patch.first >> shift)))
            .sum();
    if (rows > (double) mostRows && order < Healpix.FINEST) {
      IntStream.range(0, 4).forEach(child -> split(order + 1, 4 * pixel + child, within, cells));
    } else if (rows > 0) {
      cells.add(new Cell(order, pixel, within.stream().map(Patch::shard).toList()));
    }
  }

  private static long index(Object[] row) {
    return Healpix.index(
        LEVEL, (Double) row[CatalogueTable.RA_COLUMN], (Double) row[CatalogueTable.RA_COLUMN + 1]);
  }

  private static RowWriter<Object[]> open(StoredRun run, SourceTable table, Path file) {
    return TableWriter.open(
        file,
        Stream.concat(Stream.of(INDEX), table.columns(run).stream()).toList(),
        run.commit.getOrigin().getIntegerIds());
  }

  private static void writeText(Path file, String text) {
    try (AtomicFile staged = new AtomicFile(file, AtomicFile.Durability.FORCED)) {
      staged.stream().write(text.getBytes(UTF_8));
      staged.commit();
    } catch (IOException e) {
      throw FileFailures.cannotWrite(file, e);
    }
  }
}
