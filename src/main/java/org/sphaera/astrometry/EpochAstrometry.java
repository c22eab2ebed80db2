package org.sphaera.astrometry;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.sphaera.api.Api;

/**
 * The along-scan measurements of one source in its local plane. What a table does not give is NaN.
 *
 * @param ra the right ascension that the measurements refer to, deg
 * @param dec likewise
 * @param excessNoiseMas of the source in the archive's own solution
 * @param magnitude in the G band
 * @param rows the archive's rows as they came, which an import keeps for its export; else empty
 */
@Api
public record EpochAstrometry(
    String id,
    double ra,
    double dec,
    double radialVelocityKmS,
    double excessNoiseMas,
    double magnitude,
    List<Ccd> ccds,
    List<Row> rows) {

  /** A transit's cells, in a packed form of Sphaera's own. */
  public record Row(long transitId, byte[] cells) {}

  /** A source without the archive's rows. */
  public EpochAstrometry(
      String id,
      double ra,
      double dec,
      double radialVelocityKmS,
      double excessNoiseMas,
      double magnitude,
      List<Ccd> ccds) {
    this(id, ra, dec, radialVelocityKmS, excessNoiseMas, magnitude, ccds, List.of());
  }

  /** The reference epoch of Gaia DR4, a Julian year. */
  public static final double DR4_EPOCH = 2017.5;

  /** Stands for a transit's id, or a strip, that the table does not give. */
  public static final int UNKNOWN = -1;

  /**
   * The measurement on one CCD.
   *
   * @param strip 0 for the sky mapper, and 1 to 9 for AF1 to AF9
   * @param time at the satellite if the table has a barycentric correction; see {@link Tcb}
   * @param barycentricTime when the same light passes the solar system's barycentre
   * @param positionMas the measured along-scan coordinate w
   * @param errorMas its standard error
   * @param scanAngle position angle of the scan, north through east, rad
   * @param parallaxFactor along scan
   * @param colourFactor minus the change of w with the effective wavenumber, mas um
   * @param zeta the across-scan field angle, rad
   * @param columns the colour, and the further columns that were kept
   */
  public record Ccd(
      long transitId,
      int strip,
      long time,
      long barycentricTime,
      double positionMas,
      double errorMas,
      double scanAngle,
      double parallaxFactor,
      double colourFactor,
      double zeta,
      NamedValues columns) {
    /** This measurement with another strip and position. */
    public Ccd at(int otherStrip, double otherPositionMas) {
      return new Ccd(
          transitId,
          otherStrip,
          time,
          barycentricTime,
          otherPositionMas,
          errorMas,
          scanAngle,
          parallaxFactor,
          colourFactor,
          zeta,
          columns);
    }
  }

  /** One quantity of every measurement. */
  public double[] column(ToDoubleFunction<Ccd> quantity) {
    double[] column = new double[ccds.size()];
    Arrays.setAll(column, i -> quantity.applyAsDouble(ccds.get(i)));
    return column;
  }

  /** The measurements' further columns, by name. */
  public Map<String, double[]> columns() {
    Map<String, double[]> columns = new TreeMap<>();
    ccds.stream()
        .map(ccd -> ccd.columns().names())
        .distinct()
        .flatMap(List::stream)
        .forEach(name -> columns.put(name, column(ccd -> ccd.columns().get(name))));
    return columns;
  }

  /** The barycentric times. */
  public long[] time() {
    return ccds.stream().mapToLong(Ccd::barycentricTime).toArray();
  }

  public double[] positionMas() {
    return column(Ccd::positionMas);
  }

  public double[] errorMas() {
    return column(Ccd::errorMas);
  }

  public double[] scanAngle() {
    return column(Ccd::scanAngle);
  }

  public double[] parallaxFactor() {
    return column(Ccd::parallaxFactor);
  }

  /** This source with a radial velocity, unless it has one of its own. */
  public EpochAstrometry orRadialVelocity(double velocityKmS) {
    return Double.isNaN(radialVelocityKmS)
        ? new EpochAstrometry(id, ra, dec, velocityKmS, excessNoiseMas, magnitude, ccds, rows)
        : this;
  }

  /** This source with other measurements. */
  public EpochAstrometry with(List<Ccd> others) {
    return new EpochAstrometry(
        id, ra, dec, radialVelocityKmS, excessNoiseMas, magnitude, others, rows);
  }
}
