package org.sphaera.ingest;

import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Plural;
import org.sphaera.input.catalogue.SideCatalogue;
import org.sphaera.pipeline.task.Job;
import org.sphaera.store.codec.Kind;
import org.sphaera.work.Threads;

/** Completes the sources of a run that is being made. */
final class GivenColumns {
  private GivenColumns() {}

  /** Gives them what a catalogue says of them. */
  static void add(Job job, SideCatalogue catalogue, Consumer<String> notes) {
    // Where all sources had a say in the frame for want of flags, the first flags single some out.
    boolean unflagged =
        catalogue.hasFlags()
            && count(job, source -> source.frameTarget() == null && source.inherited()) == 0
            && count(job, source -> source.inherited()) > 0;
    IntFunction<SideCatalogue.Part> parts =
        catalogue.byShard(job.shards(), shard -> ids(job, shard));
    change(
        job,
        shard -> {
          SideCatalogue.Part part = parts.apply(shard);
          return source ->
              part.addTo(unflagged && !part.has(source.id()) ? source.inFrame(false) : source);
        });
    long matched =
        IntStream.range(0, job.shards())
            .mapToLong(shard -> ids(job, shard).filter(parts.apply(shard)::has).count())
            .sum();
    notes.accept(
        Plural.format("The catalogue has the id{s} of %,d source{s} of this run", matched)
            + (catalogue.hasFlags()
                ? Plural.format(
                    ", in which %,d now {has|have} frame_reference.",
                    count(job, source -> source.frameTarget() != null))
                : "."));
  }

  /**
   * Starts the frame's sources at zero parallax, where {@code frame.zero_parallax} then holds them.
   */
  static void zeroParallaxes(Job job) {
    if (count(job, source -> source.frameTarget() != null) == 0
        || count(job, source -> source.frameTarget() == null) == 0) {
      throw new BadInputException(
          "frame.zero_parallax needs quasars among the stars, and this run singles out none; set sky.quasar_fraction, or flag them in the column frame_reference of --catalogue");
    }
    change(job, shard -> source -> source.frameTarget() == null ? source : atZero(source));
  }

  private static Source atZero(Source source) {
    Astrometry a = source.reference();
    return source.continuedFrom(
        new Astrometry(a.ra(), a.dec(), 0, a.pmra(), a.pmdec(), 0), source.inherited());
  }

  private static void change(Job job, IntFunction<UnaryOperator<Source>> change) {
    Threads.forEach(
        job.shards(),
        shard ->
            job.store()
                .write(
                    Kind.SOURCES,
                    Kind.DATA,
                    shard,
                    sources(job, shard).map(change.apply(shard)).toList()));
  }

  private static long count(Job job, Predicate<Source> which) {
    return IntStream.range(0, job.shards())
        .mapToLong(shard -> sources(job, shard).filter(which).count())
        .sum();
  }

  private static Stream<Source> sources(Job job, int shard) {
    return job.store().read(Kind.SOURCES, Kind.DATA, shard).stream();
  }

  /** A shard's, as they are matched. */
  static Stream<String> ids(Job job, int shard) {
    return sources(job, shard).map(source -> Source.bareId(source.id()));
  }
}
