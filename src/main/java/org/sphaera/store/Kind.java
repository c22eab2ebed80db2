package org.sphaera.store;

import java.util.List;
import java.util.Optional;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.ShardWeights;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.kernel.source.SourcePrior;
import org.sphaera.kernel.transit.LinearModel;
import org.sphaera.kernel.transit.TransitOperator;
import org.sphaera.mission.Interval;
import org.sphaera.mission.ReferenceAttitude;
import org.sphaera.statistics.ResidualStatistics;
import org.sphaera.statistics.TimePattern;
import org.sphaera.store.avro.StoredEpochFile;

/** A kind of file in a run directory: {@code folder/generation/name-index.avro}. */
public final class Kind<T> {
  /** The generation of the files in {@code data}, which never change. */
  public static final int DATA = 0;

  // By shard, but for the reference and the gaps.
  public static final Kind<ReferenceAttitude> REFERENCE_ATTITUDE =
      new Kind<>("data", "ephemeris", Codecs.REFERENCE_ATTITUDE);
  public static final Kind<List<Source>> SOURCES = new Kind<>("data", "sources", Codecs.SOURCES);
  public static final Kind<Coverage> COVERAGE = new Kind<>("data", "coverage", Codecs.COVERAGE);

  public static final Kind<List<Interval>> GAPS = new Kind<>("data", "gaps", Codecs.GAPS);

  /** By shard, with a prior catalogue: each source's entry there, if it has one. */
  public static final Kind<List<Optional<SourcePrior>>> PRIORS =
      new Kind<>("data", "priors", Codecs.PRIORS);

  /** By shard: the epoch astrometry that a run's measurements were converted from. */
  public static final Kind<List<EpochAstrometry>> EPOCHS =
      new Kind<>("data", "epochs", EpochCodecs.SOURCES);

  /** In one piece: what the files of that epoch astrometry held, all cycles together. */
  public static final Kind<List<StoredEpochFile>> EPOCH_FILES =
      new Kind<>("data", "epoch-files", EpochCodecs.FILES);

  /** In one piece: the first HEALPix cell of each of those shards. */
  public static final Kind<double[]> EPOCH_SHARDS =
      new Kind<>("data", "epoch-shards", Codecs.VALUES);

  // An import of epoch astrometry keeps each file that it has read, in parts, until it is done.
  public static final Kind<List<EpochAstrometry>> IMPORT_PART =
      new Kind<>("import", "part", EpochCodecs.SOURCES);
  public static final Kind<List<StoredEpochFile>> IMPORT_FILE =
      new Kind<>("import", "file", EpochCodecs.FILES);
  public static final Kind<List<StoredEpochFile>> IMPORT_BATCH =
      new Kind<>("scratch", "batch", EpochCodecs.FILES);
  public static final Kind<List<EpochAstrometry>> IMPORT_PIECE =
      new Kind<>("scratch", "piece", EpochCodecs.SOURCES);

  /** Numbers that a pipeline leaves for the driver, or for the next one, until the next commit. */
  public static final Kind<double[]> SCRATCH = new Kind<>("scratch", "values", Codecs.VALUES);

  // A solve for covariances: each file has one vector for each right-hand side, end to end.
  public static final Kind<double[]> LOAD = new Kind<>("scratch", "load", Codecs.VALUES);
  public static final Kind<double[]> LOAD_DIRECTION =
      new Kind<>("scratch", "direction", Codecs.VALUES);
  public static final Kind<double[]> LOAD_PRODUCT = new Kind<>("scratch", "product", Codecs.VALUES);
  public static final Kind<double[]> LOAD_RESIDUAL =
      new Kind<>("scratch", "residual", Codecs.VALUES);
  public static final Kind<double[]> LOAD_UPDATE = new Kind<>("scratch", "update", Codecs.VALUES);
  public static final Kind<double[]> LOAD_PRODUCT_SUMS =
      new Kind<>("scratch", "product-sums", Codecs.VALUES);
  public static final Kind<double[]> LOAD_UPDATE_SUMS =
      new Kind<>("scratch", "update-sums", Codecs.VALUES);

  // The vectors by shard, by chunk, and in one piece.
  public static final Kind<CgVectors> SOURCE_STATE = new Kind<>("state", "sources", Codecs.VECTORS);
  public static final Kind<CgVectors> ATTITUDE_STATE =
      new Kind<>("state", "attitude", Codecs.VECTORS);
  public static final Kind<CgVectors> EFFECT_STATE = new Kind<>("state", "effects", Codecs.VECTORS);

  /** Sums for the driver, which reads them once. */
  public static final Kind<double[]> PASS_SUMS = new Kind<>("tallies", "pass", Codecs.VALUES);

  public static final Kind<double[]> WEIGHT_SUMS = new Kind<>("tallies", "weights", Codecs.VALUES);

  // What the first pipeline of a pass with a coarse space leaves for the second; the effects'
  // first.
  public static final Kind<double[]> PARTIAL_UPDATE = new Kind<>("tallies", "draft", Codecs.VALUES);
  public static final Kind<double[]> COARSE_SUMS = new Kind<>("tallies", "border", Codecs.VALUES);

  public static final Kind<double[]> PROBE = new Kind<>("tallies", "probe", Codecs.VALUES);

  public static final Kind<SourceFactors> SOURCE_FACTORS =
      new Kind<>("normals", "sources", Codecs.SOURCE_FACTORS);
  public static final Kind<AttitudeNormals> ATTITUDE_NORMALS =
      new Kind<>("normals", "attitude", Codecs.ATTITUDE_NORMALS);
  public static final Kind<double[]> EFFECT_NORMALS =
      new Kind<>("normals", "effects", Codecs.VALUES);
  public static final Kind<double[]> COARSE_BASIS = new Kind<>("normals", "modes", Codecs.VALUES);
  public static final Kind<double[]> COARSE_MATRIX = new Kind<>("normals", "corner", Codecs.VALUES);
  public static final Kind<TransitOperator> TRANSITS =
      new Kind<>("transits", "sources", Codecs.TRANSITS);

  public static final Kind<LinearModel> LINEAR_MODEL =
      new Kind<>("transits", "linear", LinearCodecs.MODEL);

  /** Each measurement's residual at the base point, for a weight update. */
  public static final Kind<float[]> RESIDUALS =
      new Kind<>("anchor", "residuals", LinearCodecs.RESIDUALS);

  // The solution and the residual at the exact pass that cheap passes start from.
  public static final Kind<double[]> SOURCE_BASE_POINT =
      new Kind<>("anchor", "sources", Codecs.VALUES);
  public static final Kind<double[]> ATTITUDE_BASE_POINT =
      new Kind<>("anchor", "attitude", Codecs.VALUES);
  public static final Kind<double[]> EFFECT_BASE_POINT =
      new Kind<>("anchor", "effects", Codecs.VALUES);
  public static final Kind<double[]> ATTITUDE_RESIDUAL =
      new Kind<>("anchor", "attitude-residual", Codecs.VALUES);
  public static final Kind<double[]> EFFECT_RESIDUAL =
      new Kind<>("anchor", "effect-residual", Codecs.VALUES);

  public static final Kind<ShardWeights> WEIGHTS = new Kind<>("weights", "sources", Codecs.WEIGHTS);

  /** The excess variances of a group of time bins, uas^2. */
  public static final Kind<double[]> ATTITUDE_NOISE =
      new Kind<>("weights", "attitude", Codecs.VALUES);

  public static final Kind<ResidualStatistics> STATISTICS =
      new Kind<>("inspection", "sources", StatisticsCodecs.OF_SHARD);

  /** By group of time bins. */
  public static final Kind<TimePattern> TIME_PATTERN =
      new Kind<>("inspection", "times", StatisticsCodecs.OF_TIMES);

  /** The sources' covariances with the attitude's share, if the scenario asks for that. */
  public static final Kind<double[]> SOURCE_COVARIANCE =
      new Kind<>("inspection", "covariance", Codecs.VALUES);

  /** The parallax corrections after selected passes, for maps of the truncation error. */
  public static final Kind<double[]> SNAPSHOT = new Kind<>("snapshots", "parallax", Codecs.VALUES);

  final String folder;
  final String name;
  final Codec<T> codec;

  private Kind(String folder, String name, Codec<T> codec) {
    this.folder = folder;
    this.name = name;
    this.codec = codec;
  }

  /** Files like these, in the same folder, under a name of their own. */
  public Kind<T> named(String suffix) {
    return new Kind<>(folder, name + "-" + suffix, codec);
  }

  @Override
  public String toString() {
    return folder + "/" + name;
  }
}
