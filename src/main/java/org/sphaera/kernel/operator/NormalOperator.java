package org.sphaera.kernel.operator;

import org.jspecify.annotations.Nullable;
import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.frame.Frame;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.problem.ShardWeights;

/**
 * The product with the normal matrix from which the sources are eliminated. If the instrument moves
 * by d, and the sources bear a load c, then the sources respond by s and the residual changes by r:
 *
 * <pre>  s = inverse(N_s) (c - L' d)      r = -N_a d - L s</pre>
 *
 * <p>Every operator gives r as the sum of {@link #ofShard}'s parts and {@link #addChunkPart}. Cheap
 * passes and covariances know no more of it than that.
 */
public enum NormalOperator {
  /**
   * One row a transit, with the weights in it. It is the quickest, but has no effects, and its null
   * space is too rough for a frame that priors hold weakly, or for a sky that is nearly empty in
   * places.
   */
  TRANSIT {
    @Override
    public ShardOperator ofShard(Ingredients shard) {
      return shard.transits();
    }

    /** The band is exact and at hand, so the shards have left out their product with it. */
    @Override
    public void addChunkPart(AttitudeBlock block, double[] d, double[] r) {
      block.subtractProduct(d, r);
    }
  },

  /** The design matrix, packed. It keeps each CCD apart, and the frame's null space exact. */
  LINEAR {
    @Override
    public ShardOperator ofShard(Ingredients shard) {
      return shard.linear();
    }
  },

  /** The design equations themselves, for transits that last too long to have one geometry. */
  UNPACKED {
    @Override
    public ShardOperator ofShard(Ingredients shard) {
      return new UnpackedOperator(shard.measurements(), shard.weights());
    }
  };

  /** What a shard's operator is made from. Each is read if it was kept, and else worked out. */
  public interface Ingredients {
    Shard.Measurements measurements();

    /** Null for the formal ones. */
    @Nullable ShardWeights weights();

    LinearOperator linear();

    TransitOperator transits();
  }

  /** What an exact pass should keep for the cheap ones. */
  public enum Kept {
    NOTHING,
    TRANSITS,
    LINEAR_MODEL
  }

  /**
   * The operator for a problem. This is the only place where one is chosen. The attitude's share in
   * the errors has no choice, and takes the transits' rows of any problem.
   *
   * @param delicate whether the normals have directions too weak for the transits' rows
   */
  public static NormalOperator of(Problem problem, boolean delicate) {
    if (!problem.briefTransits()) {
      return UNPACKED;
    }
    return problem.effects().size() == 0 && problem.frame() == Frame.FREE && !delicate
        ? TRANSIT
        : LINEAR;
  }

  /** The linear model outlasts a change of the weights, and the transits are condensed from it. */
  public Kept kept(boolean weightsChange) {
    return this == UNPACKED
        ? Kept.NOTHING
        : this == TRANSIT && !weightsChange ? Kept.TRANSITS : Kept.LINEAR_MODEL;
  }

  public abstract ShardOperator ofShard(Ingredients shard);

  /** Adds to r what the shards leave to a chunk of the attitude; as a rule, the priors' part. */
  public void addChunkPart(AttitudeBlock block, double[] d, double[] r) {
    block.addPrior(d, r);
  }
}
