package org.sphaera.input.epoch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Units;
import org.sphaera.input.column.Digits;
import org.sphaera.table.format.Occurrences;
import org.sphaera.table.read.Findings;

/** The epoch astrometry of one source, while its rows are being read. */
final class EpochSource {
  final String id;
  final List<EpochAstrometry.Ccd> measurements = new ArrayList<>();
  double ra = Double.NaN;
  double dec = Double.NaN;
  double radialVelocity = Double.NaN;
  double excessNoise = Double.NaN;
  double magnitude = Double.NaN;

  /** The archive's rows by transit, in an import. */
  final Map<Long, ArchiveRow> rows = new LinkedHashMap<>();

  /** The column of scan angles, if it has no unit and was taken as degrees. */
  @Nullable String unitlessAngles;

  /** What makes two measurements one. Rounded, since a format may have kept no more digits. */
  private record Identity(double time, int strip, float position, float error, float angle) {
    Identity(EpochAstrometry.Ccd ccd) {
      this(
          (double) ccd.time(),
          ccd.strip(),
          (float) ccd.positionMas(),
          (float) ccd.errorMas(),
          (float) ccd.scanAngle());
    }
  }

  EpochSource(String id) {
    this.id = id;
  }

  /** The source without its repeated measurements; empty if it has none at all. */
  Optional<EpochAstrometry> finish(Findings findings) {
    if (measurements.isEmpty()) {
      findings.tally("source", "had no usable measurement").add(id);
      return Optional.empty();
    }
    checkNotRadians(findings);
    checkDigits(findings);
    return Optional.of(
        new EpochAstrometry(
            id,
            ra,
            dec,
            radialVelocity,
            excessNoise,
            magnitude,
            withoutRepeats(findings),
            rows.entrySet().stream().map(row -> row.getValue().pack(row.getKey())).toList()));
  }

  private List<EpochAstrometry.Ccd> withoutRepeats(Findings findings) {
    boolean rising = true;
    for (int i = 1; rising && i < measurements.size(); i++) {
      rising = measurements.get(i).time() > measurements.get(i - 1).time();
    }
    if (rising) {
      return List.copyOf(measurements);
    }
    Occurrences repeats =
        findings.tally("measurement", "repeated an earlier one and had to be dropped");
    Set<Identity> seen = new HashSet<>();
    List<EpochAstrometry.Ccd> distinct = new ArrayList<>();
    for (EpochAstrometry.Ccd ccd : measurements) {
      if (seen.add(new Identity(ccd))) {
        distinct.add(ccd);
      } else {
        repeats.add("source " + id);
      }
    }
    return List.copyOf(distinct);
  }

  /**
   * A step in the angle moves a measurement by the source's distance from the reference position.
   */
  private void checkDigits(Findings findings) {
    double[] positions = new double[measurements.size()];
    double[] degrees = new double[positions.length];
    double error = Double.POSITIVE_INFINITY;

    for (int i = 0; i < positions.length; i++) {
      EpochAstrometry.Ccd ccd = measurements.get(i);
      positions[i] = ccd.positionMas();
      degrees[i] = ccd.scanAngle() / Units.DEG;
      error = Math.min(error, ccd.errorMas());
    }
    // Not the largest, which may be an outlier's.
    double distance =
        Arrays.stream(positions).map(Math::abs).sorted().toArray()[3 * positions.length / 4];
    if (Digits.coarserThan(positions, 2 * error)
        || Digits.coarserThan(degrees, 4 * error / distance / Units.DEG)) {
      findings
          .tally(
              "source",
              "had positions or scan angles whose digits are coarser than the errors, which are then too small; export the table with more digits")
          .add(id);
    }
  }

  /** Scans that spread over a few "degrees" around north, and never beyond 2 pi, are in radians. */
  private void checkNotRadians(Findings findings) {
    if (unitlessAngles == null) {
      return;
    }
    DoubleSummaryStatistics degrees =
        measurements.stream().mapToDouble(ccd -> ccd.scanAngle() / Units.DEG).summaryStatistics();
    if (degrees.getMax() - degrees.getMin() > 1
        && Math.max(-degrees.getMin(), degrees.getMax()) <= 2 * Math.PI) {
      throw findings.refusal(
          "column %s has no unit, and looks like radians. Give the unit with --column scan_pos_angle=%s:rad (or :deg)."
              .formatted(unitlessAngles, unitlessAngles));
    }
  }
}
