package org.sphaera.run;

import static org.sphaera.store.run.Generations.NONE;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.sphaera.kernel.operator.NormalOperator.Kept;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.store.run.RunDirectory;

/** The files that a commit relies on, by what their loss would cost. */
final class CommitFiles {
  /** The files of one kind and generation, numbered from 0 up to {@code count}. */
  record Group(Kind<?> kind, int generation, int count, boolean ofSample) {}

  private final Commit commit;
  private final Workspace workspace;
  private final Generations generations;
  private final int shards;
  private final int chunks;

  CommitFiles(RunDirectory directory, Commit commit) {
    this.commit = commit;
    workspace = Commits.reader(directory, commit);
    generations = Generations.of(commit);
    shards =
        commit.getSample() == null
            ? commit.getOrigin().getShards()
            : commit.getSample().getShards();
    chunks = workspace.problem().chunks().count();
  }

  /** The vectors and the weights, without which the run must fall back to an earlier commit. */
  List<Group> essential() {
    List<Group> groups = state(generations.state());
    groups.add(group(Kind.WEIGHTS, generations.weights(), shards));
    groups.add(
        group(
            Kind.ATTITUDE_NOISE, generations.weights(), workspace.problem().noiseBins().groups()));
    return written(groups);
  }

  /** What one pass derives from the essential files again. */
  List<Group> derived() {
    List<Group> groups = new ArrayList<>();
    groups.add(group(Kind.SOURCE_FACTORS, generations.normals(), shards));
    groups.add(group(Kind.ATTITUDE_NORMALS, generations.normals(), chunks));
    Stream.of(Kind.EFFECT_NORMALS, Kind.EFFECT_COUPLINGS, Kind.EFFECT_FRAMES)
        .forEach(kind -> groups.add(group(kind, generations.effects(), 1)));
    // A damaged file of cells counts like any other.
    if (generations.effects() != NONE
        && workspace.problem().coarseSpace(workspace.cells(generations.normals())).size() > 0) {
      groups.add(group(Kind.COARSE_BASIS, generations.normals(), chunks));
      groups.add(group(Kind.COARSE_COLUMNS, generations.normals(), chunks));
      groups.add(group(Kind.COARSE_MATRIX, generations.normals(), 1));
    }
    groups.add(
        group(Kind.STATISTICS, Journal.judged(commit) ? generations.basePoint() : NONE, shards));
    groups.add(
        group(
            generations.kept() == Kept.LINEAR_MODEL ? Kind.LINEAR_MODEL : Kind.TRANSITS,
            generations.operator(),
            shards));
    groups.add(
        group(Kind.RESIDUALS, generations.residuals() ? generations.basePoint() : NONE, shards));
    groups.add(group(Kind.SOURCE_BASE_POINT, generations.basePoint(), shards));
    groups.add(group(Kind.ATTITUDE_BASE_POINT, generations.basePoint(), chunks));
    groups.add(group(Kind.ATTITUDE_RESIDUAL, generations.basePoint(), chunks));
    groups.add(group(Kind.EFFECT_BASE_POINT, generations.basePoint(), 1));
    groups.add(group(Kind.EFFECT_RESIDUAL, generations.basePoint(), 1));
    return written(groups);
  }

  /** What the catalogue is written from. It costs one pass to make again. */
  List<Group> results() {
    int solution = commit.getEnding() == null ? NONE : commit.getEnding().getSolution();
    List<Group> groups = new ArrayList<>();
    groups.add(group(Kind.STATISTICS, commit.getInspected() ? generations.state() : NONE, shards));
    groups.add(group(Kind.STATISTICS, solution, shards));
    groups.addAll(state(solution));
    int all = commit.getOrigin().getShards();
    if (commit.getEnding() != null && commit.getEnding().getFullErrors()) {
      groups.add(new Group(Kind.SOURCE_COVARIANCE, solution, all, false));
    }
    if (commit.getSample() != null && solution != NONE) {
      groups.add(new Group(Kind.SOURCE_STATE, solution, all, false));
      groups.add(new Group(Kind.STATISTICS, solution, all, false));
      groups.add(new Group(Kind.SOURCE_FACTORS, generations.normals(), all, false));
      groups.add(new Group(Kind.WEIGHTS, generations.weights(), all, false));
    }
    return written(groups);
  }

  /** Files of the iteration. */
  private Group group(Kind<?> kind, int generation, int count) {
    return new Group(kind, generation, count, commit.getSample() != null);
  }

  private List<Group> state(int generation) {
    return new ArrayList<>(
        List.of(
            group(Kind.SOURCE_STATE, generation, shards),
            group(Kind.ATTITUDE_STATE, generation, chunks),
            group(Kind.EFFECT_STATE, generation, 1)));
  }

  private static List<Group> written(List<Group> groups) {
    return groups.stream().filter(group -> group.generation() != NONE).toList();
  }
}
