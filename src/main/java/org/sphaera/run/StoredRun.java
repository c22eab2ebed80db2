package org.sphaera.run;

import static org.sphaera.store.run.Generations.NONE;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.driver.SolvedSource;
import org.sphaera.effects.AbsentEffect;
import org.sphaera.effects.EffectChoices;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Examples;
import org.sphaera.error.RunFailedException;
import org.sphaera.kernel.attitude.Chunks;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.prior.Priors;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.mission.TimeBins;
import org.sphaera.pipeline.errors.SolutionFrame;
import org.sphaera.pipeline.sample.Members;
import org.sphaera.pipeline.task.GivenFiles;
import org.sphaera.pipeline.task.Tally;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.scenario.Goal;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.scheme.Iteration;
import org.sphaera.statistics.AttitudeVariance;
import org.sphaera.statistics.CommonModes;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.Ending;
import org.sphaera.store.avro.JournalEntry;
import org.sphaera.store.avro.Origin;
import org.sphaera.store.avro.OriginKind;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.store.run.RunDirectory;
import org.sphaera.work.LongStep;

/** What stands behind a {@code Run}: a commit, and the files that it names. */
public final class StoredRun {

  public final RunDirectory directory;
  public final Commit commit;
  public final Workspace workspace;
  private final Scenario scenario;
  private Tally.Place place;
  private @Nullable SolutionFrame frame;

  StoredRun(RunDirectory directory, Commit commit) {
    this.directory = directory;
    this.commit = commit;
    workspace = Commits.reader(directory, commit);
    scenario = Commits.scenario(commit);
    place = new Tally.Here(workspace);

    for (AbsentEffect now : EffectChoices.remembered(problem().effects())) {
      if (!now.equals(new GivenFiles(workspace.store()).remembered(now.name()))) {
        throw new BadInputException(
            "the plug-in of effects.%s has other parameters than when %s was made; give that version of it, or leave it out to read the run"
                .formatted(now.name(), directory.root()));
      }
    }
  }

  public static StoredRun open(Path root) {
    RunDirectory directory = new RunDirectory(root);
    Commits.requireRun(directory);
    List<Integer> serials = directory.commits();
    return new StoredRun(
        directory,
        serials.stream()
            .flatMap(serial -> directory.readIfWhole(serial).stream())
            .findFirst()
            .orElseGet(() -> directory.read(serials.get(0))));
  }

  public Path directory() {
    return directory.root();
  }

  public Scenario scenario() {
    return scenario;
  }

  public Problem problem() {
    return workspace.problem();
  }

  /** Whether the sources were simulated, so that their errors are known. */
  public boolean hasTruth() {
    return commit.getOrigin().getHasTruth();
  }

  /** Whether a solution has ended with a catalogue, converged or not. */
  public boolean hasCatalogue() {
    return commit.getEnding() != null && commit.getEnding().getSolution() != NONE;
  }

  /** Whether its weights were fitted, and not just kept beside a choice of primaries. */
  public boolean hasRobustWeights() {
    return generations().weights() != NONE
        && (scenario.robust() || !problem().priors().onSources());
  }

  /** Whether a folder holds a run whose solution itself has failed, as it would again. */
  public static boolean hasFailed(Path root) {
    try {
      Ending ending = open(root).commit.getEnding();
      return ending != null && ending.getSolution() == NONE;
    } catch (BadInputException | RunFailedException | DamagedFileException noRun) {
      return false;
    }
  }

  /** Refuses ids that were asked for and not found, if there are any. */
  public void refuseUnknown(Set<String> ids) {
    if (!ids.isEmpty()) {
      throw new BadInputException(
          "%s has no source with %,d of these ids (%s); take them from the source_id of its catalogue.csv"
              .formatted(directory(), ids.size(), Examples.of(ids.size(), List.copyOf(ids))));
    }
  }

  /** Does a long piece of reading, under which a solution may go on and delete what it reads. */
  public void read(String title, Runnable work) {
    try {
      LongStep.counted(title, 0, unused -> work.run());
    } catch (DamagedFileException e) {
      if (directory.commits().stream().findFirst().orElse(0) <= commit.getSerial()) {
        throw e;
      }
      throw new BadInputException(
          directory()
              + " is being solved, and has moved on while it was read; repeat the command once that has ended",
          e);
    }
  }

  /** Refuses a run that has no catalogue. */
  public void requireCatalogue() {
    if (!hasCatalogue()) {
      throw new BadInputException(directory() + " has no catalogue yet; 'solve' it first");
    }
  }

  /** The scenario under which the measurements were simulated, if they were and that is known. */
  public Optional<Scenario> simulation() {
    Origin origin = commit.getOrigin();
    if (!origin.getSimulation().isEmpty()) {
      return Optional.of(ScenarioFiles.parse(origin.getSimulation(), "the run's simulation"));
    }

    return origin.getKind() == OriginKind.SIMULATED ? Optional.of(scenario()) : Optional.empty();
  }

  /** The bound at which the solution ends; NaN while it depends on formal errors yet unknown. */
  public double tolerance() {
    Goal goal = Goal.of(scenario());
    Ending ending = commit.getEnding();
    return !goal.statistical()
        ? goal.tolerance()
        : ending == null || ending.getTolerance() == null ? Double.NaN : ending.getTolerance();
  }

  public List<Iteration> passes() {
    List<JournalEntry> journal = commit.getJournal();
    return IntStream.range(0, journal.size())
        .mapToObj(i -> Journal.iteration(i + 1, journal.get(i)))
        .toList();
  }

  /** The wall time of a pass, with any weight update before it. */
  public double seconds(Iteration pass) {
    return commit.getJournal().get(pass.pass() - 1).getSeconds();
  }

  /** The passes after which the parallaxes were kept, rising. */
  public List<Integer> snapshotPasses() {
    return new ParallaxHistory(directory.store(), commit).passes();
  }

  /** Visits the sources in the catalogue's order, which follows HEALPix's nested cells. */
  public void forEachSource(Consumer<SolvedSource> visitor) {
    for (int shard = 0; shard < shards(); shard++) {
      sources(shard, false).forEach(visitor);
    }
  }

  /** Likewise, with each source's {@link SolvedSource#parallaxHistory}. */
  public void forEachSourceWithHistory(Consumer<SolvedSource> visitor) {
    for (int shard = 0; shard < shards(); shard++) {
      sources(shard, true).forEach(visitor);
    }
  }

  public FittedEffects fitted() {
    return new FittedEffects(this);
  }

  /** Refuses work that needs the effects themselves, if a plug-in of theirs is not loaded. */
  public void requirePlugins() {
    EffectChoices.fitted(scenario, Commits.span(commit));
  }

  /** The attitude's excess noise in each time bin, uas; empty under formal weights. */
  public double[] attitudeNoise() {
    int generation = generations().weights();
    TimeBins bins = workspace.problem().noiseBins();
    AttitudeVariance variance = workspace.attitudeVariance(generation);
    return IntStream.range(0, generation == NONE ? 0 : bins.bins())
        .mapToDouble(bin -> Math.sqrt(variance.at(bins.start(bin))))
        .toArray();
  }

  public int shards() {
    return commit.getOrigin().getShards();
  }

  /**
   * Those in which all sources have files. A sample keeps its operator to itself, and before its
   * end all else too.
   */
  public Generations generations() {
    Generations own = Generations.of(commit);
    if (commit.getSample() == null) {
      return own;
    }
    Generations bare =
        (own.delicate() ? Generations.EMPTY.asDelicate() : Generations.EMPTY)
            .withState(own.state());
    return hasCatalogue()
        ? bare.withWeights(own.weights()).withNormals(own.normals(), own.effects())
        : bare;
  }

  /** Which sources of a shard take part in the iteration. */
  public IntPredicate iterated(int shard) {
    return commit.getSample() == null
        ? source -> true
        : Members.read(directory.store(), shard)::has;
  }

  /** The generation of the state that results are taken from. */
  public int solution() {
    return hasCatalogue() ? commit.getEnding().getSolution() : generations().state();
  }

  /** The solved correction at all knots: 126 MB for the full mission, however many its sources. */
  public double[] attitudeCorrection() {
    Chunks chunks = workspace.problem().chunks();
    double[] knots = new double[3 * chunks.knots()];
    for (int chunk = 0; chunk < chunks.count(); chunk++) {
      double[] x = attitudeCorrection(chunk);
      System.arraycopy(x, 0, knots, 3 * chunks.first(chunk), x.length);
    }
    return knots;
  }

  /** Likewise for one chunk. */
  public double[] attitudeCorrection(int chunk) {
    double[] x = directory.store().read(Kind.ATTITUDE_STATE, solution(), chunk).x();
    double[] rotation = rotation();
    if (rotation.length > 0) {
      FrameRotator.rotateAttitude(
          problem().mission(), rotation, problem().chunks().first(chunk), x);
    }
    return x;
  }

  /** The rotation that turns the solution into the catalogue's frame; empty if there is none. */
  double[] rotation() {
    return hasCatalogue() ? Journal.array(commit.getEnding().getRotation()) : new double[0];
  }

  /** Of a run with a catalogue. */
  public SolutionFrame frame() {
    if (frame == null) {
      frame = SolutionFrame.of(place, generations().withState(solution()), hasTruth());
    }
    return frame;
  }

  /** Has a session's workers do the reading of all sources from now on. */
  public StoredRun readBy(Tally.Place workers, @Nullable SolutionFrame known) {
    place = workers;
    frame = known;
    return this;
  }

  /** Where all sources are read. */
  public Tally.Place place() {
    return place;
  }

  /**
   * The covariance of the catalogue's {@link CommonModes}. If its errors leave those out, this has
   * what is known without them, and NaN for the rest.
   */
  public double[] modes() {
    if (!commit.getEnding().getModes().isEmpty()) {
      return Journal.array(commit.getEnding().getModes());
    }
    SolutionFrame frame = frame();
    double[] modes = frame.modes(rotation -> true);
    modes[modes.length - 1] = frame.plainZeroPoint();
    return frame.turns()
        ? modes
        : DoubleStream.generate(() -> Double.NaN).limit(modes.length).toArray();
  }

  /** What the solution takes over with errors that it cannot know, in words; empty if nothing. */
  public String inherits() {
    Priors priors = problem().priors();
    String what = priors.zeroParallax() ? "frame" : "frame and parallax zero point";
    return priors.holdAttitude()
        ? "the archive's " + what
        : priors.onSources() && commit.getOrigin().getPriorModes().isEmpty()
            ? "whatever the prior catalogue's sources share, such as its " + what
            : "";
  }

  /** The knots that primary sources were seen at; needs normals. */
  public BitSet activeKnots() {
    Chunks chunks = workspace.problem().chunks();
    BitSet active = new BitSet();
    for (int chunk = 0; chunk < chunks.count(); chunk++) {
      int from = chunks.from(chunk);
      directory
          .store()
          .read(Kind.ATTITUDE_NORMALS, generations().normals(), chunk)
          .active()
          .stream()
          .forEach(knot -> active.set(from + knot));
    }
    return active;
  }

  public List<SolvedSource> sources(int shard, boolean withHistory) {
    return new SolvedShard(this, shard).sources(withHistory);
  }
}
