package org.sphaera.connectors;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.beam.sdk.io.FileSystem;
import org.apache.beam.sdk.io.fs.CreateOptions;
import org.apache.beam.sdk.io.fs.MatchResult;
import org.apache.beam.sdk.io.fs.MoveOptions;

/**
 * A {@link Connection} as a Beam file system. Its one pattern is {@code folder/*}, which gives the
 * folders in it too; any other name stands for itself, whatever characters it has.
 */
final class StoreFileSystem extends FileSystem<StorePath> {
  private final String scheme;
  private final Connector connector;
  private Connection connection;

  /** Makes the connection, so that a run that uses no store never loads a client. */
  interface Connector {
    Connection connect() throws IOException;
  }

  StoreFileSystem(String scheme, Connector connector) {
    this.scheme = scheme;
    this.connector = connector;
  }

  @Override
  protected List<MatchResult> match(List<String> names) throws IOException {
    List<MatchResult> results = new ArrayList<>();
    for (String name : names) {
      List<Connection.Entry> entries =
          name.endsWith("/*")
              ? connection().list(StorePath.parse(name.substring(0, name.length() - 1), true))
              : connection().find(StorePath.parse(name, false)).stream().toList();
      results.add(
          MatchResult.create(
              entries.isEmpty() ? MatchResult.Status.NOT_FOUND : MatchResult.Status.OK,
              entries.stream().map(StoreFileSystem::metadata).toList()));
    }
    return results;
  }

  @Override
  protected WritableByteChannel create(StorePath file, CreateOptions options) throws IOException {
    return connection().create(file, options.expectFileToNotExist());
  }

  @Override
  protected ReadableByteChannel open(StorePath file) throws IOException {
    return connection().open(file);
  }

  @Override
  protected void copy(List<StorePath> from, List<StorePath> to) throws IOException {
    for (int i = 0; i < from.size(); i++) {
      try (InputStream in = Channels.newInputStream(open(from.get(i)))) {
        // Closing publishes the copy, so one that has failed must stay open.
        OutputStream out = Channels.newOutputStream(connection().create(to.get(i), false));
        in.transferTo(out);
        out.close();
      }
    }
  }

  @Override
  protected void rename(List<StorePath> from, List<StorePath> to, MoveOptions... options)
      throws IOException {
    if (options.length > 0) {
      // Beam then applies the options itself, and calls again without them.
      throw new UnsupportedOperationException("no options for renaming");
    }
    copy(from, to);
    delete(from);
  }

  @Override
  protected void delete(Collection<StorePath> keys) throws IOException {
    connection().delete(List.copyOf(keys));
  }

  @Override
  protected StorePath matchNewResource(String name, boolean folder) {
    return StorePath.parse(name, folder);
  }

  @Override
  protected String getScheme() {
    return scheme;
  }

  private synchronized Connection connection() throws IOException {
    if (connection == null) {
      connection = connector.connect();
    }
    return connection;
  }

  private static MatchResult.Metadata metadata(Connection.Entry entry) {
    return MatchResult.Metadata.builder()
        .setResourceId(entry.key())
        .setSizeBytes(entry.bytes())
        .setLastModifiedMillis(entry.modifiedMillis())
        .setIsReadSeekEfficient(true)
        .build();
  }
}
