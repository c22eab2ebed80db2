package org.sphaera.beam;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.beam.sdk.coders.CustomCoder;
import org.apache.beam.sdk.extensions.avro.coders.AvroCoder;
import org.jspecify.annotations.Nullable;
import org.sphaera.store.codec.SealedFiles;

/** Avro's binary encoding of one of Sphaera's records. */
final class RecordCoder<R extends SpecificRecord> extends CustomCoder<R> {
  private static final long serialVersionUID = 1;

  static {
    SealedFiles.trustOurRecords();
  }

  private final AvroCoder<R> avro;

  /** Unlike the {@link AvroCoder} within, this has Avro trust the record on every worker. */
  RecordCoder(Class<R> type) {
    avro = AvroCoder.specific(type);
  }

  @Override
  public void encode(R record, OutputStream out) throws IOException {
    avro.encode(record, out);
  }

  @Override
  public R decode(InputStream in) throws IOException {
    return avro.decode(in);
  }

  /** Flink flattens only collections whose coders are equal. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RecordCoder<?> that && avro.equals(that.avro);
  }

  @Override
  public int hashCode() {
    return avro.hashCode();
  }
}
