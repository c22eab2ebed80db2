package org.sphaera.table.epoch;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Units;
import org.sphaera.table.format.Occurrences;
import org.sphaera.table.input.Findings;

/** The epoch astrometry of one source, while its rows are being gathered. */
final class EpochSource {
  final String id;
  final List<EpochAstrometry.Ccd> measurements = new ArrayList<>();
  double ra = Double.NaN;
  double dec = Double.NaN;
  double radialVelocity = Double.NaN;
  double excessNoise = Double.NaN;
  double magnitude = Double.NaN;
  long lastRow;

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
    return Optional.of(
        new EpochAstrometry(
            id, ra, dec, radialVelocity, excessNoise, magnitude, withoutRepeats(findings)));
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
