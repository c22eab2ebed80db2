package org.sphaera.connectors;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.LegacyMd5Plugin;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.ObjectIdentifier;

/**
 * Amazon S3, and the servers that speak its protocol. The endpoint, the region and the credentials
 * come from where the AWS SDK always looks: system properties, the environment, {@code ~/.aws}, and
 * the role of a container or an instance.
 */
final class S3 implements Connection {
  /** What S3's documentation says to try again, besides a broken connection. */
  private static final Set<Integer> PASSING_STATUS = Set.of(408, 429, 500, 502, 503, 504);

  private static final Set<String> PASSING_CODES =
      Set.of(
          "RequestTimeout",
          "SlowDown",
          "InternalError",
          "OperationAborted",
          "ConditionalRequestConflict");

  private static final int FORBIDDEN = 403;
  private static final int NOT_FOUND = 404;
  private static final int PRECONDITION_FAILED = 412;
  private static final int NOT_IMPLEMENTED = 501;

  /** The most keys that one request may delete. */
  private static final int BATCH = 1000;

  private final S3Client client;
  private final Patience patience = new Patience(S3::isPassing);
  private volatile boolean deletesAtOnce = true;
  private volatile boolean takesConditions = true;

  S3() throws IOException {
    try {
      S3Client plain = builder().build();
      // A server of one's own seldom has a host name for each bucket.
      if (plain.serviceClientConfiguration().endpointOverride().isPresent()) {
        plain.close();
        client = builder().forcePathStyle(true).build();
      } else {
        client = plain;
      }
    } catch (SdkException e) {
      throw new IOException(
          String.valueOf(e.getMessage()).contains("region")
              ? "no region is set; set AWS_REGION"
              : "the S3 client cannot be set up: " + e.getMessage());
    }
  }

  private static S3ClientBuilder builder() {
    // Many servers know MD5 only, and Sphaera's files carry checksums of their own.
    return S3Client.builder()
        .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
        .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
        .addPlugin(LegacyMd5Plugin.create())
        .overrideConfiguration(
            settings ->
                settings
                    .retryStrategy(AwsRetryStrategy.doNotRetry())
                    .addExecutionInterceptor(new PlainHeaders()));
  }

  @Override
  public Optional<Entry> find(StorePath name) throws IOException {
    if (!name.isDirectory()) {
      try {
        HeadObjectResponse head =
            call(s3 -> s3.headObject(request -> request.bucket(name.authority()).key(name.path())));
        return Optional.of(
            new Entry(name, head.contentLength(), head.lastModified().toEpochMilli()));
      } catch (FileNotFoundException noFile) {
        // It may be a folder.
      } catch (AccessDeniedException denied) {
        // Rights to a prefix do not cover the folder's own name, as a key. So only a file that is
        // listed is forbidden.
        if (isListed(name)) {
          throw denied;
        }
      }
    }
    StorePath folder = name.asFolder();
    ListObjectsV2Response some =
        call(
            s3 ->
                s3.listObjectsV2(
                    request ->
                        request
                            .bucket(folder.authority())
                            .prefix(folder.path())
                            .delimiter("/")
                            .maxKeys(2)));
    return folder.path().isEmpty() || !entries(folder, some).isEmpty()
        ? Optional.of(new Entry(folder, 0, 0))
        : Optional.empty();
  }

  private boolean isListed(StorePath file) throws IOException {
    try {
      return call(
              s3 ->
                  s3.listObjectsV2(
                      request -> request.bucket(file.authority()).prefix(file.path()).maxKeys(1)))
          .contents()
          .stream()
          .anyMatch(object -> object.key().equals(file.path()));
    } catch (AccessDeniedException outsideThePrefix) {
      return false;
    }
  }

  @Override
  public List<Entry> list(StorePath folder) throws IOException {
    List<Entry> entries = new ArrayList<>();
    ListObjectsV2Response page = null;
    do {
      page = page(folder, page);
      entries.addAll(entries(folder, page));
    } while (Boolean.TRUE.equals(page.isTruncated()));
    return entries;
  }

  @Override
  public SeekableByteChannel open(StorePath file) throws IOException {
    return new S3Download(this, file);
  }

  @Override
  public WritableByteChannel create(StorePath file, boolean exclusive) {
    return new S3Upload(this, file, exclusive);
  }

  @Override
  public void delete(List<StorePath> keys) throws IOException {
    // A folder is at most an empty object of its name, so what is in it is safe.
    for (int from = 0; from < keys.size(); from += BATCH) {
      List<StorePath> some = keys.subList(from, Math.min(keys.size(), from + BATCH));
      if (some.size() == 1 || !deletedAtOnce(some)) {
        for (StorePath key : some) {
          deleteObject(key);
        }
      }
    }
  }

  /** Writes an object with one request; if {@code exclusive}, on condition that it is new. */
  void put(StorePath key, Supplier<RequestBody> body, boolean exclusive) throws IOException {
    call(
        s3 -> {
          while (true) {
            String condition = exclusive && takesConditions ? "*" : null;
            try {
              return s3.putObject(
                  request -> request.bucket(key.authority()).key(key.path()).ifNoneMatch(condition),
                  body.get());
            } catch (AwsServiceException e) {
              if (condition == null || e.statusCode() != NOT_IMPLEMENTED) {
                throw e;
              }
              takesConditions = false;
            }
          }
        });
  }

  /** Sends a request until it succeeds or fails for good. */
  <T> T call(Function<S3Client, T> request) throws IOException {
    return patiently(() -> request.apply(client));
  }

  /** Likewise for work that uses {@link #client} itself. */
  <T> T patiently(Patience.Request<T> work) throws IOException {
    try {
      return patience.call(work);
    } catch (AwsServiceException e) {
      // The server's own text may quote the access key and the signed request.
      String code = e.awsErrorDetails() == null ? null : e.awsErrorDetails().errorCode();
      String answer = "S3 answered " + e.statusCode() + (code == null ? "" : " " + code);
      throw switch (e.statusCode()) {
        case FORBIDDEN -> new AccessDeniedException(answer);
        case PRECONDITION_FAILED -> new FileAlreadyExistsException(answer);
        case NOT_FOUND ->
            code == null || code.equals("NoSuchKey")
                ? new FileNotFoundException(answer)
                : new IOException(answer);
        default -> new IOException(answer);
      };
    } catch (SdkException | UncheckedIOException e) {
      String message = String.valueOf(e.getMessage());
      throw new IOException(
          message.contains("Unable to load credentials")
              ? "no credentials were found; set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE"
              : message.lines().findFirst().orElse(""));
    }
  }

  S3Client client() {
    return client;
  }

  private void deleteObject(StorePath key) throws IOException {
    call(s3 -> s3.deleteObject(request -> request.bucket(key.authority()).key(key.path())));
  }

  /** False if some are left, or the server does not know the checksum that this request needs. */
  private boolean deletedAtOnce(List<StorePath> keys) throws IOException {
    List<ObjectIdentifier> objects =
        keys.stream().map(key -> ObjectIdentifier.builder().key(key.path()).build()).toList();
    return deletesAtOnce
        && call(
            s3 -> {
              try {
                return s3.deleteObjects(
                        request ->
                            request
                                .bucket(keys.get(0).authority())
                                .delete(all -> all.objects(objects).quiet(true)))
                    .errors()
                    .isEmpty();
              } catch (AwsServiceException e) {
                if (isPassing(e)) {
                  throw e;
                }
                deletesAtOnce = false;
                return false;
              }
            });
  }

  private ListObjectsV2Response page(StorePath folder, ListObjectsV2Response before)
      throws IOException {
    return call(
        s3 ->
            s3.listObjectsV2(
                request ->
                    request
                        .bucket(folder.authority())
                        .prefix(folder.path())
                        .delimiter("/")
                        .continuationToken(
                            before == null ? null : before.nextContinuationToken())));
  }

  /** Some tools mark a folder with an empty object of its name, which is no entry of it. */
  private static List<Entry> entries(StorePath folder, ListObjectsV2Response page) {
    List<Entry> entries = new ArrayList<>();
    page.commonPrefixes().forEach(inner -> entries.add(new Entry(folder.at(inner.prefix()), 0, 0)));
    page.contents()
        .forEach(
            o ->
                entries.add(
                    new Entry(folder.at(o.key()), o.size(), o.lastModified().toEpochMilli())));
    entries.removeIf(entry -> entry.key().equals(folder));
    return entries.stream().distinct().toList();
  }

  private static boolean isPassing(Exception failure) {
    if (failure instanceof AwsServiceException answer) {
      return PASSING_STATUS.contains(answer.statusCode())
          || answer.isThrottlingException()
          || (answer.awsErrorDetails() != null
              && PASSING_CODES.contains(String.valueOf(answer.awsErrorDetails().errorCode())));
    }
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof IOException) {
        return !Thread.currentThread().isInterrupted();
      }
    }
    return false;
  }
}
