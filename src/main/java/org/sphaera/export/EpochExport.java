package org.sphaera.export;

import static org.sphaera.astrometry.Units.AU_LIGHT_SECONDS;
import static org.sphaera.astrometry.Units.MAS;
import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.EpochAstrometry.Ccd;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.driver.SolvedSource;
import org.sphaera.epoch.TransitId;
import org.sphaera.error.BadInputException;
import org.sphaera.input.epoch.ArchiveColumn;
import org.sphaera.input.epoch.ArchiveRow;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;
import org.sphaera.mission.measure.Mission;
import org.sphaera.run.SolvedShard;
import org.sphaera.run.StoredRun;
import org.sphaera.table.write.TableWriter;
import org.sphaera.weights.EpochFit;

/**
 * A solved run's AL measurements as Gaia DR4 publishes them, without the solved attitude and
 * effects.
 */
public final class EpochExport {
  private static final long EPOCH = Tcb.ofJulianYear(EpochAstrometry.DR4_EPOCH);

  private final StoredRun run;
  private final Mission mission;
  private final LongToDoubleFunction attitudeVariance;

  public EpochExport(StoredRun run) {
    if (!run.hasCatalogue()) {
      throw new BadInputException(
          run.directory() + " has no solution to take the attitude from; 'solve' it first");
    }
    this.run = run;
    mission = run.problem().mission();
    attitudeVariance = run.workspace.attitudeVariance(run.generations().weights())::at;
  }

  public void write(Path to) {
    double[] attitude = run.attitudeCorrection();
    if (run.problem().priors().alongScanUas() == 0) {
      Arrays.fill(attitude, 0);
    }
    SolvedEquations solved = new SolvedEquations(run, attitude);
    TableWriter.open(to, ArchiveColumn.ALL, run.commit.getOrigin().getIntegerIds())
        .writeAll(out -> IntStream.range(0, run.shards()).forEach(i -> writeShard(solved, i, out)));
  }

  private void writeShard(SolvedEquations solved, int index, Consumer<Object[]> out) {
    Shard shard = run.workspace.shard(index);
    DesignEquations before =
        new DesignEquations(
            run.problem(), shard, DesignEquations.Instrument.zero(run.problem(), shard), null);
    double[] x = new SolvedShard(run, index).corrections();
    solved.forEachIn(
        index,
        source -> true,
        visit -> {
          EpochAstrometry read = visit.read();
          if (read != null) {
            before.calculate(visit.index(), visit.equations().observations(), x);
          }
          Collection<ArchiveRow> rows =
              read == null
                  ? made(visit.source(), visit.equations())
                  : corrected(read, before, visit.equations());
          rows.forEach(row -> out.accept(row.cells(visit.source().source().id(), 0)));
        });
  }

  /**
   * The rows as they came, with the positions corrected. A CCD that was not used gets its transit's
   * mean correction.
   */
  private static Collection<ArchiveRow> corrected(
      EpochAstrometry read, DesignEquations before, DesignEquations after) {
    Map<Long, ArchiveRow> rows = new TreeMap<>();
    read.rows()
        .forEach(
            row ->
                rows.put(
                    row.transitId(),
                    ArchiveRow.unpack(row)
                        .set(ArchiveColumn.RADIAL_VELOCITY, 0, read.radialVelocityKmS())));
    Map<Long, double[]> corrections = new HashMap<>();
    for (int i = 0; i < read.ccds().size(); i++) {
      Ccd ccd = read.ccds().get(i);
      rows.computeIfAbsent(ccd.transitId(), id -> new ArchiveRow(ArchiveRow.PLACES))
          .fill(read, ccd, ccd.strip());
      double[] ofTransit =
          corrections.computeIfAbsent(
              ccd.transitId(),
              id -> DoubleStream.generate(() -> Double.NaN).limit(ArchiveRow.PLACES).toArray());
      ofTransit[ccd.strip()] =
          StrictMath.cos(after.zeta(i))
              * (after.residual()[i] - before.residual()[i])
              / UAS_PER_MAS;
    }
    corrections.forEach(
        (transit, byStrip) -> {
          ArchiveRow row = Objects.requireNonNull(rows.get(transit));
          double mean = Arrays.stream(byStrip).filter(Double::isFinite).average().orElse(0);
          for (int strip = 0; strip < byStrip.length; strip++) {
            row.set(
                ArchiveColumn.CENTROID_POS_AL,
                strip,
                row.get(ArchiveColumn.CENTROID_POS_AL, strip)
                    + (Double.isNaN(byStrip[strip]) ? mean : byStrip[strip]));
          }
        });
    return rows.values();
  }

  /**
   * Rows about the solved position at J2017.5: the solution's path by the formula of {@link
   * EpochFit}, plus the residuals.
   */
  private List<ArchiveRow> made(SolvedSource source, DesignEquations equations) {
    Observations observations = equations.observations();
    Astrometry path =
        source
            .astrometry()
            .propagated(EpochAstrometry.DR4_EPOCH - Mission.referenceEpoch(run.scenario()));
    // No image takes longer over a field than the satellite takes to spin by the basic angle.
    long longest =
        (long) (mission.focalPlane().basicAngle() / Mission.spinRate(run.scenario()) * Tcb.SECOND);
    List<List<Integer>> transits = new ArrayList<>();
    List<Integer> transit = new ArrayList<>();
    for (int i = 0; i < observations.count; i++) {
      int detector = observations.detector[i];
      if (Detector.acrossScan(detector)) {
        continue;
      } else if (transit.isEmpty()
          || observations.time[i] - observations.time[transit.get(0)] > longest
          || Detector.following(detector)
              != Detector.following(observations.detector[transit.get(0)])
          || transit.stream()
              .anyMatch(
                  j -> Detector.strip(observations.detector[j]) == Detector.strip(detector))) {
        transit = new ArrayList<>();
        transits.add(transit);
      }
      transit.add(i);
    }
    return transits.stream().map(some -> row(source, path, equations, some)).toList();
  }

  private ArchiveRow row(
      SolvedSource source, Astrometry path, DesignEquations equations, List<Integer> transit) {
    Observations observations = equations.observations();
    Triad triad = path.triad();
    int middle = transit.get(transit.size() / 2);
    Vec3 observer = mission.reference().positionAt(observations.time[middle]);
    long correction = Math.round(observer.dot(triad.r()) * AU_LIGHT_SECONDS * Tcb.SECOND);
    double parallaxFactor = -observer.dot(equations.scanDirection(middle));
    long id =
        TransitId.of(
            observations.time[transit.get(0)],
            Detector.following(observations.detector[middle]),
            Detector.row(observations.detector[middle]));
    EpochAstrometry whose =
        new EpochAstrometry(
            "",
            path.ra(),
            path.dec(),
            CatalogueTable.radialVelocity(source.source()),
            source.excessNoiseUas() / UAS_PER_MAS,
            source.source().magnitude(),
            List.of());
    ArchiveRow row =
        new ArchiveRow(
            Math.max(
                ArchiveRow.PLACES,
                transit.stream()
                    .mapToInt(i -> place(observations.detector[i]) + 1)
                    .max()
                    .orElse(0)));
    for (int i : transit) {
      long time = observations.time[i];
      Vec3 scan = triad.toLocal(equations.scanDirection(i));
      double years = (double) (time + correction - EPOCH) / Tcb.YEAR;
      double along =
          years * (path.pmra() * scan.x() + path.pmdec() * scan.y())
              + path.parallax() * parallaxFactor;
      double cosZeta = StrictMath.cos(equations.zeta(i));
      double position =
          along / (1 + path.radialMotion() * MAS * years)
              + cosZeta * equations.residual()[i] / UAS_PER_MAS;
      double error =
          cosZeta
              * Math.sqrt(
                  StrictMath.pow(observations.errorUas[i], 2)
                      + attitudeVariance.applyAsDouble(time))
              / UAS_PER_MAS;
      int place = place(observations.detector[i]);
      row.set(ArchiveColumn.USED_BY_AGIS_AL, place, equations.outlier(i) ? 0 : 1);
      row.fill(
          whose,
          new Ccd(
              id,
              place,
              time,
              time + correction,
              position,
              error,
              StrictMath.atan2(scan.x(), scan.y()),
              parallaxFactor,
              0,
              equations.zeta(middle),
              source.source().columns()),
          place);
    }
    return row.withSkyMapper(Detector.following(observations.detector[middle]));
  }

  /**
   * A CCD's place in the arrays. An instrument with ten strips or more has no sky mapper to skip.
   */
  private int place(int detector) {
    return Detector.strip(detector) - (mission.focalPlane().strips() < ArchiveRow.PLACES ? 0 : 1);
  }
}
