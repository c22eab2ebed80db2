package org.sphaera.store.codec;

import java.nio.ByteBuffer;
import java.util.Objects;
import org.sphaera.kernel.Quality;
import org.sphaera.statistics.AttitudeEvent;
import org.sphaera.statistics.ProfileSums;
import org.sphaera.statistics.ResidualPatterns;
import org.sphaera.statistics.ResidualStatistics;
import org.sphaera.statistics.TimePattern;
import org.sphaera.store.avro.StoredEvent;
import org.sphaera.store.avro.StoredInspection;
import org.sphaera.store.avro.StoredQuality;
import org.sphaera.store.avro.StoredTimePattern;

/** Between the statistics of the residuals and their records in {@code schemas/}. */
final class StatisticsCodecs {
  static final Codec<ResidualStatistics> OF_SHARD =
      Codec.of(
          StoredInspection.getClassSchema(), StatisticsCodecs::encode, StatisticsCodecs::decode);

  static final Codec<TimePattern> OF_TIMES =
      Codec.of(
          StoredTimePattern.getClassSchema(),
          v ->
              new StoredTimePattern(
                  Packed.of(v.products()),
                  Packed.of(v.weights()),
                  v.events().stream()
                      .map(
                          e ->
                              new StoredEvent(
                                  e.time(), e.type().name(), e.size(), e.significance()))
                      .toList()),
          r ->
              new TimePattern(
                  Packed.doubles(r.getProducts()),
                  Packed.doubles(r.getWeights()),
                  r.getEvents().stream()
                      .map(
                          e ->
                              new AttitudeEvent(
                                  e.getTime(),
                                  AttitudeEvent.Type.valueOf(e.getKind()),
                                  e.getSize(),
                                  e.getSignificance()))
                      .toList()));

  private StatisticsCodecs() {}

  private static StoredInspection encode(ResidualStatistics v) {
    ResidualPatterns patterns = v.patterns();
    ProfileSums profiles = v.profiles();
    return new StoredInspection(
        v.quality().stream().map(StatisticsCodecs::encode).toList(),
        Packed.of(v.residualCounts()),
        patterns == null ? ByteBuffer.allocate(0) : Packed.of(patterns.values()),
        profiles == null ? ByteBuffer.allocate(0) : Packed.of(profiles.values()));
  }

  private static StoredQuality encode(Quality v) {
    return new StoredQuality(
        v.alongScan(),
        v.acrossScan(),
        v.badAlongScan(),
        v.badAcrossScan(),
        v.chi2AlongScan(),
        v.chi2AcrossScan(),
        v.visibilityPeriods(),
        v.injected(),
        v.found(),
        Double.isNaN(v.priorChi2()) ? null : v.priorChi2());
  }

  private static ResidualStatistics decode(StoredInspection r) {
    return new ResidualStatistics(
        r.getQuality().stream().map(StatisticsCodecs::decode).toList(),
        Packed.doubles(r.getResidualCounts()),
        r.getPatterns().hasRemaining()
            ? new ResidualPatterns(Packed.doubles(r.getPatterns()))
            : null,
        r.getProfiles().hasRemaining() ? new ProfileSums(Packed.doubles(r.getProfiles())) : null);
  }

  private static Quality decode(StoredQuality r) {
    return new Quality(
        r.getAlongScan(),
        r.getAcrossScan(),
        r.getBadAlongScan(),
        r.getBadAcrossScan(),
        r.getChi2AlongScan(),
        r.getChi2AcrossScan(),
        r.getVisibilityPeriods(),
        r.getInjected(),
        r.getFound(),
        Objects.requireNonNullElse(r.getPriorChi2(), Double.NaN));
  }
}
