package org.sphaera.driver.ingest;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.KeplerOrbit;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Utc;
import org.sphaera.effects.EffectChoices;
import org.sphaera.epoch.CommandedAttitude;
import org.sphaera.epoch.MockTransits;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Examples;
import org.sphaera.forecast.TransitForecast;
import org.sphaera.mission.Interval;
import org.sphaera.mission.measure.Mission;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.simulation.Satellite;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.catalogue.CatalogueReader;
import org.sphaera.table.input.ReadReport;
import org.sphaera.table.input.TableFiles;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;
import org.sphaera.work.InOrder;

/** Writes mock epoch astrometry for the stars of a catalogue. */
public final class MockTable {
  /** The stars of one task. */
  private static final int BATCH = 32;

  private final Scenario scenario;
  private final Path catalogue;
  private final ReadOptions options;
  private final List<String> notes = new ArrayList<>();
  private final Examples unseen = new Examples();
  private long orbits;
  private long halfOrbits;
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
                    .map(Path::of))
            .toList());
    return new MockTable(ofGaia(given, span), catalogue, options).write(span, to);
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
            .with(Keys.STRIPS, gaia.get(Keys.STRIPS));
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
            catalogue, EpochAstrometry.DR4_EPOCH, (epoch, out) -> read(out.andThen(this::check)));
    notes.addAll(census.notes);
    if (census.withoutMagnitude > 0) {
      notes.add(census.lackOfMagnitudes(scenario));
    }
    Scenario resolved = new SimulatedColumns(scenario, this::read).resolve(notes::add);
    Interval tabulated =
        new Interval(span.start() - Tcb.DAY, Mission.span(resolved).end() + Tcb.DAY);
    Satellite satellite =
        Satellite.alone(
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
      List<Star> batch = new ArrayList<>();
      Runnable flush =
          () -> {
            List<Star> stars = List.copyOf(batch);
            batch.clear();
            tasks.submit(
                () ->
                    stars.stream()
                        .map(star -> Map.entry(star.id(), mocks.get().rows(star)))
                        .toList());
          };
      read(
          star -> {
            batch.add(star);
            if (batch.size() == BATCH) {
              flush.run();
            }
          });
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

  private ReadReport read(Consumer<Star> stars) {
    List<String> keep =
        Stream.concat(KeplerOrbit.COLUMNS.stream(), EffectChoices.columns(scenario).stream())
            .distinct()
            .toList();
    return CatalogueReader.readSky(catalogue, options, "J2017.5", keep, stars);
  }

  private void check(Star star) {
    boolean orbit = KeplerOrbit.of(star).isPresent();
    orbits += orbit ? 1 : 0;
    halfOrbits += !orbit && star.columns().get("period") > 0 ? 1 : 0;
  }

  private void write(String id, List<Object[]> rows, RowWriter<Object[]> out) {
    if (rows.isEmpty()) {
      unseen.add(id);
    }
    transits += rows.size();
    rows.forEach(out);
  }

  private void conclude(long stars, Path to) {
    if (halfOrbits > 0) {
      notes.add(
          "%,d stars have a period, but neither a0 nor Thiele-Innes elements, and so no orbit; docs/gaia-data.md names the columns."
              .formatted(halfOrbits));
    }
    if (unseen.count() > 0) {
      notes.add(
          "%,d stars had no transit, and have no rows (%s).".formatted(unseen.count(), unseen));
    }
    notes.add(
        "Wrote %,d transits of %,d stars to %s%s."
            .formatted(
                transits,
                stars - unseen.count(),
                to,
                orbits == 0
                    ? ""
                    : "; %,d have an orbit, in which any element that was not given is 0"
                        .formatted(orbits)));
  }
}
