package org.sphaera.driver.ingest;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.pipeline.Ingest.INHERITED;
import static org.sphaera.store.Generations.NONE;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Utc;
import org.sphaera.astrometry.Vec3;
import org.sphaera.driver.Run;
import org.sphaera.driver.SolvedSource;
import org.sphaera.driver.Sphaera;
import org.sphaera.driver.session.Commits;
import org.sphaera.driver.session.KeyRoles;
import org.sphaera.driver.session.Session;
import org.sphaera.driver.session.StoredRun;
import org.sphaera.error.BadInputException;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.attitude.Chunks;
import org.sphaera.mission.FirstFix;
import org.sphaera.mission.Interval;
import org.sphaera.mission.KnotGrid;
import org.sphaera.mission.Mission;
import org.sphaera.mission.ReferenceAttitude;
import org.sphaera.pipeline.Ingest;
import org.sphaera.pipeline.task.Counts;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.Generations;
import org.sphaera.store.Kind;
import org.sphaera.store.Store;
import org.sphaera.store.avro.Origin;
import org.sphaera.store.avro.OriginKind;
import org.sphaera.table.CatalogueReader;
import org.sphaera.table.ReadOptions;
import org.sphaera.weights.AttitudeNoise;

/** Makes a new cycle that starts from the sources, attitude, effects and weights of another. */
public final class Reprocessor {
  private static final Set<String> FREE_SECTIONS =
      Set.of("solver", "weights", "fit", "calibration", "execution");
  private static final Set<Key<?>> FREE_KEYS = Set.of(Keys.NAME, Keys.KNOT_INTERVAL_S);

  /** A new source's measurements take at least this much of a table, which bounds their number. */
  private static final int BYTES_PER_SOURCE = 5000;

  private final Session session;
  private final ReadOptions options;
  private final StoredRun before;
  private final Origin origin;
  private final Store store;
  private final FirstCommit first;

  public Reprocessor(Session session, ReadOptions options, StoredRun before) {
    this.session = session;
    this.options = options;
    this.before = before;
    origin = before.commit.getOrigin();
    store = session.directory.store();
    first = new FirstCommit(session, OriginKind.REPROCESSED);
  }

  /** Makes the cycle's first commit, unless it is there, and returns the scenario to solve with. */
  public Scenario prepare(Sphaera.Changes changes) {
    if (session.directory.root().startsWith(before.directory())) {
      throw new BadInputException(
          "a new cycle leaves "
              + before.directory()
              + " untouched; give --out a folder outside it");
    }
    if (!before.hasCatalogue()) {
      throw new BadInputException(
          before.directory() + " has no solution to start from; 'solve' it first");
    }
    Scenario scenario = changes.settings().apply(before.scenario());
    List<Key<?>> fixed =
        before.scenario().differences(scenario).stream()
            .filter(key -> !FREE_SECTIONS.contains(key.section()) && !FREE_KEYS.contains(key))
            .toList();
    if (!fixed.isEmpty()) {
      throw new BadInputException(
          KeyRoles.names(fixed)
              + " describes how the observations were made, which a new cycle cannot change; simulate or import into a new folder");
    }
    Simulator.check(scenario, Commits.span(before.commit));
    record("observations", changes.observations());
    record("added observations", changes.addedObservations());
    record("catalogue", changes.catalogue());
    record("attitude", changes.attitude());
    record("previous commit", before.directory.commitFile(before.commit.getSerial()));
    session.make(first, options, scenario, () -> make(changes, scenario));
    Scenario made = session.scenario();
    return scenario
        .with(Keys.START_YEAR, made.get(Keys.START_YEAR))
        .with(Keys.DURATION_YEARS, made.get(Keys.DURATION_YEARS));
  }

  private void record(String role, @Nullable Path file) {
    if (file != null) {
      first.inputs.add(Checksums.input(role, file));
    }
  }

  private void make(Sphaera.Changes changes, Scenario given) {
    long inputBytes =
        first.inputs.stream().mapToLong(input -> Path.of(input.getPath()).toFile().length()).sum();
    ObservationSorter observations =
        new ObservationSorter(store, given, origin.getSources() + inputBytes / BYTES_PER_SOURCE);
    for (Path file : Arrays.asList(changes.observations(), changes.addedObservations())) {
      if (file != null) {
        observations.read(file, options, first::note);
      }
    }
    Interval oldSpan = Commits.span(before.commit);
    Interval span =
        origin.getNominalAttitude() || changes.attitude() != null
            ? observations.widened(oldSpan)
            : oldSpan;
    Scenario scenario = span.equals(oldSpan) ? given : Importer.spanning(given, span);
    Simulator.check(scenario, span);
    ReferenceAttitude reference = reference(changes.attitude(), scenario, span);

    for (int shard = 0; shard < before.shards(); shard++) {
      List<Source> sources =
          before.sources(shard, false).stream().map(Reprocessor::inherited).toList();
      store.write(Kind.SOURCES, Kind.DATA, shard, sources);
      observations.place(sources, shard);
    }
    first.integerIds = origin.getIntegerIds();
    SourceSorter newcomers =
        findNewcomers(
            changes.catalogue(), observations, Mission.of(scenario, span, reference), scenario);
    int shards =
        before.shards()
            + newcomers.write(
                before.shards(), scenario.get(Keys.SHARD_SOURCES), observations::place);
    observations.distribute(span, reference, first::note);
    store.write(Kind.REFERENCE_ATTITUDE, Kind.DATA, 0, reference);

    Job job = session.begin(scenario, span, shards);
    int weights =
        scenario.get(Keys.WEIGHTING) == Keys.Weighting.FORMAL
            ? NONE
            : before.generations().weights();
    Counts counts =
        Importer.ingest(
            session,
            new Ingest(
                job,
                new Ingest.Previous(
                    before.directory.store(),
                    before.shards(),
                    weights,
                    changes.observations() == null)));
    inheritState(job, changes.attitude() == null, weights != NONE);

    first.sources = origin.getSources() + newcomers.count();
    first.hasTruth = origin.getHasTruth();
    first.nominalAttitude = origin.getNominalAttitude() && changes.attitude() == null;
    first.lineage.addAll(origin.getLineage());
    first.lineage.add(before.directory().toString());
    first.noise = Commits.noiseLevel(before.commit);
    boolean sameModel =
        before.scenario().differences(scenario).stream().allMatch(KeyRoles::leavesIterationAlone);
    first.eigenvalue =
        sameModel && newcomers.count() == 0 ? Commits.eigenvalue(before.commit) : Double.NaN;
    if (changes.attitude() != null) {
      first.fitAttitude();
    }
    first.commit(counts);
  }

  private static Source inherited(SolvedSource solved) {
    Source old = solved.source();
    return new Source(
        old.id(),
        solved.astrometry(),
        old.magnitude(),
        old.truth(),
        old.frameTarget(),
        old.disturbed(),
        solved.solved());
  }

  private ReferenceAttitude reference(@Nullable Path table, Scenario scenario, Interval span) {
    ReferenceAttitude old = before.workspace.model().mission().reference();
    if (table != null) {
      ReferenceAttitude given = new AttitudeImport(table, options, first::note).reference();
      for (int piece = 0; piece < old.pieces(); piece++) {
        if (old.known(piece)
            && Commits.span(before.commit).contains(old.middle(piece))
            && !given.covers(old.middle(piece))) {
          throw new BadInputException(
              "%s has no attitude at %s, where the previous cycle has one; give a table for the whole mission"
                  .formatted(table, Utc.format(old.middle(piece))));
        }
      }
      return given;
    } else if (span.equals(Commits.span(before.commit))) {
      return old;
    }
    // The old pieces stay where they are, so that the old measurements see the same attitude.
    long start =
        old.origin()
            + Math.min(0, Math.floorDiv(span.start() - old.origin(), old.pieceLength()))
                * old.pieceLength();
    return Mission.nominalAttitude(scenario, new Interval(start, span.end()));
  }

  private SourceSorter findNewcomers(
      @Nullable Path catalogue,
      ObservationSorter observations,
      Mission mission,
      Scenario scenario) {
    if (catalogue != null) {
      double epoch = Mission.referenceEpoch(scenario);
      CatalogueReader.read(
              catalogue, options, star -> observations.offer(Importer.source(star, epoch, false)))
          .notes()
          .forEach(note -> first.note(catalogue.getFileName() + ": " + note));
    }
    SourceSorter newcomers = new SourceSorter(store);
    Consumer<Source> add =
        source -> {
          first.integerIds &= Census.isInteger(source.id());
          newcomers.accept(source);
        };
    observations.forEachNewcomer(
        add,
        (id, earliest) ->
            add.accept(
                new Source(
                    id,
                    FirstFix.of(mission, earliest)
                        .orElseThrow(
                            () ->
                                new BadInputException(
                                    "new source %s has no AL and AC measurement in its first transit to place it by; give its position with --catalogue"
                                        .formatted(id))),
                    Double.NaN,
                    null,
                    null,
                    false,
                    false)));
    if (newcomers.count() > 0) {
      first.note("%,d sources are new in this cycle.".formatted(newcomers.count()));
    }
    return newcomers;
  }

  /** The old solution is the sources' new reference, so their corrections start at zero. */
  private void inheritState(Job job, boolean sameReference, boolean withWeights) {
    Workspace workspace = job.workspace();
    for (int shard = 0; shard < job.shards(); shard++) {
      int sources = store.read(Kind.SOURCES, Kind.DATA, shard).size();
      store.write(Kind.SOURCE_STATE, INHERITED, shard, CgVectors.zero(PARAMETERS * sources));
    }
    double[] old = before.attitudeCorrection();
    Chunks chunks = workspace.chunks();
    for (int chunk = 0; chunk < chunks.count(); chunk++) {
      double[] x = new double[3 * chunks.size(chunk)];
      for (int knot = 0; sameReference && knot < chunks.size(chunk); knot++) {
        inheritKnot(old, workspace.knots(), chunks.first(chunk) + knot, x, 3 * knot);
      }
      store.write(Kind.ATTITUDE_STATE, INHERITED, chunk, CgVectors.at(x));
    }
    store.write(Kind.EFFECT_STATE, INHERITED, 0, CgVectors.at(inheritedEffects(workspace)));
    if (withWeights) {
      inheritAttitudeNoise(workspace.noiseBins());
    }
    first.generations =
        Generations.EMPTY.withWeights(withWeights ? INHERITED : NONE).withState(INHERITED);
  }

  /** On the same grid a knot keeps its value; on another it takes the old spline's there. */
  private void inheritKnot(double[] old, KnotGrid grid, int knot, double[] x, int at) {
    KnotGrid oldGrid = before.workspace.knots();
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
    Map<String, Double> old =
        before.fitted().stream()
            .collect(
                Collectors.toMap(
                    f -> f.parameter().name(), f -> f.value() - f.parameter().nominal()));
    return IntStream.range(0, workspace.effects().size())
        .mapToDouble(i -> old.getOrDefault(workspace.effects().parameter(i).name(), 0.0))
        .toArray();
  }

  private void inheritAttitudeNoise(AttitudeNoise bins) {
    List<Run.NoiseBin> old = before.attitudeNoise();
    AttitudeNoise oldBins = before.workspace.noiseBins();
    for (int group = 0; group < bins.groups(); group++) {
      double[] variances = new double[AttitudeNoise.BINS_PER_GROUP];
      for (int i = 0; i < variances.length; i++) {
        long time = bins.start(group * variances.length + i);
        if (time >= oldBins.start(0) && oldBins.bin(time) < old.size()) {
          variances[i] = Math.pow(old.get(oldBins.bin(time)).excessNoiseUas(), 2);
        }
      }
      store.write(Kind.ATTITUDE_NOISE, INHERITED, group, variances);
    }
  }
}
