package org.sphaera.connectors;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.List;
import java.util.Optional;

/** What Sphaera needs of a store. No message of a failure may hold a credential. */
interface Connection {
  /** A file, or a folder if the key says so. */
  record Entry(StorePath key, long bytes, long modifiedMillis) {}

  /** The file or folder with a name. */
  Optional<Entry> find(StorePath name) throws IOException;

  /** All files and folders directly in a folder; none if there is no such folder. */
  List<Entry> list(StorePath folder) throws IOException;

  /** Throws {@link java.io.FileNotFoundException} if, and only if, the file is not there. */
  SeekableByteChannel open(StorePath file) throws IOException;

  /**
   * The file appears whole when the channel is closed, and not at all if a write has failed.
   *
   * @param exclusive whether closing throws {@link java.nio.file.FileAlreadyExistsException} rather
   *     than replace a file, as far as the store can tell
   */
  WritableByteChannel create(StorePath file, boolean exclusive) throws IOException;

  /** Deletes files, and folders that are empty. One that is not there is no failure. */
  void delete(List<StorePath> keys) throws IOException;
}
