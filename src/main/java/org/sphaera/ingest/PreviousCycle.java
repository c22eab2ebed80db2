package org.sphaera.ingest;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.ingest.sort.Ingest.INHERITED;
import static org.sphaera.store.run.Generations.NONE;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Vec3;
import org.sphaera.driver.Sphaera;
import org.sphaera.effects.EffectChoices;
import org.sphaera.effects.Effects;
import org.sphaera.error.BadInputException;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.attitude.Chunks;
import org.sphaera.mission.KnotGrid;
import org.sphaera.mission.TimeBins;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.run.Commits;
import org.sphaera.run.Determinacy;
import org.sphaera.run.Footprint;
import org.sphaera.run.Journal;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.AttitudeKeys;
import org.sphaera.scenario.EffectKeys;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.SampleKeys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.scheme.Outcome;
import org.sphaera.store.avro.Origin;
import org.sphaera.store.avro.StoredSample;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.store.run.Store;
import org.sphaera.weights.NoiseLevel;
import org.sphaera.work.Threads;

/** What a new cycle may change of the one before, and what it takes over. */
record PreviousCycle(StoredRun before, Sphaera.Changes changes) {
  private static final Set<String> FREE_SECTIONS =
      Set.of(
          "solver",
          "weights",
          "fit",
          "calibration",
          "execution",
          "prior",
          "effects",
          "series",
          "levels",
          "frame",
          "import");
  private static final Set<Key<?>> FREE_KEYS =
      Set.of(Keys.NAME, Keys.KNOT_INTERVAL_S, AttitudeKeys.PRIOR_MAS, Keys.PLANETS);

  /** The new cycle's scenario. Refuses a cycle that cannot follow this one. */
  Scenario nextScenario(Path out) {
    if (out.startsWith(before.directory())) {
      throw new BadInputException(
          "a new cycle leaves "
              + before.directory()
              + " untouched; give --out a folder outside it");
    }
    if (!before.hasCatalogue()) {
      throw new BadInputException(
          before.directory() + " has no solution to start from; 'solve' it first");
    }
    Scenario scenario =
        ScenarioFiles.withAbsolutePaths(changes.settings().apply(before.scenario()), Path.of(""));
    // Tables say nothing of the focal plane's layout, which matters only once it is calibrated.
    Origin origin = before.commit.getOrigin();
    boolean describedByUser = !origin.getHasTruth() && !origin.getEpochAstrometry();
    List<Key<?>> fixed =
        before.scenario().differences(scenario).stream()
            .filter(key -> !FREE_SECTIONS.contains(key.section()) && !FREE_KEYS.contains(key))
            .filter(key -> !(describedByUser && key.section().equals("focal_plane")))
            .toList();
    for (EffectKeys keys : scenario.effects()) {
      for (Key<List<Double>> key : List.of(keys.inject(), keys.injectRms())) {
        if (!scenario.get(key).isEmpty() && !scenario.get(key).equals(before.scenario().get(key))) {
          throw new BadInputException(
              key.name()
                  + " would change the observations, which a new cycle cannot; simulate into a new folder");
        }
      }
    }
    if (!fixed.isEmpty()) {
      throw new BadInputException(
          Key.names(fixed)
              + " describes how the observations were made, which a new cycle cannot change; simulate or import into a new folder");
    }
    Simulator.check(scenario, Commits.span(before.commit));
    if (changes.observations() == null) {
      new Footprint(
              scenario,
              Commits.span(before.commit),
              origin.getSources(),
              (double) (origin.getAlongScan() + origin.getAcrossScan()))
          .checkSolving(out, false);
    }
    return scenario;
  }

  /** A shard's sources, with the old solution as their starting values. */
  List<Source> sources(int shard) {
    return before.sources(shard, false).stream()
        .map(old -> old.source().continuedFrom(old.astrometry(), old.solved()))
        .toList();
  }

  void forEachSource(Consumer<Source> visitor) {
    IntStream.range(0, before.shards())
        .forEach(
            shard ->
                before.directory.store().read(Kind.SOURCES, Kind.DATA, shard).forEach(visitor));
  }

  /** The generation of the robust weights that the new cycle starts from, or none. */
  int weights(Scenario scenario) {
    return scenario.get(Keys.WEIGHTING) == Keys.Weighting.FORMAL
        ? NONE
        : before.generations().weights();
  }

  /** The ids that this cycle iterated on, if the next one's sample has room for them. */
  Set<String> iteratedIds(Scenario next) {
    StoredSample sample = before.commit.getSample();
    Set<String> ids = new HashSet<>();
    if ((sample == null ? before.commit.getOrigin().getSources() : sample.getSources())
        <= next.get(SampleKeys.MAX_PRIMARIES)) {
      Store store = sample == null ? before.directory.store() : before.directory.store().ofSample();
      for (int shard = 0;
          shard < (sample == null ? before.shards() : sample.getShards());
          shard++) {
        store.read(Kind.SOURCES, Kind.DATA, shard).forEach(source -> ids.add(source.id()));
      }
    }
    return ids;
  }

  /** Whether this cycle has solved the equations of a sample of those same sources. */
  boolean hasSolved(Job next, StoredSample sample) {
    Origin origin = before.commit.getOrigin();
    StoredSample own = before.commit.getSample();
    return changes.observations() == null
        && changes.attitude() == null
        && (changes.catalogue() == null || changes.addedObservations() != null)
        && before.commit.getEnding().getStatus().equals(Outcome.Status.CONVERGED.name())
        && sample.getMeasurements()
            == (own == null
                ? origin.getAlongScan() + origin.getAcrossScan()
                : own.getMeasurements())
        && List.of(Keys.NAME, SampleKeys.MAX_PRIMARIES, Keys.ATTITUDE_IN_ERRORS)
            .containsAll(before.scenario().differences(next.settings()));
  }

  /** Writes the new cycle's first state, and tells its first commit where it comes from. */
  NewRun.Start handOver(Job job, Origin next) {
    Origin origin = before.commit.getOrigin();
    Scenario scenario = job.settings();
    // A cycle is made only to be solved, and one that cannot be leaves nothing behind.
    Determinacy.checkStored(
        job, scenario, next.getSources(), next.getAlongScan() + next.getAcrossScan());
    boolean withWeights = weights(scenario) != NONE;
    inheritState(job, changes.attitude() == null, withWeights);
    next.setHasTruth(origin.getHasTruth());
    next.setNominalAttitude(origin.getNominalAttitude() && changes.attitude() == null);
    next.setSimulation(before.simulation().map(ScenarioFiles::toToml).orElse(""));
    next.getLineage().addAll(origin.getLineage());
    next.getLineage().add(before.directory().toString());

    // Other measurements have another spectrum, and an old eigenvalue could stop the run too soon.
    boolean sameProblem =
        changes.observations() == null
            && changes.addedObservations() == null
            && changes.attitude() == null
            && before.scenario().differences(scenario).stream()
                .allMatch(key -> key.role() == Key.Role.ENDING);
    // Other data or another model may throw the solution far off, through no source's fault.
    NoiseLevel noise = Journal.noiseLevel(before.commit);
    return new NewRun.Start(
        Generations.EMPTY.withWeights(withWeights ? INHERITED : NONE).withState(INHERITED),
        sameProblem ? noise : new NoiseLevel(noise.typicalExcess(), noise.falling(), true),
        sameProblem ? Journal.eigenvalue(before.commit) : Double.NaN,
        changes.attitude() != null);
  }

  /** The old solution is the sources' new reference, so their corrections start at zero. */
  private void inheritState(Job job, boolean sameReference, boolean withWeights) {
    Workspace workspace = job.workspace();
    Store store = job.store();
    Threads.forEach(
        job.shards(),
        shard -> {
          int sources = store.read(Kind.SOURCES, Kind.DATA, shard).size();
          store.write(Kind.SOURCE_STATE, INHERITED, shard, CgVectors.zero(PARAMETERS * sources));
        });
    double[] old = before.attitudeCorrection();
    Chunks chunks = workspace.problem().chunks();
    for (int chunk = 0; chunk < chunks.count(); chunk++) {
      double[] x = new double[3 * chunks.size(chunk)];
      for (int knot = 0; sameReference && knot < chunks.size(chunk); knot++) {
        inheritKnot(old, workspace.problem().knots(), chunks.first(chunk) + knot, x, 3 * knot);
      }
      store.write(Kind.ATTITUDE_STATE, INHERITED, chunk, CgVectors.at(x));
    }
    store.write(Kind.EFFECT_STATE, INHERITED, 0, CgVectors.at(inheritedEffects(workspace)));
    if (withWeights) {
      inheritAttitudeNoise(workspace.problem().noiseBins(), store);
    }
  }

  /** On the same grid a knot keeps its value; on another it takes the old spline's there. */
  private void inheritKnot(double[] old, KnotGrid grid, int knot, double[] x, int at) {
    KnotGrid oldGrid = before.problem().knots();
    if (grid.spacing() == oldGrid.spacing()) {
      long oldKnot = knot + (grid.origin() - oldGrid.origin()) / grid.spacing();
      if (oldKnot >= 0 && oldKnot < oldGrid.knots()) {
        System.arraycopy(old, 3 * (int) oldKnot, x, at, 3);
      }
    } else {
      Vec3 value = oldGrid.evaluate(old, grid.peak(knot));
      x[at] = value.x();
      x[at + 1] = value.y();
      x[at + 2] = value.z();
    }
  }

  private double[] inheritedEffects(Workspace workspace) {
    Scenario next = workspace.job().settings();
    Effects old = before.problem().effects();
    double[] values = before.workspace.effectState(before.solution()).x();
    Map<String, Double> byName = new HashMap<>();
    for (int i = 0; i < values.length; i++) {
      byName.put(old.parameter(i).name(), values[i]);
    }

    Effects effects = workspace.problem().effects();
    // A parameter of the user's means something else once its effect is declared anew.
    List<Boolean> alike =
        effects.members().stream()
            .map(
                member ->
                    !member.own()
                        || EffectChoices.alike(
                            before.scenario(), next, new EffectKeys(member.name())))
            .toList();
    return IntStream.range(0, effects.size())
        .mapToDouble(
            i ->
                alike.get(effects.memberOf(i))
                    ? byName.getOrDefault(effects.parameter(i).name(), 0.0)
                    : 0)
        .toArray();
  }

  private void inheritAttitudeNoise(TimeBins bins, Store store) {
    double[] old = before.attitudeNoise();
    TimeBins oldBins = before.problem().noiseBins();
    for (int group = 0; group < bins.groups(); group++) {
      double[] variances = new double[TimeBins.BINS_PER_GROUP];
      for (int i = 0; i < variances.length; i++) {
        long time = bins.start(group * variances.length + i);
        if (time >= oldBins.start(0) && oldBins.bin(time) < old.length) {
          variances[i] = StrictMath.pow(old[oldBins.bin(time)], 2);
        }
      }
      store.write(Kind.ATTITUDE_NOISE, INHERITED, group, variances);
    }
  }
}
