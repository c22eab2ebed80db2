package org.sphaera.store;

import java.io.BufferedInputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.error.RunFailedException;

/** Sorts a stream of any length into numbered scratch files, within a fixed amount of memory. */
public final class Spill<T> {
  private static final int BUFFERED_BYTES = 32 << 20;

  /** How a record is laid out in a scratch file. */
  public interface Format<T> {
    void write(T value, DataOutput out) throws IOException;

    T read(DataInput in) throws IOException;
  }

  /** The format of sources. */
  public static final Format<Source> SOURCES = new SourceFormat();

  private final Path folder;
  private final Format<T> format;
  private final Map<Integer, Buffers.Buffer> buffers = new HashMap<>();
  private int buffered;

  /** The spill of this name in a run's scratch folder. */
  public Spill(Store store, String name, Format<T> format) {
    this.folder = Path.of(store.root(), RunDirectory.SCRATCH, name);
    this.format = format;
  }

  public void add(int bucket, T value) {
    Buffers.Buffer buffer = buffers.computeIfAbsent(bucket, unused -> new Buffers.Buffer(256));
    int before = buffer.size;
    try {
      buffer.write(1);
      format.write(value, new DataOutputStream(buffer));
    } catch (IOException e) {
      throw failure(e);
    }
    buffered += buffer.size - before;
    if (buffered > BUFFERED_BYTES) {
      flush();
    }
  }

  /** Writes all that is buffered; needed before another instance reads. */
  public void flush() {
    try {
      Files.createDirectories(folder);
      for (Map.Entry<Integer, Buffers.Buffer> entry : buffers.entrySet()) {
        try (OutputStream out =
            Files.newOutputStream(
                file(entry.getKey()), StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
          out.write(entry.getValue().bytes, 0, entry.getValue().size);
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
    buffers.clear();
    buffered = 0;
  }

  /** Visits a bucket's records in the order in which they were added. */
  public void forEach(int bucket, Consumer<T> visitor) {
    if (buffered > 0) {
      flush();
    }
    if (Files.exists(file(bucket))) {
      try (DataInputStream in =
          new DataInputStream(
              new BufferedInputStream(Files.newInputStream(file(bucket)), 1 << 16))) {
        while (in.read() > 0) {
          visitor.accept(format.read(in));
        }
      } catch (IOException e) {
        throw failure(e);
      }
    }
  }

  private Path file(int bucket) {
    return folder.resolve(Store.padded(bucket));
  }

  private RunFailedException failure(IOException e) {
    return SealedFiles.cannotWrite(folder.toString(), e);
  }

  private static final class SourceFormat implements Format<Source> {
    @Override
    public void write(Source source, DataOutput out) throws IOException {
      out.writeUTF(source.id());
      write(source.reference(), out);
      out.writeDouble(source.magnitude());
      writeOptional(source.truth(), out);
      writeOptional(source.frameTarget(), out);
      out.writeBoolean(source.disturbed());
      out.writeBoolean(source.inherited());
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
          in.readBoolean());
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
}
