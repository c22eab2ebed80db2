package org.sphaera.connectors;

import java.io.EOFException;
import java.io.IOException;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;

/**
 * Reads an object with one request, and with another of the same version after a break or a seek.
 */
final class S3Download extends Download {
  private final S3 store;
  private final StorePath key;
  private final long size;
  private final String version;
  private ResponseInputStream<GetObjectResponse> stream;
  private long streamAt;

  S3Download(S3 store, StorePath key) throws IOException {
    this.store = store;
    this.key = key;
    stream =
        store.call(s3 -> s3.getObject(request -> request.bucket(key.authority()).key(key.path())));
    size = stream.response().contentLength();
    version = stream.response().eTag();
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  int read(long from, byte[] into, int offset, int length) throws IOException {
    return store.patiently(
        () -> {
          if (stream == null || streamAt != from) {
            reconnect(from);
          }
          try {
            int count = stream.read(into, offset, length);
            if (count < 0) {
              throw new EOFException("the connection ended inside " + key);
            }
            streamAt += count;
            return count;
          } catch (IOException e) {
            disconnect();
            throw e;
          }
        });
  }

  @Override
  void disconnect() throws IOException {
    ResponseInputStream<GetObjectResponse> old = stream;
    stream = null;
    if (old != null && streamAt < size) {
      // Closing would read the rest, to keep the connection.
      old.abort();
    } else if (old != null) {
      old.close();
    }
  }

  private void reconnect(long from) throws IOException {
    disconnect();
    stream =
        store
            .client()
            .getObject(
                request ->
                    request
                        .bucket(key.authority())
                        .key(key.path())
                        .ifMatch(version)
                        .range("bytes=" + from + "-"));
    streamAt = from;
  }
}
