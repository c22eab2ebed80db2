package org.sphaera.store;

import java.nio.file.Path;
import org.sphaera.api.Api;
import org.sphaera.file.remote.RemoteFileSystem;
import org.sphaera.file.remote.Uris;

/**
 * Where a run directory or a file lies, as a user names it. This is public API: pass {@code
 * Locations.path("s3://bucket/run")} wherever Sphaera takes a {@link Path}.
 */
@Api
public final class Locations {

  private Locations() {}

  /**
   * The path that a text means: a local one, or a URI that begins with {@code s3://}, {@code
   * s3a://}, {@code hdfs://} or {@code file://}. The {@code toString} of an absolute path gives
   * such a text back.
   */
  public static Path path(String text) {
    return Uris.path(text);
  }

  /** Whether a path lies on an object store or HDFS, without file locks and atomic renames. */
  public static boolean isRemote(Path path) {
    return path.getFileSystem() instanceof RemoteFileSystem;
  }
}
