package org.sphaera.analysis;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.PriorStar;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Star;
import org.sphaera.comparison.Stars;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Plural;
import org.sphaera.input.catalogue.PriorReader;
import org.sphaera.input.column.ColumnSearch;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.mission.measure.Mission;
import org.sphaera.run.StoredRun;
import org.sphaera.store.Places;
import org.sphaera.table.ReadOptions;

/** One side of a comparison. Only a run knows what its sources share. */
record Side(String name, Stars stars, @Nullable StoredRun run, List<String> notes) {
  /**
   * Reads one of the runs or tables.
   *
   * @param options what is said of both, which {@code own} overrules
   * @param byId whether its ids are to be matched
   */
  static Side read(
      List<Path> paths,
      int side,
      ReadOptions options,
      ReadOptions own,
      double commonEpoch,
      boolean byId) {
    Path path = paths.get(side);
    Stars stars = new Stars();
    if (!Files.isDirectory(path.resolve(Places.COMMITS))) {
      Path file =
          Files.isRegularFile(path.resolve("catalogue.csv")) ? path.resolve("catalogue.csv") : path;
      ReadOptions mine =
          ColumnSearch.shared(
              options,
              new ReadOptions(
                  own.columns(),
                  own.encoding(),
                  Double.isNaN(own.epoch()) ? commonEpoch : own.epoch(),
                  own.frame().isEmpty() ? options.frame() : own.frame()));
      String prefix = paths.size() == 1 ? "--" : side == 0 ? "--first-" : "--second-";
      UnaryOperator<String> advice =
          text -> text.replaceAll("--(?=(column|epoch|frame) )(?!column \\S+ does not)", prefix);
      try {
        return new Side(
            name(paths, side),
            stars,
            null,
            PriorReader.readAny(file, mine, byId, stars).reworded(advice).notes(file));
      } catch (BadInputException e) {
        throw new BadInputException(advice.apply(String.valueOf(e.getMessage())), e);
      }
    }
    StoredRun run = StoredRun.open(path);
    run.requireCatalogue();
    run.requirePlugins();
    run.forEachSource(
        source -> {
          if (source.solved()) {
            PriorStar entry =
                new PriorStar(star(run, source.source(), source.astrometry()), source.covariance());
            stars.accept(source.parallaxHeld() ? entry.withoutParallax() : entry);
          }
        });
    long unsolved = run.commit.getOrigin().getSources() - stars.size();
    return new Side(
        name(paths, side),
        stars,
        run,
        unsolved == 0
            ? List.of()
            : List.of(
                path
                    + Plural.format(
                        ": %,d source{s} {has|have} no solution, and {is|are} left out.",
                        unsolved)));
  }

  static Side truth(StoredRun run) {
    Stars stars = new Stars();
    double[] exact = new double[SourceBlock.MATRIX];
    run.forEachSource(
        source -> {
          Astrometry truth = source.source().truth();
          if (truth != null && !source.source().disturbed()) {
            stars.accept(new PriorStar(star(run, source.source(), truth), exact));
          }
        });
    long others = run.commit.getOrigin().getSources() - stars.size();
    return new Side(
        "the truth",
        stars,
        null,
        others == 0
            ? List.of()
            : List.of(
                "%,d sources are simulated binaries or have no truth, and are left out."
                    .formatted(others)));
  }

  /** The fewest last parts of a path that tell it from the other side's. */
  private static String name(List<Path> paths, int side) {
    Path path = paths.get(side).toAbsolutePath().normalize();
    Path other = paths.get(paths.size() - 1 - side).toAbsolutePath().normalize();
    int from = path.getNameCount() - (path.endsWith("catalogue.csv") ? 2 : 1);
    while (from > 0
        && !other.equals(path)
        && other.endsWith(path.subpath(from, path.getNameCount()).toString())) {
      from--;
    }
    return from < 0 ? path.toString() : path.subpath(from, path.getNameCount()).toString();
  }

  private static Star star(StoredRun run, Source source, Astrometry astrometry) {
    return new Star(
        source.id(),
        Mission.referenceEpoch(run.scenario()),
        astrometry,
        source.magnitude(),
        source.frameTarget() != null,
        source.radialVelocityKmS(),
        source.columns());
  }
}
