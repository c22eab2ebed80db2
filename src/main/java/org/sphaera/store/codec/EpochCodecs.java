package org.sphaera.store.codec;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.TreeSet;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.EpochAstrometry.Ccd;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.store.avro.StoredArchiveRow;
import org.sphaera.store.avro.StoredEpochFile;
import org.sphaera.store.avro.StoredEpochs;

/** Between epoch astrometry and its records in {@code schemas/}. */
public final class EpochCodecs {
  static final Codec<List<EpochAstrometry>> SOURCES =
      Codec.ofList(StoredEpochs.getClassSchema(), EpochCodecs::encode, EpochCodecs::decode);

  static final Codec<List<StoredEpochFile>> FILES =
      Codec.ofRecords(StoredEpochFile.getClassSchema());

  private static final int CCD_BYTES = 57;

  private EpochCodecs() {}

  public static StoredEpochs encode(EpochAstrometry v) {
    ByteBuffer bytes = Packed.allocate(CCD_BYTES * v.ccds().size());
    for (Ccd ccd : v.ccds()) {
      bytes.putLong(ccd.transitId()).putLong(ccd.time()).putLong(ccd.barycentricTime());
      bytes.putDouble(ccd.positionMas()).putDouble(ccd.scanAngle());
      bytes.putFloat((float) ccd.errorMas()).putFloat((float) ccd.parallaxFactor());
      bytes
          .putFloat((float) ccd.colourFactor())
          .putFloat((float) ccd.zeta())
          .put((byte) ccd.strip());
    }
    return new StoredEpochs(
        v.id(),
        v.ra(),
        v.dec(),
        v.radialVelocityKmS(),
        v.excessNoiseMas(),
        v.magnitude(),
        bytes.flip(),
        PackedColumns.of(v.columns(), v.ccds().size()),
        v.rows().stream()
            .map(row -> new StoredArchiveRow(row.transitId(), ByteBuffer.wrap(row.cells())))
            .toList());
  }

  public static EpochAstrometry decode(StoredEpochs r) {
    ByteBuffer bytes = Packed.view(r.getCcds());
    int count = bytes.remaining() / CCD_BYTES;
    List<String> names = List.copyOf(new TreeSet<>(r.getColumns().keySet()));
    List<double[]> columns =
        new TreeMap<>(r.getColumns())
            .values().stream()
                .map(packed -> PackedColumns.unpack(packed, count, new double[count]))
                .toList();
    double[] further = new double[names.size()];
    List<Ccd> ccds = new ArrayList<>(count);
    while (bytes.hasRemaining()) {
      long transitId = bytes.getLong();
      long time = bytes.getLong();
      long barycentricTime = bytes.getLong();
      double position = bytes.getDouble();
      double scanAngle = bytes.getDouble();
      float error = bytes.getFloat();
      float parallaxFactor = bytes.getFloat();
      float colourFactor = bytes.getFloat();
      float zeta = bytes.getFloat();
      Arrays.setAll(further, column -> columns.get(column)[ccds.size()]);
      ccds.add(
          new Ccd(
              transitId,
              bytes.get(),
              time,
              barycentricTime,
              position,
              error,
              scanAngle,
              parallaxFactor,
              colourFactor,
              zeta,
              names.isEmpty() ? NamedValues.NONE : new NamedValues(names, further)));
    }
    return new EpochAstrometry(
        r.getId(),
        r.getRa(),
        r.getDec(),
        r.getRadialVelocity(),
        r.getExcessNoise(),
        r.getMagnitude(),
        ccds,
        r.getRows().stream()
            .map(
                row -> {
                  byte[] cells = new byte[row.getCells().remaining()];
                  row.getCells().duplicate().get(cells);
                  return new EpochAstrometry.Row(row.getTransitId(), cells);
                })
            .toList());
  }
}
