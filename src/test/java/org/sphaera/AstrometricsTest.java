package org.sphaera;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.util.SerializableUtils;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.beam.Astrometrics;
import org.sphaera.beam.CatalogueEntry;
import org.sphaera.beam.Measurement;
import org.sphaera.driver.Export;
import org.sphaera.driver.Run;
import org.sphaera.driver.SingleFits;
import org.sphaera.input.mission.ObservationTable;
import org.sphaera.scenario.Keys;
import org.sphaera.table.ReadOptions;

/** Each transform gives what its command gives. */
class AstrometricsTest {
  @TempDir static Path folder;
  private static Run run;
  private final Pipeline pipeline = Pipeline.create();

  @BeforeAll
  static void solve() {
    run =
        TinyRuns.quick()
            .run(
                TinyRuns.TINY.with(Keys.STRIPS, 2).with(Keys.TOLERANCE, 1.0),
                folder.resolve("run"));
  }

  @Test
  void simulatedMeasurementsAreThoseOfTheRun() {
    Source source = TinyRuns.sources(run).get(0).source();
    Astrometry a = source.truth();
    List<Measurement> expected = new ArrayList<>();
    run.export(Export.OBSERVATIONS, folder.resolve("rows.avro"));
    ObservationTable.read(
        folder.resolve("rows.avro"),
        ReadOptions.DEFAULT,
        row -> {
          if (row.sourceId().equals(source.id())) {
            expected.add(
                new Measurement(
                    row.sourceId(),
                    row.time(),
                    row.following(),
                    row.ccdRow(),
                    row.ccdStrip(),
                    row.acrossScan(),
                    row.fieldAngle(),
                    row.errorUas() / 1000));
          }
        });
    assertThat(expected).hasSizeGreaterThan(30);

    // An entry has no radial motion, which moves a time by a few microseconds at this slow spin.
    CatalogueEntry star =
        new CatalogueEntry(
            source.id(),
            Double.NaN,
            a.ra(),
            a.dec(),
            a.parallax(),
            a.pmra(),
            a.pmdec(),
            source.magnitude(),
            List.of());
    long[] times = expected.stream().mapToLong(Measurement::getTime).sorted().toArray();
    PAssert.that(
            pipeline
                .apply(Create.of(star).withCoder(Astrometrics.entryCoder()))
                .apply(Astrometrics.simulate(run.scenario())))
        .satisfies(
            found -> {
              long[] simulated =
                  StreamSupport.stream(found.spliterator(), false)
                      .mapToLong(Measurement::getTime)
                      .sorted()
                      .toArray();
              assertThat(simulated).hasSameSizeAs(times);
              IntStream.range(0, times.length)
                  .forEach(i -> assertThat(simulated[i]).isCloseTo(times[i], within(1000L)));
              return null;
            });
    pipeline.run().waitUntilFinish();
  }

  @Test
  void theCatalogueIsTheRuns() {
    PAssert.that(
            pipeline
                .apply(Astrometrics.readCatalogue(run.directory()))
                .apply(
                    MapElements.into(TypeDescriptors.strings())
                        .via(star -> star.getSourceId() + " " + star.getParallax())))
        .containsInAnyOrder(
            TinyRuns.sources(run).stream()
                .map(s -> s.source().id() + " " + s.astrometry().parallax())
                .toList());
    pipeline.run().waitUntilFinish();
  }

  @Test
  void theManualsExampleFindsTheStarsThatFitFinds() throws IOException {
    Path file = folder.resolve("epochs.fits");
    run.export(Export.EPOCH_ASTROMETRY, file);
    List<String> nearby = new ArrayList<>();
    SingleFits.DEFAULT.forEach(
        file,
        ReadOptions.DEFAULT,
        star -> {
          if (star.astrometry().parallax() > 5) {
            nearby.add(star.source().id());
          }
        });
    assertThat(nearby).hasSizeBetween(10, 60);

    PAssert.that(BeamExample.nearbyStars(pipeline, List.of(file.toString())))
        .containsInAnyOrder(nearby);
    pipeline.run().waitUntilFinish();
    String code = Files.readString(Path.of("src/test/java/org/sphaera/BeamExample.java"));
    assertThat(Files.readString(Path.of("docs/api.md")))
        .containsIgnoringWhitespaces(
            code.substring(code.indexOf("static PCollection"), code.lastIndexOf('}')));
  }

  @Test
  void twoCodersOfEntriesAreEqualAsFlinksFlattenNeeds() {
    assertThat(Astrometrics.entryCoder())
        .isEqualTo(SerializableUtils.clone(Astrometrics.entryCoder()));
  }

  @Test
  void anEmptyFileGivesNoSource(@TempDir Path empty) throws IOException {
    Pipeline pipeline = Pipeline.create();
    PAssert.that(
            pipeline
                .apply(Create.of(Files.createFile(empty.resolve("none.csv")).toString()))
                .apply(Astrometrics.readEpochAstrometry(ReadOptions.DEFAULT)))
        .empty();
    pipeline.run().waitUntilFinish();
  }
}
