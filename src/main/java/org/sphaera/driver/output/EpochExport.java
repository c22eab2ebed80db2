package org.sphaera.driver.output;

import static org.sphaera.astrometry.Units.AU_LIGHT_SECONDS;
import static org.sphaera.astrometry.Units.DEG;
import static org.sphaera.astrometry.Units.MAS;
import static org.sphaera.astrometry.Units.UAS_PER_MAS;
import static org.sphaera.table.write.Column.Type.BOOLEAN_ARRAY;
import static org.sphaera.table.write.Column.Type.DOUBLE;
import static org.sphaera.table.write.Column.Type.DOUBLE_ARRAY;
import static org.sphaera.table.write.Column.Type.LONG_ARRAY;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.driver.session.Solution;
import org.sphaera.driver.session.StoredRun;
import org.sphaera.epoch.FieldAngleConverter;
import org.sphaera.epoch.TransitId;
import org.sphaera.error.BadInputException;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;
import org.sphaera.mission.measure.Mission;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;
import org.sphaera.weights.EpochFit;

/**
 * A solved run's AL measurements as Gaia DR4 would publish them: a row for each transit, about the
 * solved position at J2017.5. A measurement is the solution's path by the archive's linear formula
 * (see {@link EpochFit}) plus its residual, which no longer holds the attitude or the effects.
 */
public final class EpochExport {
  /** The archive's arrays hold the sky mapper and then nine strips. */
  private static final int ARCHIVE_CCDS = 10;

  private static final long EPOCH = Tcb.ofJulianYear(EpochAstrometry.DR4_EPOCH);

  private static final List<Column> COLUMNS =
      List.of(
          new Column("source_id", Column.Type.ID, "", "meta.id;meta.main", "Source identifier"),
          new Column(
              "transit_id", Column.Type.LONG, "", "meta.id", "Holds the field and the CCD row"),
          new Column(
              "ra0", DOUBLE, "deg", "pos.eq.ra", "Right ascension of the local plane's origin"),
          new Column("dec0", DOUBLE, "deg", "pos.eq.dec", "Its declination"),
          new Column(
              "agis_source_excess_noise",
              DOUBLE,
              "mas",
              "stat.value",
              "Excess noise of the source"),
          new Column(
              "obs_time_tcb", LONG_ARRAY, "ns", "time.epoch", "At the satellite, TCB from J2010.0"),
          new Column("obs_time_bary_corr", DOUBLE, "ns", "time", "To add for the barycentric time"),
          new Column(
              "scan_pos_angle", DOUBLE_ARRAY, "deg", "pos.posAng", "Position angle of the scan"),
          new Column("zeta", DOUBLE, "deg", "pos", "AC field angle"),
          new Column(
              "parallax_factor_al", DOUBLE, "", "arith.factor", "AL shift per unit of parallax"),
          new Column(
              "centroid_pos_al", DOUBLE_ARRAY, "mas", "pos", "AL position in the local plane"),
          new Column(
              "centroid_pos_error_al",
              DOUBLE_ARRAY,
              "mas",
              "stat.error",
              "With the attitude's excess noise"),
          new Column("used_by_agis_al", BOOLEAN_ARRAY, "", "meta.code", "False for an outlier"),
          new Column("g_mag", DOUBLE, "mag", "phot.mag;em.opt", "Magnitude, as given"),
          new Column(
              "radial_velocity",
              DOUBLE,
              "km/s",
              "spect.dopplerVeloc",
              "Radial velocity, as given"));

  private final StoredRun run;
  private final Mission mission;
  private final boolean fromArchive;
  private final LongToDoubleFunction attitudeVariance;

  public EpochExport(StoredRun run) {
    if (!run.hasCatalogue()) {
      throw new BadInputException(
          run.directory() + " has no solution to take the attitude from; 'solve' it first");
    }
    this.run = run;
    mission = run.problem().mission();
    fromArchive = run.commit.getOrigin().getEpochAstrometry();
    attitudeVariance = run.workspace.attitudeVariance(run.generations().weights())::at;
  }

  public void write(Path to) {
    try (RowWriter<Object[]> out =
        TableWriter.open(to, COLUMNS, run.commit.getOrigin().getIntegerIds())) {
      double[] attitude = run.attitudeCorrection();
      for (int shard = 0; shard < run.shards(); shard++) {
        DesignEquations equations = run.equations(shard, attitude);
        double[] x = run.sourceCorrections(shard);
        List<Solution> sources = run.sources(shard, false);
        List<EpochAstrometry> read =
            fromArchive ? run.directory.store().read(Kind.EPOCHS, Kind.DATA, shard) : List.of();
        run.directory
            .store()
            .observations(shard)
            .forEach(
                (source, observations) -> {
                  equations.calculate(source, observations, x);
                  writeSource(
                      sources.get(source), fromArchive ? read.get(source) : null, equations, out);
                });
      }
      out.commit();
    }
  }

  private void writeSource(
      Solution source,
      @Nullable EpochAstrometry read,
      DesignEquations equations,
      RowWriter<Object[]> out) {
    Observations observations = equations.observations();
    Astrometry path =
        source
            .astrometry()
            .propagated(EpochAstrometry.DR4_EPOCH - Mission.referenceEpoch(run.scenario()));
    Triad triad = path.triad();
    // No image takes longer over a field than the satellite takes to spin by the basic angle.
    long longest =
        (long) (mission.focalPlane().basicAngle() / Mission.spinRate(run.scenario()) * Tcb.SECOND);
    List<Integer> transit = new ArrayList<>();
    for (int i = 0; i < observations.count; i++) {
      if (Detector.acrossScan(observations.detector[i])) {
        continue;
      }
      int detector = observations.detector[i];
      if (!transit.isEmpty()
          && (observations.time[i] - observations.time[transit.get(0)] > longest
              || Detector.following(detector)
                  != Detector.following(observations.detector[transit.get(0)])
              || transit.stream()
                  .anyMatch(
                      j -> Detector.strip(observations.detector[j]) == Detector.strip(detector)))) {
        out.accept(row(source, path, triad, read, equations, transit));
        transit.clear();
      }
      transit.add(i);
    }
    if (!transit.isEmpty()) {
      out.accept(row(source, path, triad, read, equations, transit));
    }
  }

  private Object[] row(
      Solution source,
      Astrometry path,
      Triad triad,
      @Nullable EpochAstrometry read,
      DesignEquations equations,
      List<Integer> transit) {
    Observations observations = equations.observations();
    int middle = transit.get(transit.size() / 2);
    int detector = observations.detector[middle];
    Vec3 observer = mission.reference().positionAt(observations.time[middle]);
    long correction = Math.round(observer.dot(triad.r()) * AU_LIGHT_SECONDS * Tcb.SECOND);
    double parallaxFactor = -observer.dot(equations.scanDirection(middle));
    int size =
        Math.max(
            ARCHIVE_CCDS,
            transit.stream().mapToInt(i -> place(observations.detector[i]) + 1).max().orElse(0));
    long[] times = new long[size];
    double[] angles = new double[size];
    Arrays.fill(angles, Double.NaN);
    double[] positions = angles.clone();
    double[] errors = angles.clone();
    boolean[] used = new boolean[size];
    for (int i : transit) {
      int at = place(observations.detector[i]);
      Vec3 scan = triad.toLocal(equations.scanDirection(i));
      double years = (double) (observations.time[i] + correction - EPOCH) / Tcb.YEAR;
      double along =
          years * (path.pmra() * scan.x() + path.pmdec() * scan.y())
              + path.parallax() * parallaxFactor;
      double cosZeta = StrictMath.cos(equations.zeta(i));
      times[at] = observations.time[i];
      angles[at] = StrictMath.atan2(scan.x(), scan.y()) / DEG;
      positions[at] =
          along / (1 + path.radialMotion() * MAS * years)
              + cosZeta * equations.residual()[i] / UAS_PER_MAS;
      errors[at] =
          cosZeta
              * Math.sqrt(
                  StrictMath.pow(observations.errorUas[i], 2)
                      + attitudeVariance.applyAsDouble(times[at]))
              / UAS_PER_MAS;
      used[at] = !equations.outlier(i);
    }
    Source.SingleFit fit = source.source().singleFit();
    boolean formal = run.generations().weights() == Generations.NONE;
    return new Object[] {
      source.source().id(),
      read == null
          ? TransitId.of(
              observations.time[transit.get(0)],
              Detector.following(detector),
              Detector.row(detector))
          : read.ccds().get(middle).transitId(),
      path.ra(),
      path.dec(),
      (formal && fit != null ? fit.excessNoiseUas() : source.excessNoiseUas()) / UAS_PER_MAS,
      times,
      (double) correction,
      angles,
      (read == null ? equations.zeta(middle) : observations.zeta[middle]) / DEG,
      parallaxFactor,
      positions,
      errors,
      used,
      source.source().magnitude(),
      CatalogueTable.radialVelocity(source.source())
    };
  }

  /**
   * A CCD's place in the arrays. An instrument with ten strips or more has no sky mapper to skip.
   */
  private int place(int detector) {
    int strip = Detector.strip(detector);
    if (fromArchive) {
      return strip % FieldAngleConverter.SKY_MAPPER_STRIP;
    }
    return mission.focalPlane().strips() < ARCHIVE_CCDS ? strip : strip - 1;
  }
}
