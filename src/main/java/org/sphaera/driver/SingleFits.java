package org.sphaera.driver;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.api.Api;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Units;
import org.sphaera.error.BadInputException;
import org.sphaera.export.EpochCatalogue;
import org.sphaera.export.FitTables;
import org.sphaera.export.SingleFit;
import org.sphaera.file.FileFailures;
import org.sphaera.file.Piles;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.format.Scratch;
import org.sphaera.table.read.TableFiles;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;
import org.sphaera.weights.EpochFit;
import org.sphaera.weights.EpochWeights;
import org.sphaera.weights.Motion;
import org.sphaera.weights.OddMotions;
import org.sphaera.weights.SourceModel;

/**
 * Single-source solutions from epoch astrometry: the command {@code fit}.
 *
 * @param epoch the reference epoch, a Julian year
 * @param radialVelocityKmS of a file's one source, if the file gives none; else NaN
 * @param fitsColour whether the archive's weights come with its sixth parameter
 * @param velocities a table that gives radial velocities by id; or null
 */
@Api
public record SingleFits(
    double epoch,
    EpochWeights weights,
    double radialVelocityKmS,
    Motion motion,
    boolean fitsColour,
    @Nullable Path velocities) {
  /** The reference epoch of Gaia DR4. */
  public static final double DR4_EPOCH = EpochAstrometry.DR4_EPOCH;

  /** Weights by transit, at the epoch of Gaia DR4. */
  public static final SingleFits DEFAULT =
      new SingleFits(DR4_EPOCH, EpochWeights.TRANSIT, Double.NaN, Motion.LINEAR, true, null);

  /**
   * One source's result.
   *
   * @param unitWeightError of its five-parameter fit
   * @param terms the acceleration east and north in mas/yr^2, and the jerk in mas/yr^3; NaN unless
   *     fitted
   * @param residualsUas of the measurements that were used, in the order of the table
   * @param periodDays of a periodic motion that {@link Motion#AUTO} has found; else NaN, as is its
   *     false alarm
   */
  public record Fit(
      SolvedSource source,
      double unitWeightError,
      double[] terms,
      double[] termErrors,
      double[] residualsUas,
      double periodDays,
      double periodFalseAlarm) {}

  /** Stops a table that has begun with its ids as integers. */
  private static final class NamedSource extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** Refuses an epoch or a velocity that cannot be meant. */
  public SingleFits {
    if (!(epoch >= 1900 && epoch <= 2100)) {
      throw new BadInputException(
          "--epoch cannot be " + epoch + "; give a Julian year from 1900 to 2100");
    } else if (Math.abs(radialVelocityKmS) > Units.LIGHT_KM_S / 10) {
      throw new BadInputException(
          "--radial-velocity cannot be " + radialVelocityKmS + "; give km/s");
    }
  }

  /**
   * Fits each source of a file, once the whole file has proved readable, and returns notes for the
   * user. A source's correction is its offset from the file's reference position, which is NaN
   * where the file has none.
   */
  public List<String> forEach(Path file, ReadOptions options, Consumer<SolvedSource> visitor) {
    List<SolvedSource> all = new ArrayList<>();
    List<String> notes = fit(List.of(file), options, result -> all.add(result.solution()));
    all.forEach(visitor);
    return notes;
  }

  /**
   * Fits the sources of files and folders on all processors, and visits them in order as they are
   * done.
   */
  public List<String> forEach(List<Path> paths, ReadOptions options, Consumer<Fit> visitor) {
    return fit(
        paths,
        options,
        result ->
            visitor.accept(
                new Fit(
                    result.solution(),
                    result.unitWeightError(),
                    result.terms(false),
                    result.terms(true),
                    Optional.ofNullable(result.fit())
                        .map(EpochFit::residualUas)
                        .orElse(new double[0]),
                    result.periodDays(),
                    result.periodFalseAlarm())));
  }

  /** Writes the solutions as CSV, and returns notes for the user. */
  public List<String> write(Path file, ReadOptions options, Writer out) {
    return write(List.of(file), options, out, null);
  }

  /**
   * Likewise for files and folders, and with the residuals as a table of any format unless that is
   * null.
   */
  public List<String> write(
      List<Path> paths, ReadOptions options, Writer out, @Nullable Path residuals) {
    // A fault in the last file must leave no half of an answer.
    try (Scratch whole = new Scratch(".csv")) {
      List<String> notes = write(paths, options, whole.path(), residuals);
      try (Reader text = Files.newBufferedReader(whole.path())) {
        text.transferTo(out);
      }
      out.flush();
      return notes;
    } catch (IOException e) {
      throw FileFailures.cannotWrite("the output", e);
    }
  }

  /** Likewise into a table of any format. */
  public List<String> write(
      List<Path> paths, ReadOptions options, Path to, @Nullable Path residuals) {
    List<Path> inputs =
        Stream.concat(paths.stream(), Stream.ofNullable(velocities))
            .flatMap(path -> TableFiles.of(path).stream())
            .toList();
    OwnFiles.requireNoInput(to, inputs);
    if (residuals != null) {
      OwnFiles.requireNoInput(residuals, inputs);
      if (residuals.toAbsolutePath().normalize().equals(to.toAbsolutePath().normalize())) {
        throw new BadInputException(
            "--to and --residuals both name " + to + "; give each a file of its own");
      }
    }
    try {
      return write(paths, options, to, residuals, true);
    } catch (NamedSource e) {
      return write(paths, options, to, residuals, false);
    }
  }

  private List<String> write(
      List<Path> paths,
      ReadOptions options,
      Path to,
      @Nullable Path residuals,
      boolean integerIds) {
    FitTables tables = new FitTables(model());
    SingleFit settings = new SingleFit(model(), radialVelocityKmS);
    OddMotions odd = new OddMotions();
    try (Piles<FitTables.Waiting> waiting = new Piles<>(FitTables.Waiting.FORM);
        RowWriter<Object[]> sources = TableWriter.open(to, tables.columns(), integerIds);
        RowWriter<Object[]> rows =
            residuals == null
                ? null
                : TableWriter.open(residuals, FitTables.RESIDUALS, integerIds)) {
      List<String> notes =
          EpochCatalogue.fit(
              settings,
              paths,
              velocities,
              options,
              odd,
              result -> {
                if (integerIds && !Source.isIntegerId(result.data().id())) {
                  throw new NamedSource();
                }
                waiting.append(tables.waiting(result, settings.suspect(result)));
                if (rows != null) {
                  tables.residuals(result, rows);
                }
              });
      tables.write(waiting, odd.verdict(), sources);
      if (rows != null) {
        rows.commit();
      }
      sources.commit();
      return notes;
    }
  }

  private List<String> fit(
      List<Path> paths, ReadOptions options, Consumer<SingleFit.Result> visitor) {
    return EpochCatalogue.fit(
        new SingleFit(model(), radialVelocityKmS),
        paths,
        velocities,
        options,
        new OddMotions(),
        visitor);
  }

  private SourceModel model() {
    return new SourceModel(epoch, weights, motion, fitsColour);
  }
}
