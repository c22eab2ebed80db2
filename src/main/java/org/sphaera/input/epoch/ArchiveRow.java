package org.sphaera.input.epoch;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.Units;
import org.sphaera.table.write.Column;

/**
 * One transit in the archive's form. An array has a place for the sky mapper and then for each
 * strip; a column with one value for the transit ignores the place.
 */
public final class ArchiveRow {
  public static final int PLACES = 10;

  private static final ArchiveColumn[] COLUMNS = ArchiveColumn.values();

  /** The colour at which Gaia's calibration has no chromatic term, 1/um. */
  private static final double DEFAULT_COLOUR = 1.43;

  /** How long before AF1 each field's sky mapper is passed, as in ESA's DR4 pre-release. */
  private static final long SM1_LEAD_NS = 9_915_000_000L;

  private static final long SM2_LEAD_NS = 5_060_000_000L;

  private final int places;

  /**
   * Integers as they are, and reals by their bits; and for each column a bit for each place that
   * has a value.
   */
  private final long[][] values = new long[COLUMNS.length][0];

  private final int[] given = new int[COLUMNS.length];

  public ArchiveRow(int places) {
    this.places = places;
  }

  public boolean has(ArchiveColumn column, int place) {
    return (given[column.number()] >> slot(column, place) & 1) != 0;
  }

  /** NaN if there is none. */
  public double get(ArchiveColumn column, int place) {
    return has(column, place)
        ? Double.longBitsToDouble(values[column.number()][slot(column, place)])
        : Double.NaN;
  }

  /** Sets a number in a column of any type, unless it is NaN. */
  public ArchiveRow set(ArchiveColumn column, int place, double value) {
    return Double.isNaN(value)
        ? this
        : setWhole(
            column, place, column.isReal() ? Double.doubleToRawLongBits(value) : (long) value);
  }

  /** Likewise, unless the place has a value already. */
  public ArchiveRow fill(ArchiveColumn column, int place, double value) {
    return has(column, place) ? this : set(column, place, value);
  }

  /** Sets an integer with all its digits; 1 and 0 stand for true and false. */
  public ArchiveRow setWhole(ArchiveColumn column, int place, long value) {
    int c = column.number();
    if (values[c].length == 0) {
      values[c] = new long[column.column.type().isArray() ? places : 1];
    }
    values[c][slot(column, place)] = value;
    given[c] |= 1 << slot(column, place);
    return this;
  }

  /**
   * Fills what the row lacks from a measurement and its source, and gives the columns that ESA's
   * fitter needs values that change nothing.
   */
  public ArchiveRow fill(EpochAstrometry source, EpochAstrometry.Ccd ccd, int place) {
    setWhole(ArchiveColumn.TRANSIT_ID, 0, ccd.transitId());
    setWhole(ArchiveColumn.OBS_TIME_TCB, place, ccd.time());
    fill(ArchiveColumn.RA0, 0, source.ra()).fill(ArchiveColumn.DEC0, 0, source.dec());
    fill(ArchiveColumn.AGIS_SOURCE_EXCESS_NOISE, 0, source.excessNoiseMas())
        .fill(ArchiveColumn.AGIS_SOURCE_EXCESS_NOISE, 0, 0);
    fill(ArchiveColumn.G_MAG, 0, source.magnitude())
        .fill(ArchiveColumn.RADIAL_VELOCITY, 0, source.radialVelocityKmS());
    fill(ArchiveColumn.OBS_TIME_BARY_CORR, 0, (double) (ccd.barycentricTime() - ccd.time()));
    fill(ArchiveColumn.ZETA, 0, ccd.zeta() / Units.DEG)
        .fill(ArchiveColumn.PARALLAX_FACTOR_AL, 0, ccd.parallaxFactor());
    fill(ArchiveColumn.SCAN_POS_ANGLE, place, ccd.scanAngle() / Units.DEG);
    fill(ArchiveColumn.CENTROID_POS_AL, place, ccd.positionMas());
    fill(ArchiveColumn.CENTROID_POS_ERROR_AL, place, ccd.errorMas())
        .fill(ArchiveColumn.IPD_ERROR_AL, place, ccd.errorMas());
    fill(ArchiveColumn.COLOUR_FACTOR_AL, place, ccd.colourFactor())
        .fill(ArchiveColumn.COLOUR_FACTOR_AL, place, 0);
    fill(ArchiveColumn.NU_EFF_USED_IN_ASTROMETRY, 0, ccd.columns().get(NamedValues.NU_EFF))
        .fill(ArchiveColumn.NU_EFF_USED_IN_ASTROMETRY, 0, DEFAULT_COLOUR);
    return fill(ArchiveColumn.CCD_PROC_FLAGS, place, 0)
        .fill(ArchiveColumn.USED_BY_AGIS_AL, place, 1);
  }

  /**
   * Gives the sky mapper, which is not measured, the time and the circumstances that the archive's
   * rows have for it.
   */
  public ArchiveRow withSkyMapper(boolean following) {
    for (ArchiveColumn column : COLUMNS) {
      boolean circumstance =
          column == ArchiveColumn.SCAN_POS_ANGLE || column.column.type() == Column.Type.LONG_ARRAY;
      if (circumstance && !has(column, 0) && has(column, 1)) {
        long lead =
            column == ArchiveColumn.OBS_TIME_TCB ? following ? SM2_LEAD_NS : SM1_LEAD_NS : 0;
        setWhole(column, 0, values[column.number()][1] - lead);
      }
    }
    return this;
  }

  /** The cells for {@link ArchiveColumn#ALL}, with room for so many more. */
  public Object[] cells(String id, int more) {
    Object[] cells = new Object[COLUMNS.length + more];
    for (ArchiveColumn column : COLUMNS) {
      if (given[column.number()] != 0) {
        cells[column.number()] = cell(column, values[column.number()]);
      }
    }
    cells[ArchiveColumn.SOURCE_ID.number()] = id;
    return cells;
  }

  /** As schemas/StoredEpochs.avsc describes it. */
  EpochAstrometry.Row pack(long transitId) {
    ByteBuffer bytes = ByteBuffer.allocate(COLUMNS.length * (4 + Long.BYTES * PLACES));
    for (ArchiveColumn column : COLUMNS) {
      int mask = given[column.number()];
      if (mask == 0) {
        continue;
      }
      long[] all = values[column.number()];
      long first = all[Integer.numberOfTrailingZeros(mask)];
      boolean shared = true;
      boolean narrow = true;
      for (int left = mask; left != 0; left &= left - 1) {
        long value = all[Integer.numberOfTrailingZeros(left)];
        shared &= value == first;
        narrow &= widened(column, narrowed(column, value)) == value;
      }
      bytes
          .put((byte) column.number())
          .putShort((short) mask)
          .put((byte) ((shared ? -1 : 1) * (narrow ? Integer.BYTES : Long.BYTES)));
      for (int left = shared ? Integer.lowestOneBit(mask) : mask; left != 0; left &= left - 1) {
        long value = all[Integer.numberOfTrailingZeros(left)];
        if (narrow) {
          bytes.putInt(narrowed(column, value));
        } else {
          bytes.putLong(value);
        }
      }
    }
    return new EpochAstrometry.Row(transitId, Arrays.copyOf(bytes.array(), bytes.position()));
  }

  public static ArchiveRow unpack(EpochAstrometry.Row packed) {
    ArchiveRow row =
        new ArchiveRow(PLACES).setWhole(ArchiveColumn.TRANSIT_ID, 0, packed.transitId());
    ByteBuffer bytes = ByteBuffer.wrap(packed.cells());
    while (bytes.hasRemaining()) {
      ArchiveColumn column = COLUMNS[bytes.get()];
      int mask = bytes.getShort();
      int width = bytes.get();
      long value = 0;
      for (int left = mask; left != 0; left &= left - 1) {
        if (width > 0 || left == mask) {
          value = Math.abs(width) == Long.BYTES ? bytes.getLong() : widened(column, bytes.getInt());
        }
        row.setWhole(column, Integer.numberOfTrailingZeros(left), value);
      }
    }
    return row;
  }

  private Object cell(ArchiveColumn column, long[] bits) {
    return switch (column.column.type()) {
      case DOUBLE -> get(column, 0);
      case BOOLEAN -> bits[0] != 0;
      case LONG_ARRAY -> bits;
      case DOUBLE_ARRAY -> {
        double[] reals = new double[places];
        Arrays.setAll(reals, place -> get(column, place));
        yield reals;
      }
      case BOOLEAN_ARRAY -> {
        boolean[] flags = new boolean[places];
        for (int place = 0; place < places; place++) {
          flags[place] = bits[place] != 0;
        }
        yield flags;
      }
      default -> bits[0];
    };
  }

  private static int slot(ArchiveColumn column, int place) {
    return column.column.type().isArray() ? place : 0;
  }

  private static int narrowed(ArchiveColumn column, long value) {
    return column.isReal()
        ? Float.floatToRawIntBits((float) Double.longBitsToDouble(value))
        : (int) value;
  }

  private static long widened(ArchiveColumn column, int value) {
    return column.isReal() ? Double.doubleToRawLongBits(Float.intBitsToFloat(value)) : value;
  }
}
