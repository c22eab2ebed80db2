package org.sphaera.driver.output;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.nio.file.Path;
import java.util.List;
import org.sphaera.astrometry.Source;
import org.sphaera.driver.session.Journal;
import org.sphaera.driver.session.StoredRun;
import org.sphaera.error.BadInputException;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.mission.Detector;
import org.sphaera.mission.measure.Mission;
import org.sphaera.store.Locations;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Store;
import org.sphaera.table.mission.ObservationRow;
import org.sphaera.table.mission.ObservationTable;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;

/** The plain exports of a run. */
public final class Exporter {
  private Exporter() {}

  /**
   * Refuses outputs that are among the run's inputs, or among the files of a folder that is one.
   */
  public static void refuseInputs(StoredRun run, List<Path> outputs) {
    for (Path output : outputs) {
      Path absolute = output.toAbsolutePath().normalize();
      OwnFiles.requireNoInput(
          output,
          run.commit.getOrigin().getInputs().stream()
              .map(input -> Locations.path(input.getPath()))
              .map(input -> absolute.startsWith(input) ? absolute : input)
              .toList());
    }
  }

  public static void catalogue(StoredRun run, Path to) {
    if (!run.hasCatalogue()) {
      throw new BadInputException(
          run.directory()
              + " has no catalogue yet; 'solve' it first, or export the start-catalogue");
    }
    try (RowWriter<Object[]> out =
        TableWriter.open(to, CatalogueTable.columns(run.scenario()), integerIds(run))) {
      run.forEachSource(source -> out.accept(CatalogueTable.row(source, run.scenario())));
      out.commit();
    }
  }

  /** Turned into the run's frame, so that a solution tied to it lands in the same one. */
  public static void startCatalogue(StoredRun run, Path to) {
    double epoch = Mission.referenceEpoch(run.scenario());
    double[] rotation = Journal.array(run.commit.getOrigin().getStartRotation());
    try (RowWriter<Object[]> out = TableWriter.open(to, CatalogueTable.START, integerIds(run))) {
      for (int shard = 0; shard < run.shards(); shard++) {
        for (Source source : run.directory.store().read(Kind.SOURCES, Kind.DATA, shard)) {
          double[] shift = new double[PARAMETERS];
          FrameRotator.rotateSource(source.reference().triad(), rotation, shift, 0);
          out.accept(CatalogueTable.start(source, source.reference().corrected(shift, 0), epoch));
        }
      }
      out.commit();
    }
  }

  public static void observations(StoredRun run, Path to) {
    Store store = run.directory.store();
    try (RowWriter<ObservationRow> out = ObservationTable.writer(to, integerIds(run))) {
      for (int shard = 0; shard < run.shards(); shard++) {
        List<Source> sources = store.read(Kind.SOURCES, Kind.DATA, shard);
        store
            .observations(shard)
            .forEach(
                (source, o) -> {
                  for (int i = 0; i < o.count; i++) {
                    int d = o.detector[i];
                    out.accept(
                        new ObservationRow(
                            sources.get(source).id(),
                            o.time[i],
                            Detector.following(d),
                            Detector.row(d),
                            Detector.strip(d),
                            Detector.acrossScan(d),
                            o.angle[i],
                            o.errorUas[i]));
                  }
                });
      }
      out.commit();
    }
  }

  private static boolean integerIds(StoredRun run) {
    return run.commit.getOrigin().getIntegerIds();
  }
}
