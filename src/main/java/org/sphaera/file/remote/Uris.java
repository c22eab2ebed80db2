package org.sphaera.file.remote;

import java.net.URI;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sphaera.error.BadInputException;

/** Paths from the texts that users and stored files name them by. */
public final class Uris {
  private static final Pattern URI_PARTS =
      Pattern.compile("([A-Za-z][A-Za-z0-9+.-]+)://([^/]*)(.*)", Pattern.DOTALL);

  /** {@code user:secret@}, where the secret may hold slashes, as those of AWS do. */
  private static final Pattern CREDENTIALS = Pattern.compile("[^/]*(@|:(?!\\d+/).*@).*");

  private Uris() {}

  /**
   * The path that a text means: a local one, or a URI that begins with {@code s3://}, {@code
   * s3a://}, {@code hdfs://} or {@code file://}. The {@code toString} of an absolute path gives
   * such a text back.
   */
  public static Path path(String text) {
    Matcher uri = URI_PARTS.matcher(text);
    if (!uri.matches()) {
      return Path.of(text);
    }
    String scheme = uri.group(1).toLowerCase(Locale.ROOT);
    if (CREDENTIALS.matcher(uri.group(2) + uri.group(3)).matches()) {
      throw new BadInputException(
          "a URI must not hold credentials, because it is stored and shown; give them as the store's own tools take them (docs/cluster.md)");
    }
    return switch (scheme) {
      case "file" -> local(text);
      case "s3", "s3a" -> {
        if (!uri.group(2).matches("[\\w.-]+")) {
          throw new BadInputException(
              text
                  + " names no bucket; write s3://BUCKET/FOLDER, and set AWS_ENDPOINT_URL for a server other than Amazon's");
        }
        yield RemoteFileSystem.of("s3", uri.group(2)).getPath("/" + uri.group(3));
      }
      case "hdfs" -> RemoteFileSystem.of(scheme, uri.group(2)).getPath("/" + uri.group(3));
      default ->
          throw new BadInputException(
              "Sphaera cannot use %s://; give a local path, or a URI with s3://, s3a:// or hdfs://"
                  .formatted(scheme));
    };
  }

  private static Path local(String text) {
    try {
      return Path.of(URI.create(text.replace(" ", "%20")));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(text + " is no local file's URI; write file:///PATH", e);
    }
  }
}
