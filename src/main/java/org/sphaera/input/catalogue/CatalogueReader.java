package org.sphaera.input.catalogue;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Wobble;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.Layout;
import org.sphaera.input.column.Table;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.read.Findings;
import org.sphaera.table.read.ReadReport;

/**
 * Reads star catalogues as they come from the Gaia archive, VizieR, SIMBAD, astropy or a
 * spreadsheet. The stars are in the ICRS, whatever the table's frame.
 */
public final class CatalogueReader {
  /** How a note names the epoch that a run gives to stars without one. */
  public static final String RUN_EPOCH = "the run's reference epoch";

  public static final Layout LAYOUT =
      new Layout(
          "a catalogue",
          List.of(Field.RA, Field.DEC),
          Stream.concat(
                  Stream.of(Field.SOURCE_ID),
                  EnumSet.range(Field.RA_HMS, Field.RADIAL_VELOCITY_ERROR).stream())
              .toList(),
          List.of(List.of(Field.GLON, Field.GLAT), List.of(Field.COORDINATES)));

  public static final Layout WITH_WOBBLES =
      LAYOUT.extended("a catalogue", List.of(), WobbleColumns.FIELDS);

  private CatalogueReader() {}

  /**
   * Hands each star to {@code stars}, in the file's order. Other tables refer to these ids, so a
   * blank or repeated one is refused; in a large file, only after the last star.
   */
  public static ReadReport read(Path file, ReadOptions options, Consumer<Star> stars) {
    return read(file, options, List.of(), stars);
  }

  /** Likewise, and the stars keep those of some further columns that the file has. */
  public static ReadReport read(
      Path file, ReadOptions options, List<String> keep, Consumer<Star> stars) {
    return read(
        file,
        LAYOUT,
        options,
        false,
        (table, ids) -> new StarRows(table, ids, RUN_EPOCH, keep).forEach(stars));
  }

  /**
   * Like {@link #read}, where the ids are only labels: a blank or repeated one is replaced.
   *
   * @param fallbackEpoch names, for a note, the epoch that the caller gives a star without one
   */
  public static ReadReport readSky(
      Path file, ReadOptions options, String fallbackEpoch, Consumer<Star> stars) {
    return readSky(file, options, fallbackEpoch, List.of(), stars);
  }

  /** Likewise, with further columns to keep. */
  public static ReadReport readSky(
      Path file,
      ReadOptions options,
      String fallbackEpoch,
      List<String> keep,
      Consumer<Star> stars) {
    return read(
        file,
        LAYOUT,
        options,
        true,
        (table, ids) -> new StarRows(table, ids, fallbackEpoch, keep).forEach(stars));
  }

  /** Likewise, with each star's orbit and acceleration. A star without an epoch is at DR4's. */
  public static ReadReport readWobbling(
      Path file, ReadOptions options, List<String> keep, BiConsumer<Star, Wobble> stars) {
    return read(
        file,
        WITH_WOBBLES,
        options,
        true,
        (table, ids) -> {
          WobbleColumns wobbles = new WobbleColumns(table);
          new StarRows(table, ids, "J2017.5", keep)
              .forEach(star -> stars.accept(star, wobbles.read(star)));
        });
  }

  static ReadReport read(
      Path file,
      Layout layout,
      ReadOptions options,
      boolean mayRename,
      BiConsumer<Table, StarIds> reader) {
    try (StarIds ids = new StarIds(file, mayRename)) {
      Findings findings = Table.read(file, layout, options, table -> reader.accept(table, ids));
      ids.finish(findings);
      if (findings.rows > 0 && findings.skipped == findings.rows) {
        throw findings.refusal(
            layout.required().contains(Field.PARALLAX)
                ? "no row has a position, a parallax and a proper motion."
                : "no row has coordinates. Name their columns with --column ra=NAME --column dec=NAME.");
      }
      return findings.report();
    }
  }
}
