package org.sphaera.driver.output;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.sphaera.astrometry.Source;
import org.sphaera.driver.Export;
import org.sphaera.driver.session.Journal;
import org.sphaera.driver.session.StoredRun;
import org.sphaera.error.BadInputException;
import org.sphaera.kernel.attitude.FrameRotator;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Mission;
import org.sphaera.store.Kind;
import org.sphaera.store.Locations;
import org.sphaera.store.OwnFiles;
import org.sphaera.store.Store;
import org.sphaera.table.ObservationRow;
import org.sphaera.table.ObservationTable;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;

/** Writes each {@link Export} of a run. */
public final class Exporter {
  private Exporter() {}

  public static void write(StoredRun run, Export what, Path to) {
    List<Path> inputs =
        run.commit.getOrigin().getInputs().stream()
            .map(in -> Locations.path(in.getPath()))
            .toList();
    (what == Export.SYSTEM ? SystemExport.FILES.stream().map(to::resolve) : Stream.of(to))
        .forEach(file -> OwnFiles.requireNoInput(file, withContents(inputs, file)));
    switch (what) {
      case CATALOGUE -> catalogue(run, to);
      case START_CATALOGUE -> startCatalogue(run, to);
      case OBSERVATIONS -> observations(run, to);
      case ATTITUDE -> AttitudeExport.write(run, to);
      case EPOCH_ASTROMETRY -> new EpochExport(run).write(to);
      case SYSTEM -> new SystemExport(run).write(to);
    }
  }

  /** The inputs, and for one that is a folder, the file itself if it lies there. */
  private static List<Path> withContents(List<Path> inputs, Path file) {
    Path absolute = file.toAbsolutePath().normalize();
    return inputs.stream().map(input -> absolute.startsWith(input) ? absolute : input).toList();
  }

  private static void catalogue(StoredRun run, Path to) {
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
  private static void startCatalogue(StoredRun run, Path to) {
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

  private static void observations(StoredRun run, Path to) {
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
