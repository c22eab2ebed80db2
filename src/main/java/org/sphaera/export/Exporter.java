package org.sphaera.export;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.Source;
import org.sphaera.error.BadInputException;
import org.sphaera.input.mission.ObservationRow;
import org.sphaera.input.mission.ObservationTable;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.mission.measure.Mission;
import org.sphaera.pipeline.task.Job;
import org.sphaera.run.Journal;
import org.sphaera.run.StoredRun;
import org.sphaera.store.Locations;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Store;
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
    TableWriter.open(to, CatalogueTable.columns(run.scenario()), integerIds(run))
        .writeAll(
            out ->
                run.forEachSource(
                    source -> out.accept(CatalogueTable.row(source, run.scenario()))));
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
    List<String> further = furtherColumns(run.workspace.job());
    try (RowWriter<ObservationRow> out = ObservationTable.writer(to, integerIds(run), further)) {
      for (int shard = 0; shard < run.shards(); shard++) {
        List<Source> sources = store.read(Kind.SOURCES, Kind.DATA, shard);
        store
            .observations(shard)
            .forEach(
                (source, o) -> {
                  for (int i = 0; i < o.count; i++) {
                    out.accept(ObservationRow.of(o, sources.get(source), i));
                  }
                });
      }
      out.commit();
    }
  }

  public static void truth(StoredRun run, Path to) {
    if (!run.hasTruth()) {
      throw new BadInputException(
          run.directory() + " was not simulated, and has no truth; export the catalogue");
    }
    try (RowWriter<Object[]> out = TableWriter.open(to, CatalogueTable.TRUTH, integerIds(run))) {
      IntStream.range(0, run.shards()).forEach(shard -> truthOfShard(run, shard, out));
      out.commit();
    }
  }

  static void truthOfShard(StoredRun run, int shard, Consumer<Object[]> out) {
    double epoch = Mission.referenceEpoch(run.scenario());
    for (Source source : run.directory.store().read(Kind.SOURCES, Kind.DATA, shard)) {
      Astrometry truth = source.truth();
      if (truth != null) {
        out.accept(CatalogueTable.truth(source, truth, epoch));
      }
    }
  }

  /** The names of those that the sources and their measurements carry, but for the colour. */
  public static List<String> furtherColumns(Job job) {
    Set<String> names = new TreeSet<>();
    Store store = job.store();
    for (int shard = 0; shard < job.shards(); shard++) {
      store
          .read(Kind.SOURCES, Kind.DATA, shard)
          .forEach(source -> names.addAll(source.columns().names()));
      store
          .observations(shard)
          .forEach((source, observations) -> names.addAll(observations.columns.keySet()));
    }
    names.remove(NamedValues.NU_EFF);
    return List.copyOf(names);
  }

  private static boolean integerIds(StoredRun run) {
    return run.commit.getOrigin().getIntegerIds();
  }
}
