package org.sphaera.store.codec;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.EpochAstrometry.Ccd;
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
        bytes.flip());
  }

  public static EpochAstrometry decode(StoredEpochs r) {
    ByteBuffer bytes = Packed.view(r.getCcds());
    List<Ccd> ccds = new ArrayList<>(bytes.remaining() / CCD_BYTES);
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
              zeta));
    }
    return new EpochAstrometry(
        r.getId(),
        r.getRa(),
        r.getDec(),
        r.getRadialVelocity(),
        r.getExcessNoise(),
        r.getMagnitude(),
        ccds);
  }
}
