package org.sphaera.connectors;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.model.CompletedPart;

/** Writes an object with one PUT, or in parts if it is large. Either way it appears in one step. */
final class S3Upload extends Upload {
  /** S3 takes 10,000 parts, so this allows 670 GB. */
  private static final int PART_BYTES = 64 << 20;

  private final S3 store;
  private final StorePath key;
  private final boolean exclusive;
  private final List<CompletedPart> parts = new ArrayList<>();
  private byte[] buffer = new byte[0];
  private int size;
  private String upload;

  /** Only an object of one part can be {@code exclusive}, which is enough for a commit. */
  S3Upload(S3 store, StorePath key, boolean exclusive) {
    this.exclusive = exclusive;
    this.store = store;
    this.key = key;
  }

  @Override
  void append(ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      if (size == PART_BYTES) {
        sendPart();
      }
      int count = Math.min(bytes.remaining(), PART_BYTES - size);
      if (size + count > buffer.length) {
        buffer = Arrays.copyOf(buffer, Math.min(PART_BYTES, Math.max(size + count, 2 * size)));
      }
      bytes.get(buffer, size, count);
      size += count;
    }
  }

  @Override
  void publish() throws IOException {
    if (upload == null) {
      store.put(key, this::body, exclusive);
      return;
    }
    sendPart();
    store.call(
        s3 ->
            s3.completeMultipartUpload(
                request ->
                    request
                        .bucket(key.authority())
                        .key(key.path())
                        .uploadId(upload)
                        .multipartUpload(all -> all.parts(parts))));
  }

  @Override
  void discard() throws IOException {
    if (upload != null) {
      store.call(
          s3 ->
              s3.abortMultipartUpload(
                  request -> request.bucket(key.authority()).key(key.path()).uploadId(upload)));
    }
  }

  private void sendPart() throws IOException {
    if (upload == null) {
      upload =
          store
              .call(
                  s3 ->
                      s3.createMultipartUpload(
                          request -> request.bucket(key.authority()).key(key.path())))
              .uploadId();
    }
    int number = parts.size() + 1;
    String tag =
        store
            .call(
                s3 ->
                    s3.uploadPart(
                        request ->
                            request
                                .bucket(key.authority())
                                .key(key.path())
                                .uploadId(upload)
                                .partNumber(number),
                        body()))
            .eTag();
    parts.add(CompletedPart.builder().partNumber(number).eTag(tag).build());
    size = 0;
  }

  private RequestBody body() {
    return RequestBody.fromContentProvider(
        () -> new ByteArrayInputStream(buffer, 0, size), size, "application/octet-stream");
  }
}
