package org.sphaera.connectors;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.client.HdfsDataInputStream;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.security.UserGroupInformation;

/**
 * HDFS. Its settings come from {@code core-site.xml} and {@code hdfs-site.xml} in {@code
 * HADOOP_CONF_DIR} or on the class path, and the user from Kerberos or {@code HADOOP_USER_NAME}.
 * Hadoop's client itself turns to another data node when one fails.
 */
final class Hdfs implements Connection {
  /** What a name node answers while it starts, fails over or is overloaded. */
  private static final Set<String> PASSING =
      Set.of("RetriableException", "SafeModeException", "StandbyException");

  private final Configuration configuration = new Configuration();
  private final Patience patience = new Patience(Hdfs::isPassing);

  Hdfs() {
    // The thread's own loader may be that of one Flink job, and closed after it.
    configuration.setClassLoader(Hdfs.class.getClassLoader());
    String folder = System.getenv("HADOOP_CONF_DIR");
    for (String name : List.of("core-site.xml", "hdfs-site.xml")) {
      if (folder != null && Files.isRegularFile(java.nio.file.Path.of(folder, name))) {
        configuration.addResource(new Path(folder, name));
      }
    }
    configuration.set("fs.hdfs.impl", DistributedFileSystem.class.getName());
    // A driver gives its lease up on exit, when Hadoop would have closed the client already.
    configuration.setBoolean("fs.automatic.close", false);
    UserGroupInformation.setConfiguration(configuration);
  }

  @Override
  public Optional<Entry> find(StorePath name) throws IOException {
    try {
      return Optional.of(entry(name, call(() -> system(name).getFileStatus(path(name)))));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  @Override
  public List<Entry> list(StorePath folder) throws IOException {
    try {
      // The client fetches a long listing page by page. That of a file is the file itself.
      return Arrays.stream(call(() -> system(folder).listStatus(path(folder))))
          .filter(status -> status.getPath().depth() > path(folder).depth())
          .map(status -> entry(folder.at(folder.path() + status.getPath().getName()), status))
          .toList();
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  @Override
  public SeekableByteChannel open(StorePath file) throws IOException {
    HdfsDataInputStream in = (HdfsDataInputStream) call(() -> system(file).open(path(file)));
    long size = in.getVisibleLength();
    return new Download() {
      @Override
      public long size() {
        return size;
      }

      @Override
      int read(long from, byte[] into, int offset, int length) throws IOException {
        in.seek(from);
        int count = in.read(into, offset, length);
        if (count < 0) {
          throw new EOFException(file + " has become shorter");
        }
        return count;
      }

      @Override
      void disconnect() throws IOException {
        in.close();
      }
    };
  }

  @Override
  public WritableByteChannel create(StorePath file, boolean exclusive) throws IOException {
    DistributedFileSystem system = system(file);
    Path hidden = new Path(path(file).getParent(), ".sphaera-" + UUID.randomUUID() + ".part");
    FSDataOutputStream out = call(() -> system.create(hidden));
    WritableByteChannel channel = Channels.newChannel(out);
    return new Upload() {
      @Override
      void append(ByteBuffer bytes) throws IOException {
        channel.write(bytes);
      }

      @Override
      void publish() throws IOException {
        out.close();
        try {
          system.rename(
              hidden, path(file), exclusive ? Options.Rename.NONE : Options.Rename.OVERWRITE);
        } catch (org.apache.hadoop.fs.FileAlreadyExistsException e) {
          throw new FileAlreadyExistsException(file.toString());
        }
      }

      @Override
      void discard() throws IOException {
        try (out) {
          system.delete(hidden, false);
        }
      }
    };
  }

  @Override
  public void delete(List<StorePath> keys) throws IOException {
    for (StorePath key : keys) {
      call(() -> system(key).delete(path(key), false));
    }
  }

  private <T> T call(Patience.Request<T> request) throws IOException {
    try {
      return patience.call(request);
    } catch (FileNotFoundException e) {
      throw e;
    } catch (IOException | IllegalArgumentException e) {
      // The name node's message goes on with its stack.
      throw new IOException(String.valueOf(e.getMessage()).lines().findFirst().orElse(""), e);
    }
  }

  /** Hadoop keeps one client for each name node. */
  private DistributedFileSystem system(StorePath key) throws IOException {
    try {
      return (DistributedFileSystem)
          FileSystem.get(URI.create("hdfs://" + key.authority() + "/"), configuration);
    } catch (IllegalArgumentException unknownHost) {
      throw new IOException(unknownHost.getMessage(), unknownHost);
    }
  }

  private static Path path(StorePath key) {
    return new Path(null, null, "/" + key.path());
  }

  private static Entry entry(StorePath name, FileStatus status) {
    return new Entry(
        status.isDirectory() ? name.asFolder() : name,
        status.getLen(),
        status.getModificationTime());
  }

  private static boolean isPassing(Exception failure) {
    String type =
        failure instanceof RemoteException remote
            ? remote.getClassName()
            : failure.getClass().getName();
    return failure instanceof SocketException
        || failure instanceof SocketTimeoutException
        || failure instanceof EOFException
        || PASSING.contains(type.substring(type.lastIndexOf('.') + 1));
  }
}
