package org.sphaera.store.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.sphaera.algebra.Blocks;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.effects.AbsentEffect;
import org.sphaera.file.Piles;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.coarse.CellColumns;
import org.sphaera.kernel.operator.LinearModel;
import org.sphaera.kernel.operator.TransitOperator;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.kernel.problem.ShardWeights;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.mission.Interval;
import org.sphaera.mission.TimeSeries;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.statistics.ResidualStatistics;
import org.sphaera.statistics.TimePattern;
import org.sphaera.store.Places;
import org.sphaera.store.avro.StoredEpochFile;
import org.sphaera.store.avro.StoredReport;
import org.sphaera.store.avro.StoredRows;
import org.sphaera.store.claim.OwnFiles;

/** A kind of file in a run directory: {@code folder/generation/name-index.avro}. */
public record Kind<T>(String folder, String name, Codec<T> codec) {
  /** How a source waits in a pile. */
  public static final Piles.Form<Source> PILED_SOURCE = Codecs.PILED_SOURCE;

  /** The generation of the files in {@code data}, which never change. */
  public static final int DATA = 0;

  /** All kinds, by which {@link OwnFiles} knows their names. */
  private static final List<Kind<?>> ALL = new ArrayList<>();

  /** The name of the files of measurements, which are streamed and so have no kind. */
  public static final String OBSERVATIONS = "observations";

  // By shard, but for the reference and the gaps.
  public static final Kind<ReferenceAttitude> REFERENCE_ATTITUDE =
      of("data", "ephemeris", Codecs.REFERENCE_ATTITUDE);
  public static final Kind<List<Source>> SOURCES = of("data", "sources", Codecs.SOURCES);
  public static final Kind<Coverage> COVERAGE = of("data", "coverage", Codecs.COVERAGE);

  public static final Kind<List<Interval>> GAPS = of("data", "gaps", Codecs.GAPS);

  /** By shard, in a run with a sample: the {@code Members} that it has there. */
  public static final Kind<double[]> MEMBERS = of("data", "members", Codecs.VALUES);

  /** In one piece, if the scenario has any: the time series by name, and what plug-ins fit. */
  public static final Kind<List<Map.Entry<String, TimeSeries>>> SERIES =
      of("data", "series", EffectCodecs.SERIES);

  public static final Kind<List<AbsentEffect>> PLUGINS =
      of("data", "plug-ins", EffectCodecs.PLUGINS);

  /** By shard, with a prior catalogue: each source's entry there, if it has one. */
  public static final Kind<List<Optional<SourcePrior>>> PRIORS =
      of("data", "priors", Codecs.PRIORS);

  /** By shard: the epoch astrometry that a run's measurements were converted from. */
  public static final Kind<List<EpochAstrometry>> EPOCHS =
      of("data", "epochs", EpochCodecs.SOURCES);

  /** In one piece: what the files of that epoch astrometry held, all cycles together. */
  public static final Kind<List<StoredEpochFile>> EPOCH_FILES =
      of("data", "epoch-files", EpochCodecs.FILES);

  /** In one piece: the first HEALPix cell of each of those shards. */
  public static final Kind<double[]> EPOCH_SHARDS = of("data", "epoch-shards", Codecs.VALUES);

  // An import of epoch astrometry keeps each file that it has read, in parts, until it is done.
  public static final Kind<List<EpochAstrometry>> IMPORT_PART =
      of("import", "part", EpochCodecs.SOURCES);
  public static final Kind<List<StoredEpochFile>> IMPORT_FILE =
      of("import", "file", EpochCodecs.FILES);
  public static final Kind<List<StoredEpochFile>> IMPORT_BATCH =
      of("scratch", "batch", EpochCodecs.FILES);
  // What the sorts deal into buckets; see Spill.
  public static final Kind<List<EpochAstrometry>> SPILLED_EPOCHS =
      of("scratch", "epochs", EpochCodecs.SOURCES);
  public static final Kind<List<Source>> SPILLED_SOURCES = of("scratch", "sources", Codecs.SOURCES);
  public static final Kind<List<StoredRows>> SPILLED_ROWS =
      of("scratch", "rows", Codec.ofRecords(StoredRows.getClassSchema()));

  /** What a task of the sort tells the driver. */
  public static final Kind<StoredReport> REPORT =
      of(
          "scratch",
          "report",
          Codec.<StoredReport, StoredReport>of(StoredReport.getClassSchema(), v -> v, r -> r));

  /** Numbers that a pipeline leaves for the driver, or for the next one, until the next commit. */
  public static final Kind<double[]> SCRATCH = of("scratch", "values", Codecs.VALUES);

  public static final Kind<byte[]> SCRATCH_BYTES = of("scratch", "values", Codecs.BYTES);

  /** By shard: its terms in the functions whose covariances are sought. */
  public static final Kind<double[]> LOAD = of("scratch", "load", Codecs.VALUES);

  // The vectors by shard, by chunk, and in one piece.
  public static final Kind<CgVectors> SOURCE_STATE = of("state", "sources", Codecs.VECTORS);
  public static final Kind<CgVectors> ATTITUDE_STATE = of("state", "attitude", Codecs.VECTORS);
  public static final Kind<CgVectors> EFFECT_STATE = of("state", "effects", Codecs.VECTORS);

  /** Sums for the driver, which reads them once. */
  public static final Kind<double[]> PASS_SUMS = of("tallies", "pass", Codecs.VALUES);

  public static final Kind<double[]> WEIGHT_SUMS = of("tallies", "weights", Codecs.VALUES);

  // Each block's share of V'r, and in a pass with normals of E. Index 0 is the effects', and the
  // chunks follow.
  public static final Kind<double[]> COARSE_SUMS = of("tallies", "border", Codecs.VALUES);
  public static final Kind<Blocks> COARSE_BLOCKS = of("tallies", "coarse", EffectCodecs.BLOCKS);

  // By shard: what would make its message too large.
  public static final Kind<Blocks> SHARD_COUPLINGS = of("tallies", "blocks", EffectCodecs.BLOCKS);
  public static final Kind<Blocks> SHARD_FRAMES = of("tallies", "frames", EffectCodecs.BLOCKS);

  public static final Kind<double[]> PROBE = of("tallies", "probe", Codecs.VALUES);

  public static final Kind<SourceFactors> SOURCE_FACTORS =
      of("normals", "sources", Codecs.SOURCE_FACTORS);
  public static final Kind<AttitudeNormals> ATTITUDE_NORMALS =
      of("normals", "attitude", Codecs.ATTITUDE_NORMALS);
  public static final Kind<double[]> EFFECT_NORMALS = of("normals", "effects", Codecs.VALUES);
  public static final Kind<Blocks> EFFECT_COUPLINGS =
      of("normals", "couplings", EffectCodecs.BLOCKS);
  public static final Kind<Blocks> EFFECT_FRAMES = of("normals", "frames", EffectCodecs.BLOCKS);

  // The coarse level: its cells and its factored matrix in one piece, and its columns by chunk.
  public static final Kind<double[]> COARSE_CELLS = of("normals", "cells", Codecs.VALUES);
  public static final Kind<List<double[]>> COARSE_MATRIX = of("normals", "corner", Codecs.ROWS);
  public static final Kind<double[]> COARSE_BASIS = of("normals", "modes", Codecs.VALUES);
  public static final Kind<CellColumns> COARSE_COLUMNS =
      of("normals", "columns", Codecs.CELL_COLUMNS);
  public static final Kind<TransitOperator> TRANSITS = of("transits", "sources", Codecs.TRANSITS);

  public static final Kind<LinearModel> LINEAR_MODEL = of("transits", "linear", LinearCodecs.MODEL);

  /** Each measurement's residual at the base point, for a weight update. */
  public static final Kind<float[]> RESIDUALS = of("anchor", "residuals", LinearCodecs.RESIDUALS);

  // The solution and the residual at the exact pass that cheap passes start from.
  public static final Kind<double[]> SOURCE_BASE_POINT = of("anchor", "sources", Codecs.VALUES);
  public static final Kind<double[]> ATTITUDE_BASE_POINT = of("anchor", "attitude", Codecs.VALUES);
  public static final Kind<double[]> EFFECT_BASE_POINT = of("anchor", "effects", Codecs.VALUES);
  public static final Kind<double[]> ATTITUDE_RESIDUAL =
      of("anchor", "attitude-residual", Codecs.VALUES);
  public static final Kind<double[]> EFFECT_RESIDUAL =
      of("anchor", "effect-residual", Codecs.VALUES);

  public static final Kind<ShardWeights> WEIGHTS = of("weights", "sources", Codecs.WEIGHTS);

  /** The excess variances of a group of time bins, uas^2. */
  public static final Kind<double[]> ATTITUDE_NOISE = of("weights", "attitude", Codecs.VALUES);

  public static final Kind<ResidualStatistics> STATISTICS =
      of("inspection", "sources", StatisticsCodecs.OF_SHARD);

  /** By group of time bins. */
  public static final Kind<TimePattern> TIME_PATTERN =
      of("inspection", "times", StatisticsCodecs.OF_TIMES);

  /** The sources' covariances with the attitude's share, if the scenario asks for that. */
  public static final Kind<double[]> SOURCE_COVARIANCE =
      of("inspection", "covariance", Codecs.VALUES);

  /** The parallax corrections after selected passes, for maps of the truncation error. */
  public static final Kind<double[]> SNAPSHOT = of("snapshots", "parallax", Codecs.VALUES);

  /**
   * What the names of a sample's files begin with, where the whole run has files of that kind too.
   */
  public static final String OF_SAMPLE = "sample-";

  /** Whether a sample's shards and the whole run's both have such files. */
  public boolean bySample() {
    return List.of(SOURCES, COVERAGE, PRIORS, SOURCE_STATE, SOURCE_FACTORS, WEIGHTS, STATISTICS)
        .contains(this);
  }

  private static <T> Kind<T> of(String folder, String name, Codec<T> codec) {
    Kind<T> kind = new Kind<>(folder, name, codec);
    ALL.add(kind);
    return kind;
  }

  public static List<String> folders() {
    return ALL.stream().map(kind -> kind.folder()).distinct().toList();
  }

  /**
   * A regular expression for the name of any kind's file. A killed run of an earlier release may
   * hold drafts.
   */
  public static String fileName() {
    String plain =
        ALL.stream().map(kind -> kind.name()).distinct().collect(Collectors.joining("|"));
    return "(%s)?(%s|%s|draft|lane\\d+-[a-z-]+|(part|file)-[0-9a-f]{64}|(values|report|epochs|sources|rows)-of-[a-z-]+(-\\d+)?)-\\d{5,}\\.avro"
        .formatted(OF_SAMPLE, plain, OBSERVATIONS);
  }

  /** Files like these under a name of their own, which {@link #fileName} must allow. */
  public Kind<T> named(String suffix) {
    return new Kind<>(folder, name + "-" + suffix, codec);
  }

  /** Files like these for one right-hand side of a solve for covariances. They are scratch. */
  public Kind<T> inLane(int lane) {
    return new Kind<>(Places.SCRATCH, "lane" + lane + "-" + folder + "-" + name, codec);
  }

  @Override
  public String toString() {
    return folder + "/" + name;
  }
}
