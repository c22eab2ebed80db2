package org.sphaera.pipeline.task;

import org.jspecify.annotations.Nullable;
import org.sphaera.kernel.operator.LinearCondenser;
import org.sphaera.kernel.operator.LinearModel;
import org.sphaera.kernel.operator.LinearModelBuilder;
import org.sphaera.kernel.operator.LinearOperator;
import org.sphaera.kernel.operator.NormalOperator;
import org.sphaera.kernel.operator.NormalOperator.Kept;
import org.sphaera.kernel.operator.TransitOperator;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.problem.ShardWeights;
import org.sphaera.store.codec.Coverage;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;

/** The ingredients of a shard's operator, as some generations of a run have them. */
public record OperatorFiles(Workspace workspace, Generations from, int index)
    implements NormalOperator.Ingredients {
  @Override
  public Shard.Measurements measurements() {
    return workspace.store().observations(index);
  }

  @Override
  public @Nullable ShardWeights weights() {
    return workspace.weights(from.weights(), index);
  }

  @Override
  public LinearOperator linear() {
    LinearModel model =
        from.kept() == Kept.LINEAR_MODEL
            ? workspace.get(Kind.LINEAR_MODEL, from.operator(), index)
            : workspace.derived("linear", from.normals(), index, this::build);
    ShardWeights weights = weights();
    return new LinearOperator(model, weights == null ? model.formalWeight() : weights.weight());
  }

  @Override
  public TransitOperator transits() {
    return from.kept() == Kept.TRANSITS
        ? workspace.get(Kind.TRANSITS, from.operator(), index)
        : workspace.derived(
            "condensed",
            from.normals(),
            index,
            () ->
                LinearCondenser.condense(
                    linear(), workspace.get(Kind.SOURCE_FACTORS, from.normals(), index).solved()));
  }

  LinearModelBuilder builder() {
    Coverage coverage = workspace.store().read(Kind.COVERAGE, Kind.DATA, index);
    return new LinearModelBuilder(
        workspace.shard(index).size(),
        coverage.measurements(),
        coverage.acrossScan(),
        from.weights() == Generations.NONE);
  }

  private LinearModel build() {
    Shard shard = workspace.shard(index);
    LinearModelBuilder builder = builder();
    DesignEquations.atStart(workspace.problem(), shard, weights(), measurements(), builder::add);
    return builder.build();
  }
}
