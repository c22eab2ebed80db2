package org.sphaera.export;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.epoch.LawCheck;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Examples;
import org.sphaera.error.Plural;
import org.sphaera.input.catalogue.SideCatalogue;
import org.sphaera.input.column.ColumnSearch;
import org.sphaera.input.epoch.EpochReader;
import org.sphaera.table.ReadOptions;
import org.sphaera.weights.EpochFit;
import org.sphaera.weights.EpochWeights;
import org.sphaera.weights.Motion;
import org.sphaera.weights.OddMotions;
import org.sphaera.work.LongStep;

/** Fits all sources of some files, and says what was found among them. */
public final class EpochCatalogue {
  /** So many sources show whether a table keeps Gaia's conventions. */
  private static final int CHECKED = 20;

  private final SingleFit settings;
  private final List<Path> paths;
  private final Examples fast = new Examples();
  private final OddMotions odd;
  private Optional<String> convention = Optional.empty();
  private long sources;
  private long undetermined;
  private boolean hasArchiveColumns;

  private EpochCatalogue(SingleFit settings, List<Path> paths, OddMotions odd) {
    this.odd = odd;
    this.settings = settings;
    this.paths = paths;
  }

  /** The note on sources that {@link EpochFit#needsRadialVelocity}. */
  public static String lackOfVelocity(Examples fast, String mend) {
    return Plural.format(
        "%,d near and fast source{s} {has|have} no radial velocity, so {its|their} perspective acceleration is left out, and may bias {it|them} by more than {its|their} errors (%s). %s",
        fast.count(), fast, mend);
  }

  /**
   * Visits the results in the order of the files, and returns the notes. {@code odd} is given them
   * all.
   */
  public static List<String> fit(
      SingleFit settings,
      List<Path> paths,
      @Nullable Path velocities,
      ReadOptions options,
      OddMotions odd,
      Consumer<SingleFit.Result> visitor) {
    if (paths.isEmpty()) {
      throw new BadInputException("give at least one file or folder of epoch astrometry");
    }
    List<String> notes = new ArrayList<>();
    SideCatalogue side =
        velocities == null ? null : new SideCatalogue(velocities, options, List.of(), notes::add);
    SideCatalogue.Part known = side == null ? null : side.whole();
    EpochCatalogue all = new EpochCatalogue(settings, paths, odd);
    notes.addAll(
        LongStep.of(
                "Fitting sources",
                0,
                () -> all.sources,
                () ->
                    EpochReader.read(
                        paths,
                        side == null ? options : ColumnSearch.shared(options, ReadOptions.DEFAULT),
                        data -> settings.solve(known == null ? data : known.addTo(data)),
                        result -> {
                          all.survey(result);
                          visitor.accept(result);
                        }))
            .notes());
    if (side != null) {
      notes.add(velocitiesGiven(side));
    }
    all.conclude(notes);
    return notes;
  }

  public static String velocitiesGiven(SideCatalogue catalogue) {
    return Plural.format(
        "The catalogue gave %,d source{s} a radial velocity; it is matched by source_id.",
        catalogue.velocitiesGiven());
  }

  private void survey(SingleFit.Result result) {
    EpochAstrometry data = result.data();
    if (++sources > 1 && !Double.isNaN(settings.radialVelocityKmS())) {
      throw new BadInputException(
          paths.get(0)
              + " has more than one source, and --radial-velocity is for one; add a column radial_velocity in km/s, or give a table of them as --catalogue");
    } else if (sources <= CHECKED
        && convention.isEmpty()
        && !Double.isNaN(data.ra() + data.dec())) {
      convention = LawCheck.convention(data);
    }
    hasArchiveColumns |=
        data.excessNoiseMas() > 0
            || data.ccds().stream().anyMatch(ccd -> Math.abs(ccd.colourFactor()) > 0);
    EpochFit fit = result.fit();
    undetermined += fit == null ? 1 : 0;
    if (fit != null && fit.needsRadialVelocity(data)) {
      fast.add(data.id());
    }
    Optional.ofNullable(settings.suspect(result)).ifPresent(odd::add);
  }

  private void conclude(List<String> notes) {
    convention.ifPresent(notes::add);
    boolean archive = settings.model().weights() == EpochWeights.ARCHIVE;
    if (hasArchiveColumns && !archive && settings.model().weights() != EpochWeights.TRANSIT) {
      notes.add(
          "This file has the Gaia archive's excess noise or colour factor, which this fit leaves out; --weights archive gives the archive's own solution.");
    } else if (archive && !hasArchiveColumns) {
      notes.add(
          "This file has neither agis_source_excess_noise nor colour_factor_al, so the archive's weights are the formal ones.");
    }
    if (undetermined > 0) {
      Motion motion = settings.model().motion();
      notes.add(
          Plural.format(
              "%,d source{s} {has|have} too few measurements for %s parameters; {its row is|their rows are} empty.",
              undetermined,
              motion == Motion.JERK ? "nine" : motion == Motion.ACCELERATION ? "seven" : "five"));
    }
    if (fast.count() > 0) {
      notes.add(
          lackOfVelocity(
              fast,
              "Add a column radial_velocity in km/s, or give --radial-velocity or --catalogue."));
    }
    notes.addAll(odd.notes());
  }
}
