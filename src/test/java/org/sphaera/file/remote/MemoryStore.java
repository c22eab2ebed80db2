package org.sphaera.file.remote;

import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import org.apache.beam.sdk.io.FileSystem;
import org.apache.beam.sdk.io.FileSystemRegistrar;
import org.apache.beam.sdk.io.fs.CreateOptions;
import org.apache.beam.sdk.io.fs.MatchResult;
import org.apache.beam.sdk.io.fs.MoveOptions;
import org.apache.beam.sdk.io.fs.ResolveOptions;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.options.PipelineOptions;

/** Stands behind {@code s3://} in the tests' own JVM: flat keys, whole objects, and no rename. */
public final class MemoryStore extends FileSystem<MemoryStore.Name> {
  /** The objects by their URIs. */
  public static final NavigableMap<String, Blob> OBJECTS = new ConcurrentSkipListMap<>();

  /** Makes every request fail. */
  public static volatile boolean away;

  /** Is given each object's URI while its upload is on the way. */
  public static volatile Consumer<String> beforePut = uri -> {};

  /** An object. */
  public record Blob(byte[] bytes, long modified) {}

  /** For the service loader. */
  public static final class Registrar implements FileSystemRegistrar {
    @Override
    public Iterable<FileSystem<?>> fromOptions(PipelineOptions options) {
      return List.of(new MemoryStore());
    }
  }

  record Name(String uri) implements ResourceId {
    @Override
    public ResourceId resolve(String other, ResolveOptions options) {
      throw new UnsupportedOperationException();
    }

    @Override
    public ResourceId getCurrentDirectory() {
      throw new UnsupportedOperationException();
    }

    @Override
    public String getScheme() {
      return "s3";
    }

    @Override
    public String getFilename() {
      String[] names = uri.split("/");
      return names[names.length - 1];
    }

    @Override
    public boolean isDirectory() {
      return uri.endsWith("/");
    }
  }

  /** The objects whose URIs begin with a text. */
  public static NavigableMap<String, Blob> under(String prefix) {
    return OBJECTS.subMap(prefix, true, prefix + Character.MAX_VALUE, false);
  }

  @Override
  protected List<MatchResult> match(List<String> names) throws IOException {
    answer();
    String name = names.get(0);
    List<String> found = new ArrayList<>();
    if (name.endsWith("/*")) {
      int start = name.length() - 1;
      for (String key : under(name.substring(0, start)).keySet()) {
        int slash = key.indexOf('/', start);
        found.add(slash < 0 ? key : key.substring(0, slash + 1));
      }
    } else if (OBJECTS.containsKey(name)) {
      found.add(name);
    } else if (!under(name + "/").isEmpty()) {
      found.add(name + "/");
    }
    return List.of(
        MatchResult.create(
            found.isEmpty() ? MatchResult.Status.NOT_FOUND : MatchResult.Status.OK,
            found.stream().distinct().map(MemoryStore::metadata).toList()));
  }

  @Override
  protected WritableByteChannel create(Name name, CreateOptions options) {
    return Channels.newChannel(
        new ByteArrayOutputStream() {
          @Override
          public void close() throws IOException {
            beforePut.accept(name.uri);
            answer();
            if (options.expectFileToNotExist() && OBJECTS.containsKey(name.uri)) {
              throw new FileAlreadyExistsException(name.uri);
            }
            OBJECTS.put(name.uri, new Blob(toByteArray(), System.currentTimeMillis()));
          }
        });
  }

  @Override
  protected ReadableByteChannel open(Name name) throws IOException {
    answer();
    Blob blob = OBJECTS.get(name.uri);
    if (blob == null) {
      throw new FileNotFoundException(name.uri);
    }
    Path copy = Files.write(Files.createTempFile("sphaera-test", ""), blob.bytes);
    return Files.newByteChannel(copy, StandardOpenOption.READ, StandardOpenOption.DELETE_ON_CLOSE);
  }

  @Override
  protected void copy(List<Name> from, List<Name> to) {
    throw new UnsupportedOperationException();
  }

  @Override
  protected void rename(List<Name> from, List<Name> to, MoveOptions... options) {
    throw new UnsupportedOperationException();
  }

  @Override
  protected void delete(Collection<Name> names) throws IOException {
    answer();
    for (Name name : names) {

      OBJECTS.remove(name.uri);
    }
  }

  @Override
  protected Name matchNewResource(String uri, boolean folder) {
    return new Name(folder ? uri + "/" : uri);
  }

  @Override
  protected String getScheme() {
    return "s3";
  }

  private static MatchResult.Metadata metadata(String uri) {
    Blob blob = OBJECTS.getOrDefault(uri, new Blob(new byte[0], 0));
    return MatchResult.Metadata.builder()
        .setResourceId(new Name(uri))
        .setSizeBytes(blob.bytes.length)
        .setLastModifiedMillis(blob.modified)
        .setIsReadSeekEfficient(true)
        .build();
  }

  private static void answer() throws IOException {
    if (away) {
      throw new IOException("connection refused");
    }
  }
}
