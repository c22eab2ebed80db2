package org.sphaera.ingest;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Utc;
import org.sphaera.astrometry.Wobble;
import org.sphaera.effects.EffectChoices;
import org.sphaera.epoch.CommandedAttitude;
import org.sphaera.epoch.MockTransits;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Examples;
import org.sphaera.error.Plural;
import org.sphaera.file.Folders;
import org.sphaera.forecast.TransitForecast;
import org.sphaera.input.catalogue.CatalogueReader;
import org.sphaera.mission.Interval;
import org.sphaera.mission.measure.Mission;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.simulation.Satellite;
import org.sphaera.store.Locations;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.read.ReadReport;
import org.sphaera.table.read.TableFiles;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;
import org.sphaera.work.InOrder;
import org.sphaera.work.LongStep;

/** Writes mock epoch astrometry for the stars of a catalogue. */
public final class MockTable {
  /** The stars of one task. */
  private static final int BATCH = 32;

  /** What a star takes in the most compact format. */
  private static final double LEAST_BYTES_A_YEAR = 2000;

  private final Scenario scenario;
  private final Path catalogue;
  private final ReadOptions options;
  private final List<String> notes = new ArrayList<>();
  private final Examples unseen = new Examples();
  private long orbits;
  private long accelerations;
  private long transits;

  private MockTable(Scenario scenario, Path catalogue, ReadOptions options) {
    this.scenario = scenario;
    this.catalogue = catalogue;
    this.options = options;
  }

  /** Returns notes for the user. */
  public static List<String> write(
      Scenario given, Interval span, Path catalogue, ReadOptions options, Path to) {
    TableWriter.checkPath(to);
    OwnFiles.requireNoInput(
        to,
        Stream.concat(
                TableFiles.of(catalogue).stream(),
                ScenarioFiles.fileKeys(given).stream()
                    .map(given::get)
                    .filter(name -> !name.isEmpty())
                    .map(Locations::path))
            .toList());
    return new MockTable(
            ofGaia(ScenarioFiles.withAbsolutePaths(given, Path.of("")), span), catalogue, options)
        .write(span, to);
  }

  /** Gaia's geometry at full scale, and its noise unless the scenario has its own. */
  private static Scenario ofGaia(Scenario given, Interval span) {
    Scenario gaia = Scenario.load("gaia");
    Scenario scenario =
        given
            .without(Keys.SCALE)
            .without(Keys.PLANETS)
            .without(Keys.INJECT_PLANETS)
            .with(Keys.REFERENCE_EPOCH, EpochAstrometry.DR4_EPOCH)
            .with(Keys.STRIPS, gaia.get(Keys.STRIPS))
            .with(Keys.FOLLOWS_EXPOSURE, false);
    if (!given.isGiven(Keys.NOISE_FACTORS)) {
      scenario =
          scenario
              .with(Keys.NOISE_MAGNITUDES, gaia.get(Keys.NOISE_MAGNITUDES))
              .with(Keys.NOISE_FACTORS, gaia.get(Keys.NOISE_FACTORS));
    }
    return Importer.spanning(
        EpochScenario.ofGaia(scenario),
        new Interval(span.start(), Math.max(span.end(), span.start() + 183 * Tcb.DAY)));
  }

  private List<String> write(Interval span, Path to) {
    Census census =
        Census.ofSky(
            catalogue,
            EpochAstrometry.DR4_EPOCH,
            (epoch, out) ->
                read(
                    (star, wobble) -> {
                      orbits += wobble.orbit() == null ? 0 : 1;
                      accelerations += wobble.accelerates() ? 1 : 0;
                      out.accept(star);
                    }));
    Folders.requireRoom(
        to,
        LEAST_BYTES_A_YEAR
            * (double) census.stars
            * (double) (span.end() - span.start())
            / Tcb.YEAR,
        "a mock of %,d stars".formatted(census.stars),
        "give fewer");
    notes.addAll(census.notes);
    if (census.withoutMagnitude > 0) {
      notes.add(census.lackOfMagnitudes(scenario));
    }
    Scenario resolved =
        new SimulatedColumns(scenario, out -> read((star, wobble) -> out.accept(star)))
            .resolve(notes::add);
    Interval tabulated =
        new Interval(span.start() - Tcb.DAY, Mission.span(resolved).end() + Tcb.DAY);
    Satellite satellite =
        LoneSatellite.alone(
            resolved,
            CommandedAttitude.over(tabulated, CommandedAttitude.noBounds()),
            options,
            notes::add);
    TransitForecast forecast = new TransitForecast(span.start(), span.end(), satellite.gaps());
    ThreadLocal<MockTransits> mocks =
        ThreadLocal.withInitial(() -> new MockTransits(resolved, satellite, forecast));
    try (RowWriter<Object[]> out =
            TableWriter.open(to, MockTransits.columns(resolved), census.integerIds);
        InOrder<List<Map.Entry<String, List<Object[]>>>> tasks =
            new InOrder<>(
                stars -> stars.forEach(star -> write(star.getKey(), star.getValue(), out)))) {
      List<Map.Entry<Star, Wobble>> batch = new ArrayList<>();
      Runnable flush =
          () -> {
            List<Map.Entry<Star, Wobble>> stars = List.copyOf(batch);
            batch.clear();
            tasks.submit(
                () ->
                    stars.stream()
                        .map(
                            star ->
                                Map.entry(
                                    star.getKey().id(),
                                    mocks.get().rows(star.getKey(), star.getValue())))
                        .toList());
          };
      LongStep.counted(
          "Making up transits",
          census.stars,
          tick ->
              read(
                  (star, wobble) -> {
                    batch.add(Map.entry(star, wobble));
                    tick.run();
                    if (batch.size() == BATCH) {
                      flush.run();
                    }
                  }));
      flush.run();
      tasks.drain();
      if (transits == 0) {
        throw new BadInputException(
            "Gaia saw none of these stars from %s to %s; give a longer span"
                .formatted(Utc.format(span.start()), Utc.format(span.end())));
      }
      out.commit();
    }
    conclude(census.stars, to);
    return notes;
  }

  private ReadReport read(BiConsumer<Star, Wobble> stars) {
    return CatalogueReader.readWobbling(catalogue, options, EffectChoices.columns(scenario), stars);
  }

  private void write(String id, List<Object[]> rows, RowWriter<Object[]> out) {
    if (rows.isEmpty()) {
      unseen.add(id);
    }
    transits += rows.size();
    rows.forEach(out);
  }

  private void conclude(long stars, Path to) {

    if (unseen.count() > 0) {
      notes.add(
          Plural.format(
              "%,d star{s} had no transit, and {has|have} no rows (%s).", unseen.count(), unseen));
    }
    notes.add(
        Plural.format(
                "Wrote %2$,d transits of %1$,d star{s} to %3$s",
                stars - unseen.count(), transits, to)
            + (orbits == 0 ? "" : Plural.format("; %,d {has|have} an orbit", orbits))
            + (accelerations == 0
                ? ""
                : Plural.format("; %,d {has|have} an acceleration", accelerations))
            + ".");
  }
}
