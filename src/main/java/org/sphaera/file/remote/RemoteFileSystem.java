package org.sphaera.file.remote;

import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.WatchService;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.spi.FileSystemProvider;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * One bucket, or one HDFS. Its folders need no making, and its files appear whole or not at all.
 */
public final class RemoteFileSystem extends FileSystem {
  private static final Map<String, RemoteFileSystem> KNOWN = new ConcurrentHashMap<>();

  final String scheme;
  final String authority;
  private final BeamProvider provider;

  private RemoteFileSystem(String scheme, String authority) {
    this.scheme = scheme;
    this.authority = authority;
    provider = new BeamProvider(scheme);
  }

  /** The file system at {@code scheme://authority}. Nothing is contacted until a file is used. */
  public static RemoteFileSystem of(String scheme, String authority) {
    return KNOWN.computeIfAbsent(
        scheme + "://" + authority, unused -> new RemoteFileSystem(scheme, authority));
  }

  /** Deletes files, in as few requests as the store allows. */
  public void deleteAll(List<Path> files) throws IOException {
    provider.deleteAll(files);
  }

  @Override
  public FileSystemProvider provider() {
    return provider;
  }

  @Override
  public Path getPath(String first, String... more) {
    return RemotePath.parse(this, more.length == 0 ? first : first + "/" + String.join("/", more));
  }

  @Override
  public void close() {}

  @Override
  public boolean isOpen() {
    return true;
  }

  @Override
  public boolean isReadOnly() {
    return false;
  }

  @Override
  public String getSeparator() {
    return "/";
  }

  @Override
  public Iterable<Path> getRootDirectories() {
    return List.of(getPath("/"));
  }

  @Override
  public Iterable<FileStore> getFileStores() {
    return List.of();
  }

  @Override
  public Set<String> supportedFileAttributeViews() {
    return Set.of("basic");
  }

  @Override
  public PathMatcher getPathMatcher(String pattern) {
    throw new UnsupportedOperationException("a store has no patterns");
  }

  @Override
  public UserPrincipalLookupService getUserPrincipalLookupService() {
    throw new UnsupportedOperationException("a store has no users");
  }

  @Override
  public WatchService newWatchService() {
    throw new UnsupportedOperationException("a store cannot be watched");
  }

  @Override
  public String toString() {
    return scheme + "://" + authority;
  }
}
