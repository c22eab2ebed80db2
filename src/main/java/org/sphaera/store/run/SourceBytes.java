package org.sphaera.store.run;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Source;

/**
 * The layout of a source in a scratch file. A single fit is not kept: no such source passes there.
 */
public final class SourceBytes implements Spill.Format<Source> {
  @Override
  public void write(Source source, DataOutput out) throws IOException {
    out.writeUTF(source.id());
    write(source.reference(), out);
    out.writeDouble(source.magnitude());
    writeOptional(source.truth(), out);
    writeOptional(source.frameTarget(), out);
    out.writeBoolean(source.disturbed());
    out.writeBoolean(source.inherited());
    out.writeDouble(source.radialVelocityKmS());
  }

  private static void write(Astrometry a, DataOutput out) throws IOException {
    for (double value :
        new double[] {a.ra(), a.dec(), a.parallax(), a.pmra(), a.pmdec(), a.radialMotion()}) {
      out.writeDouble(value);
    }
  }

  @Override
  public Source read(DataInput in) throws IOException {
    return new Source(
        in.readUTF(),
        astrometry(in),
        in.readDouble(),
        in.readBoolean() ? astrometry(in) : null,
        in.readBoolean() ? astrometry(in) : null,
        in.readBoolean(),
        in.readBoolean(),
        in.readDouble(),
        null);
  }

  private static void writeOptional(@Nullable Astrometry a, DataOutput out) throws IOException {
    out.writeBoolean(a != null);
    if (a != null) {
      write(a, out);
    }
  }

  private static Astrometry astrometry(DataInput in) throws IOException {
    return new Astrometry(
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble());
  }
}
