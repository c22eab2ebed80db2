package org.sphaera.file.remote;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.FileTime;
import java.nio.file.spi.FileSystemProvider;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.io.fs.CreateOptions;
import org.apache.beam.sdk.io.fs.MatchResult;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.util.MimeTypes;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;

/**
 * Turns the calls of {@link java.nio.file.Files} into those of Beam's {@link FileSystems}.
 *
 * <p>A store that does not answer a question raises {@link RunFailedException}. {@code
 * Files.exists} would swallow an {@code IOException}, and an outage must never pass for an empty
 * folder.
 */
final class BeamProvider extends FileSystemProvider {
  private final String scheme;
  private volatile boolean connected;

  BeamProvider(String scheme) {
    this.scheme = scheme;
  }

  @Override
  public String getScheme() {
    return scheme;
  }

  @Override
  public FileSystem newFileSystem(URI uri, Map<String, ?> settings) {
    return getFileSystem(uri);
  }

  @Override
  public FileSystem getFileSystem(URI uri) {
    return RemoteFileSystem.of(scheme, uri.getAuthority());
  }

  @Override
  public Path getPath(URI uri) {
    return getFileSystem(uri).getPath(uri.getPath());
  }

  @Override
  public SeekableByteChannel newByteChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    if (options.contains(StandardOpenOption.WRITE) || options.contains(StandardOpenOption.APPEND)) {
      throw new IOException(path + " can only be written as a whole");
    }
    try {
      return (SeekableByteChannel) FileSystems.open(resource(path, false));
    } catch (FileNotFoundException e) {
      throw new NoSuchFileException(path.toString());
    }
  }

  /**
   * The file appears when the stream is closed. With CREATE_NEW, a store that can refuses to
   * replace one.
   */
  @Override
  public OutputStream newOutputStream(Path path, OpenOption... options) throws IOException {
    if (List.of(options).contains(StandardOpenOption.APPEND)) {
      throw new IOException(path + " can only be written as a whole");
    }
    CreateOptions how =
        CreateOptions.StandardCreateOptions.builder()
            .setMimeType(MimeTypes.BINARY)
            .setExpectFileToNotExist(List.of(options).contains(StandardOpenOption.CREATE_NEW))
            .build();
    return Channels.newOutputStream(FileSystems.create(resource(path, false), how));
  }

  @Override
  public DirectoryStream<Path> newDirectoryStream(
      Path folder, DirectoryStream.Filter<? super Path> filter) throws IOException {
    List<Path> entries = new ArrayList<>();
    for (MatchResult.Metadata entry : match(folder, "/*")) {
      Path path = folder.resolve(String.valueOf(entry.resourceId().getFilename()));
      if (filter.accept(path)) {
        entries.add(path);
      }
    }
    return new DirectoryStream<>() {
      @Override
      public Iterator<Path> iterator() {
        return entries.iterator();
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public void createDirectory(Path folder, FileAttribute<?>... attributes) {}

  @Override
  public void delete(Path path) throws IOException {
    boolean folder = attributes(path).isDirectory();
    if (folder && !match(path, "/*").isEmpty()) {
      throw new DirectoryNotEmptyException(path.toString());
    }
    FileSystems.delete(List.of(resource(path, folder)));
  }

  void deleteAll(List<Path> files) throws IOException {
    FileSystems.delete(files.stream().map(file -> resource(file, false)).toList());
  }

  @Override
  public void copy(Path from, Path to, CopyOption... options) throws IOException {
    FileSystems.copy(List.of(resource(from, false)), List.of(resource(to, false)));
  }

  @Override
  public void move(Path from, Path to, CopyOption... options) throws IOException {
    throw new IOException("a store cannot rename " + from);
  }

  @Override
  public boolean isSameFile(Path one, Path other) {
    return one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
  }

  @Override
  public boolean isHidden(Path path) {
    return String.valueOf(path.getFileName()).startsWith(".");
  }

  @Override
  public FileStore getFileStore(Path path) {
    throw new UnsupportedOperationException("a store has no size");
  }

  @Override
  public void checkAccess(Path path, AccessMode... modes) throws IOException {
    attributes(path);
  }

  @Override
  public <V extends FileAttributeView> @Nullable V getFileAttributeView(
      Path path, Class<V> type, LinkOption... options) {
    return null;
  }

  @Override
  public <A extends BasicFileAttributes> A readAttributes(
      Path path, Class<A> type, LinkOption... options) throws IOException {
    if (type != BasicFileAttributes.class) {
      throw new UnsupportedOperationException("a store has basic attributes only");
    }
    return type.cast(attributes(path));
  }

  @Override
  public Map<String, Object> readAttributes(Path path, String names, LinkOption... options) {
    throw new UnsupportedOperationException("a store has no attributes by name");
  }

  @Override
  public void setAttribute(Path path, String name, Object value, LinkOption... options) {
    throw new UnsupportedOperationException("a store has no attributes by name");
  }

  private BasicFileAttributes attributes(Path path) throws NoSuchFileException {
    List<MatchResult.Metadata> found = match(path, "");
    if (found.isEmpty()) {
      throw new NoSuchFileException(path.toString());
    }
    MatchResult.Metadata file = found.get(0);
    return new Attributes(
        file.resourceId().isDirectory(),
        file.sizeBytes(),
        FileTime.fromMillis(file.lastModifiedMillis()));
  }

  private List<MatchResult.Metadata> match(Path path, String pattern) {
    try {
      MatchResult result = FileSystems.match(List.of(name(path) + pattern)).get(0);
      return result.status() == MatchResult.Status.NOT_FOUND ? List.of() : result.metadata();
    } catch (IOException e) {
      throw new RunFailedException(
          "cannot reach %s (%s); check the store's address and your credentials (docs/cluster.md), then repeat the command"
              .formatted(path, e.getMessage()),
          e);
    }
  }

  private ResourceId resource(Path path, boolean folder) {
    return FileSystems.matchNewResource(name(path), folder);
  }

  /** The path as Beam knows it, once Beam has found the connector. */
  private String name(Path path) {
    String name = path.toAbsolutePath().normalize().toString();
    if (!connected && !isRegistered(name)) {
      FileSystems.setDefaultPipelineOptions(PipelineOptionsFactory.create());
      if (!isRegistered(name)) {
        throw new BadInputException(
            "%s:// needs the connectors on the class path of the driver and of every worker; build them in Sphaera's folder with 'mvn -f connectors/pom.xml package' (docs/cluster.md)"
                .formatted(scheme));
      }
    }
    connected = true;
    return name;
  }

  private static boolean isRegistered(String name) {
    try {
      FileSystems.matchNewResource(name, true);
      return true;
    } catch (IllegalArgumentException unknownScheme) {
      return false;
    }
  }

  private record Attributes(boolean isDirectory, long size, FileTime lastModifiedTime)
      implements BasicFileAttributes {
    @Override
    public FileTime lastAccessTime() {
      return lastModifiedTime;
    }

    @Override
    public FileTime creationTime() {
      return lastModifiedTime;
    }

    @Override
    public boolean isRegularFile() {
      return !isDirectory;
    }

    @Override
    public boolean isSymbolicLink() {
      return false;
    }

    @Override
    public boolean isOther() {
      return false;
    }

    @Override
    public @Nullable Object fileKey() {
      return null;
    }
  }
}
