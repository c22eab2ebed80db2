package org.sphaera.pipeline.task;

import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.calibration.EffectBlock;
import org.sphaera.kernel.coarse.CellColumns;
import org.sphaera.kernel.coarse.CoarseLevel;
import org.sphaera.kernel.coarse.SkyCells;
import org.sphaera.kernel.operator.LinearModel;
import org.sphaera.kernel.operator.TransitOperator;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.problem.ShardWeights;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.simulation.Satellite;
import org.sphaera.store.codec.Kind;

/** What each kind of cached value takes in memory, and how dear it is to miss. */
public final class CacheCosts {
  /** The name of the band of the attitude's covariance, of which every shard needs many chunks. */
  public static final String COVARIANCE = "covariance";

  private CacheCosts() {}

  /**
   * A miss costs: reading bulk; condensing it; factoring a band; reading a file; work in every
   * task; or inverting a band in every task.
   */
  public static int rank(Object name, Object value) {
    if (value instanceof TransitOperator) {
      return name instanceof Kind ? 0 : 1;
    } else if (isBulk(value)) {
      return 0;
    } else if (name.equals(COVARIANCE)) {
      return 5;
    }
    return value instanceof AttitudeBlock
            || value instanceof EffectBlock
            || value instanceof CellColumns
        ? 2
        : name instanceof Kind && !(value instanceof CoarseLevel) ? 3 : 4;
  }

  /** Whether a value grows with a shard's measurements. */
  static boolean isBulk(Object value) {
    return value instanceof TransitOperator
        || value instanceof LinearModel
        || value instanceof ShardWeights
        || value instanceof float[];
  }

  /** The bytes that a value holds. */
  public static long footprint(Object value) {
    if (value instanceof double[] values) {
      return 8L * values.length;
    } else if (value instanceof CgVectors vectors) {
      return 4 * footprint(vectors.x());
    } else if (value instanceof AttitudeBlock block) {
      return 5 * footprint(block.normals()) / 2;
    } else if (value instanceof SourceFactors factors) {
      return footprint(factors.covariance());
    } else if (value instanceof Shard shard) {
      return 600L * shard.size() + 320L * shard.priors().size() + 4L * shard.knots().runs().length;
    } else if (value instanceof ShardWeights weights) {
      return 4L * weights.weight().length + 20L * weights.demotions().length;
    } else if (value instanceof TransitOperator transits) {
      return 4L * (transits.rows().length + transits.knot().length);
    } else if (value instanceof LinearModel model) {
      return model.bytes();
    } else if (value instanceof EffectBlock block) {
      return block.bytes();
    } else if (value instanceof SkyCells cells) {
      return footprint(cells.planes()) + footprint(cells.centres());
    } else if (value instanceof CellColumns columns) {
      return 4L * columns.values().length + 8L * columns.knots().length;
    } else if (value instanceof CoarseLevel level) {
      return 4L * level.factor().size() * level.factor().size();
    } else if (value instanceof Satellite) {
      // Only a simulation needs it, and has nothing else to cache.
      return 0;
    } else if (value instanceof float[] values) {
      return 4L * values.length;
    }
    throw new IllegalArgumentException("no footprint for " + value.getClass());
  }
}
