package org.sphaera.driver;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.analysis.AttitudeSurvey;
import org.sphaera.analysis.Misfits;
import org.sphaera.analysis.ResidualFindings;
import org.sphaera.analysis.SkySurvey;
import org.sphaera.analysis.Summariser;
import org.sphaera.analysis.Survey;
import org.sphaera.api.Api;
import org.sphaera.comparison.Comparison;
import org.sphaera.effects.Effect;
import org.sphaera.export.Exporter;
import org.sphaera.export.ResidualExport;
import org.sphaera.ingest.EarlierMission;
import org.sphaera.mission.TimeBins;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.Scenario;
import org.sphaera.scheme.Iteration;
import org.sphaera.statistics.AttitudeEvent;
import org.sphaera.statistics.ResidualProfile;

/** A run directory as of its last commit, for reading. It takes no lock and writes nothing. */
@Api
public final class Run {
  final StoredRun stored;
  private @Nullable Survey survey;
  private @Nullable Summary summary;

  /** A pass with its wall time, any weight update before it included. */
  public record Pass(Iteration iteration, double seconds) {}

  /**
   * A fitted calibration or global parameter, in its own unit.
   *
   * @param error NaN if unknown
   * @param truth NaN unless the run was simulated
   */
  public record Fitted(
      Effect.Parameter parameter, double value, double error, double truth, Effect.Place place) {}

  /** The attitude's excess noise in the time bin that starts at an instant. */
  public record NoiseBin(long start, double excessNoiseUas) {}

  /**
   * The solved attitude at one instant, in uas.
   *
   * @param correctionAlUas its AL departure from the reference attitude
   * @param errorAlUas against a simulation's true attitude; NaN without one
   * @param errorAcUas likewise, as the RMS over the two other axes
   */
  public record AttitudeSample(
      long time, double correctionAlUas, double errorAlUas, double errorAcUas) {}

  /**
   * A source that does not move like a single star, with the time and the residual in uas of each
   * AL measurement.
   *
   * @param periodDays that {@code fit --motion auto} finds in its epoch astrometry; else NaN
   */
  public record Misfit(
      String id,
      double unitWeightError,
      long[] time,
      double[] residualUas,
      double magnitude,
      double periodDays) {}

  Run(StoredRun stored, @Nullable Survey survey, @Nullable Summary summary) {
    this.stored = stored;
    this.survey = survey;
    this.summary = summary;
  }

  /** Opens the newest whole commit of a run directory. */
  public static Run open(Path root) {
    return new Run(StoredRun.open(root), null, null);
  }

  /** The run in figures. The first call reads through all sources. */
  public Summary summary() {
    if (summary == null) {
      // An unfinished run's files may be pruned at any moment by the driver that is solving it.
      summary =
          new Summariser(stored, stored.commit.getEnding() == null ? Survey.empty(0) : survey())
              .summarise();
    }
    return summary;
  }

  /**
   * The catalogue against the truth, or if that is unknown, its formal errors and its quasars. The
   * frame's errors are estimates; {@link Sphaera#compare} has the exact ones.
   */
  public Comparison comparison() {
    stored.requireCatalogue();
    return survey().comparison(stored);
  }

  /**
   * A later mission that observes the true stars of this simulated run with other noise, and is
   * solved jointly with its catalogue.
   */
  public Scenario followedBy(Scenario later) {
    return EarlierMission.followedBy(stored, later);
  }

  /** The run directory, as an absolute path. */
  public Path directory() {
    return stored.directory();
  }

  /** The settings, with every key resolved. */
  public Scenario scenario() {
    return stored.scenario();
  }

  /** Whether the sources were simulated, so that their errors are known. */
  public boolean hasTruth() {
    return stored.hasTruth();
  }

  /** Whether a solution has ended with a catalogue, converged or not. */
  public boolean hasCatalogue() {
    return stored.hasCatalogue();
  }

  /**
   * The bound on the quantity of solver.stop at which the solution ends. NaN while it depends on
   * formal errors that are not known yet.
   */
  public double tolerance() {
    return stored.tolerance();
  }

  /** The rows of iterations.csv. */
  public List<Pass> passes() {
    return stored.passes().stream().map(pass -> new Pass(pass, stored.seconds(pass))).toList();
  }

  /** The passes after which the parallaxes were kept, rising. */
  public List<Integer> snapshotPasses() {
    return stored.snapshotPasses();
  }

  /** Visits the sources in the catalogue's order, which follows HEALPix's nested cells. */
  public void forEachSource(Consumer<SolvedSource> visitor) {
    stored.forEachSource(visitor);
  }

  /** Likewise, with each source's {@link SolvedSource#parallaxHistory}. */
  public void forEachSourceWithHistory(Consumer<SolvedSource> visitor) {
    stored.forEachSourceWithHistory(visitor);
  }

  /**
   * The primaries' AL residuals over their formal errors, counted in 80 bins from -8 to 8; zeros
   * without a catalogue.
   */
  public double[] residualCounts() {
    return survey().residualCounts.clone();
  }

  /** The fitted calibration and global parameters. */
  public List<Fitted> fitted() {
    return stored.fitted().all();
  }

  /** The primaries' mean AL residuals against a few variables; empty without a catalogue. */
  public List<ResidualProfile> residualProfiles() {
    return survey().profiles.profiles();
  }

  /** The attitude's excess noise over the mission; empty under formal weights. */
  public List<NoiseBin> attitudeNoise() {
    double[] noise = stored.attitudeNoise();
    TimeBins bins = stored.problem().noiseBins();
    return IntStream.range(0, noise.length)
        .mapToObj(bin -> new NoiseBin(bins.start(bin), noise[bin]))
        .toList();
  }

  /**
   * The attitude at up to 20,000 instants at which primaries were seen; empty without a catalogue.
   */
  public List<AttitudeSample> attitude() {
    return new AttitudeSurvey(stored).samples();
  }

  /**
   * Of an imported run, at most so many of the sources that fit worst; none while a plug-in of the
   * run is missing.
   */
  public List<Misfit> misfits(int most) {
    return Misfits.of(stored, survey().odd.picked().stream().limit(most).toList());
  }

  /** The clanks and hits that the residuals show. */
  public List<AttitudeEvent> attitudeEvents() {
    return new ResidualFindings(stored, survey()).events();
  }

  /**
   * Writes part of the run as a table, or the design equations as a folder. {@link Sphaera#export}
   * has workers do it.
   */
  public void export(Export what, Path to) {
    Exporter.write(stored, what, to);
  }

  /** Writes the residuals of the sources with these ids. */
  public void exportResiduals(List<String> ids, Path to) {
    Exporter.refuseInputs(stored, List.of(to));
    stored.read("Exporting", () -> new ResidualExport(stored, ids).write(to));
  }

  Survey survey() {
    if (survey == null) {
      survey = Survey.of(stored, SkySurvey.Maps.of(List.of(stored)).get(0), false);
    }
    return survey;
  }
}
