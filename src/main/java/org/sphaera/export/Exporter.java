package org.sphaera.export;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.Source;
import org.sphaera.driver.Export;
import org.sphaera.error.BadInputException;
import org.sphaera.input.mission.ObservationRow;
import org.sphaera.input.mission.ObservationTable;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.mission.measure.Mission;
import org.sphaera.pipeline.task.Tally;
import org.sphaera.pipeline.task.Workspace;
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

  /** Writes part of a run. */
  public static void write(StoredRun run, Export what, Path to) {
    refuseInputs(run, what == Export.SYSTEM ? SystemExport.files(to) : List.of(to));
    if (Hats.names(to) && what != Export.CATALOGUE && what != Export.TRUTH) {
      throw new BadInputException(
          "only the catalogue and the truth are written as HATS; give --to another extension");
    }
    run.read(
        "Exporting",
        () -> {
          switch (what) {
            case CATALOGUE -> catalogue(run, to);
            case START_CATALOGUE -> startCatalogue(run, to);
            case OBSERVATIONS -> observations(run, to);
            case ATTITUDE -> AttitudeExport.write(run, to);
            case EPOCH_ASTROMETRY -> new EpochExport(run).write(to);
            case SYSTEM -> new SystemExport(run).write(to);
            case RESIDUALS -> new ResidualExport(run, null).write(to);
            case TRUTH -> truth(run, to);
          }
        });
  }

  private static void catalogue(StoredRun run, Path to) {
    if (!run.hasCatalogue()) {
      throw new BadInputException(
          run.directory()
              + " has no catalogue yet; 'solve' it first, or export the start-catalogue");
    }
    SourceTable.CATALOGUE.export(run, to);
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
    List<String> further = furtherColumns(run.place());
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

  private static void truth(StoredRun run, Path to) {
    if (!run.hasTruth()) {
      throw new BadInputException(
          run.directory() + " was not simulated, and has no truth; export the catalogue");
    }
    SourceTable.TRUTH.export(run, to);
  }

  /** The names of those that the sources and their measurements carry, but for the colour. */
  public static List<String> furtherColumns(Tally.Place place) {
    Set<String> names =
        place.sum("Finding the columns", place.workspace().job().shards(), new Further());
    names.remove(NamedValues.NU_EFF);
    return List.copyOf(names);
  }

  private record Further() implements Tally<TreeSet<String>> {
    @Override
    public TreeSet<String> of(Workspace workspace, int shard) {
      TreeSet<String> names = new TreeSet<>();
      workspace
          .store()
          .read(Kind.SOURCES, Kind.DATA, shard)
          .forEach(source -> names.addAll(source.columns().names()));
      workspace
          .store()
          .observations(shard)
          .forEach((source, observations) -> names.addAll(observations.columns.keySet()));
      return names;
    }

    @Override
    public TreeSet<String> addUp(List<TreeSet<String>> parts) {
      return parts.stream().flatMap(Set::stream).collect(Collectors.toCollection(TreeSet::new));
    }
  }

  private static boolean integerIds(StoredRun run) {
    return run.commit.getOrigin().getIntegerIds();
  }
}
