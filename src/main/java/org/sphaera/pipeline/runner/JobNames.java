package org.sphaera.pipeline.runner;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.UUID;
import org.sphaera.store.Locations;
import org.sphaera.store.run.Store;

/**
 * The names of an attempt's jobs, such as {@code sphaera-demo-pass-12-3f9a0c1e77b2-5d41402abc4b}.
 * The run's folder and the stage are for the operator. The hash of the run's whole path lets a
 * driver find the jobs that a dead one left there, and the attempt's name lets it find its own.
 */
public record JobNames(String folder, String place, String attempt) {
  private static final int PLACE_DIGITS = 12;

  public static JobNames of(Store store) {
    Path root = Locations.path(store.root());
    try {
      root = root.toRealPath();
    } catch (IOException gone) {
      // The job will fail with a better message.
    }
    String hash = UUID.nameUUIDFromBytes(root.toString().getBytes(UTF_8)).toString();
    return new JobNames(
        String.valueOf(root.getFileName()).toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9.]+", "-"),
        hash.substring(hash.length() - PLACE_DIGITS),
        store.attempt());
  }

  public String name(String stage) {
    return String.join("-", "sphaera", folder, stage, place, attempt);
  }

  public boolean isOwn(String job) {
    return job.endsWith("-" + place + "-" + attempt);
  }

  /** Whether a job works in the same directory for another attempt. */
  public boolean isOrphan(String job) {
    return job.startsWith("sphaera-") && job.contains("-" + place + "-") && !isOwn(job);
  }
}
