package org.sphaera.driver.ingest;

import java.util.ArrayList;
import java.util.List;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.error.BadInputException;
import org.sphaera.pipeline.task.Job;
import org.sphaera.store.codec.Kind;

/**
 * Starts the frame's sources at zero parallax, where {@code frame.zero_parallax} then holds them.
 */
final class ZeroParallaxes {
  private ZeroParallaxes() {}

  /** Refuses a run in which the frame's sources cannot be quasars. */
  static void set(Job job) {
    long all = 0;
    long held = 0;
    for (int shard = 0; shard < job.shards(); shard++) {
      List<Source> sources = new ArrayList<>(job.store().read(Kind.SOURCES, Kind.DATA, shard));
      all += sources.size();
      held += sources.stream().filter(source -> source.frameTarget() != null).count();
      sources.replaceAll(source -> source.frameTarget() == null ? source : atZero(source));
      job.store().write(Kind.SOURCES, Kind.DATA, shard, sources);
    }
    if (held == 0 || held == all) {
      throw new BadInputException(
          "frame.zero_parallax needs quasars among the stars, and this run singles out none; set sky.quasar_fraction, or flag them in the catalogue's column frame_reference");
    }
  }

  private static Source atZero(Source source) {
    Astrometry a = source.reference();
    return source.continuedFrom(
        new Astrometry(a.ra(), a.dec(), 0, a.pmra(), a.pmdec(), 0), source.inherited());
  }
}
