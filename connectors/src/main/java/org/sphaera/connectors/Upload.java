package org.sphaera.connectors;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.WritableByteChannel;

/** A file that is published when it is closed, unless a write has failed. */
abstract class Upload implements WritableByteChannel {
  private boolean open = true;

  /** Takes all the bytes that remain. */
  abstract void append(ByteBuffer bytes) throws IOException;

  abstract void publish() throws IOException;

  /** Deletes what was sent. */
  abstract void discard() throws IOException;

  @Override
  public final int write(ByteBuffer bytes) throws IOException {
    if (!open) {
      throw new ClosedChannelException();
    }
    int count = bytes.remaining();
    boolean taken = false;
    try {
      append(bytes);
      taken = true;
    } finally {
      if (!taken) {
        open = false;
        discardQuietly();
      }
    }
    return count;
  }

  @Override
  public final boolean isOpen() {
    return open;
  }

  @Override
  public final void close() throws IOException {
    if (open) {
      open = false;
      try {
        publish();
      } catch (IOException e) {
        discardQuietly();
        throw e;
      }
    }
  }

  private void discardQuietly() {
    try {
      discard();
    } catch (IOException e) {
      // It must not hide the failure that led here.
    }
  }
}
