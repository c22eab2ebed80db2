package org.sphaera.beam;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.beam.sdk.coders.AtomicCoder;
import org.apache.beam.sdk.coders.Coder;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.store.avro.StoredEpochs;
import org.sphaera.store.codec.EpochCodecs;

/** Epoch astrometry as the Avro record that a run stores it in. */
final class EpochCoder extends AtomicCoder<EpochAstrometry> {
  private static final long serialVersionUID = 1;
  private static final Coder<StoredEpochs> RECORD = new RecordCoder<>(StoredEpochs.class);

  @Override
  public void encode(EpochAstrometry source, OutputStream out) throws IOException {
    RECORD.encode(EpochCodecs.encode(source), out);
  }

  @Override
  public EpochAstrometry decode(InputStream in) throws IOException {
    return EpochCodecs.decode(RECORD.decode(in));
  }
}
