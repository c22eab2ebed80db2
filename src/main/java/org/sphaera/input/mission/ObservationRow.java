package org.sphaera.input.mission;

import java.util.List;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.Source;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;

/**
 * One measurement of one source.
 *
 * @param time see {@link org.sphaera.astrometry.Tcb}
 * @param following whether the source was in the following field of view, not the preceding
 * @param acrossScan whether the angle is measured across the scan, not along it
 * @param fieldAngle rad
 * @param columns the further ones that were kept
 */
public record ObservationRow(
    String sourceId,
    long time,
    boolean following,
    int ccdRow,
    int ccdStrip,
    boolean acrossScan,
    double fieldAngle,
    double errorUas,
    NamedValues columns) {
  /** A row without further columns. */
  public ObservationRow(
      String sourceId,
      long time,
      boolean following,
      int ccdRow,
      int ccdStrip,
      boolean acrossScan,
      double fieldAngle,
      double errorUas) {
    this(
        sourceId,
        time,
        following,
        ccdRow,
        ccdStrip,
        acrossScan,
        fieldAngle,
        errorUas,
        NamedValues.NONE);
  }

  /** A source's measurement {@code i} as a table has it, with the further columns of both. */
  public static ObservationRow of(Observations all, Source source, int i) {
    int d = all.detector[i];
    NamedValues further =
        all.columns.isEmpty()
            ? NamedValues.NONE
            : new NamedValues(
                List.copyOf(all.columns.keySet()),
                all.columns.values().stream().mapToDouble(values -> values[i]).toArray());
    for (String name : source.columns().names()) {
      further =
          name.equals(NamedValues.NU_EFF)
              ? further
              : further.with(name, source.columns().get(name));
    }
    return new ObservationRow(
        source.id(),
        all.time[i],
        Detector.following(d),
        Detector.row(d),
        Detector.strip(d),
        Detector.acrossScan(d),
        all.angle[i],
        all.errorUas[i],
        further);
  }
}
