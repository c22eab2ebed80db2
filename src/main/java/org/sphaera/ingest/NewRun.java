package org.sphaera.ingest;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sphaera.effects.EffectChoices;
import org.sphaera.effects.Levels;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Plural;
import org.sphaera.input.catalogue.SideCatalogue;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.coarse.SkyCells;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.mission.measure.Mission;
import org.sphaera.pipeline.Counts;
import org.sphaera.pipeline.KernelPass;
import org.sphaera.pipeline.LevelCensus;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.PassPlan;
import org.sphaera.pipeline.task.TrialPoint;
import org.sphaera.run.Checksums;
import org.sphaera.run.Identity;
import org.sphaera.run.Journal;
import org.sphaera.run.Sampler;
import org.sphaera.run.SecondLevelChoice;
import org.sphaera.run.Session;
import org.sphaera.scenario.AttitudeKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.Locations;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.Input;
import org.sphaera.store.avro.Origin;
import org.sphaera.store.avro.OriginKind;
import org.sphaera.store.avro.StoredSample;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.table.ReadOptions;
import org.sphaera.weights.NoiseLevel;

/**
 * The one way in which a run is made. Its maker names the inputs, and supplies a source of shards.
 * The rest is the same for all: the priors, the first state, and the first commit.
 */
final class NewRun {
  private static final int SERIAL = 1;

  /** Where measurements come from. */
  enum From {
    SIMULATION,
    TABLES,
    EPOCH_ASTROMETRY
  }

  /** What a source of shards has written, under the session's present job. */
  record Shards(long sources, Counts counts, boolean integerIds) {}

  /**
   * What a run starts from.
   *
   * @param fitsAttitude whether the attitude must still be fitted to the starting values
   * @param eigenvalue the smallest, if the problem has been solved before; else NaN
   */
  record Start(
      Generations generations, NoiseLevel noise, double eigenvalue, boolean fitsAttitude) {}

  /** Those that are named before {@link #make} tell the run from any other. */
  final List<Input> inputs = new ArrayList<>();

  private final Session session;
  private final ReadOptions options;
  private final From from;
  private final @Nullable PreviousCycle previous;
  private final List<String> notes = new ArrayList<>();
  private @Nullable EffectInputs ofEffects;
  private @Nullable SideCatalogue side;
  private final long began = System.nanoTime();

  NewRun(Session session, ReadOptions options, From from, @Nullable PreviousCycle previous) {
    this.session = session;
    this.options = options;
    this.from = from;
    this.previous = previous;
  }

  /** Names an input, unless it is null. */
  void input(String role, @Nullable Path file) {
    if (file != null) {
      inputs.add(Checksums.input(role, file));
    }
  }

  /**
   * Names and reads a catalogue that speaks of sources which come from elsewhere, unless it is
   * null.
   */
  @Nullable SideCatalogue sideCatalogue(String role, @Nullable Path file, Scenario scenario) {
    input(role, file);
    side =
        file == null
            ? null
            : new SideCatalogue(file, options, EffectChoices.columns(scenario), this::note);
    return side;
  }

  /** Names the scenario's prior catalogue as an input, unless that is done or it has none. */
  void priorInput(Scenario scenario) {
    if (scenario.hasPriorCatalogue()
        && inputs.stream().noneMatch(in -> in.getRole().equals(PriorImport.ROLE))) {
      input(PriorImport.ROLE, Locations.path(scenario.get(Keys.PRIOR_CATALOGUE)));
    }
  }

  /** Reads and names what the scenario's effects need, unless that is done. */
  EffectInputs effectInputs(Scenario scenario) {
    if (ofEffects == null) {
      ofEffects =
          new EffectInputs(scenario, options, previous == null ? null : previous.before(), this);
    }
    return ofEffects;
  }

  /** Tells the user now, and keeps the sentence for the summary. */
  void note(String text) {
    notes.add(text);
    session.listener.note(text);
  }

  /** Makes the run, unless the directory holds it already. Returns whether it did. */
  boolean make(Scenario scenario, Supplier<Shards> source) {
    EffectInputs given = effectInputs(scenario);
    return session.make(
        identity(scenario),
        () -> {
          given.writeSeries(session.directory.store());
          commit(source.get(), !scenario.isGiven(AttitudeKeys.PRIOR_MAS));
        });
  }

  Identity identity(Scenario scenario) {
    return new Identity(kind(), List.copyOf(inputs), options, scenario);
  }

  private OriginKind kind() {
    return previous != null
        ? OriginKind.REPROCESSED
        : from == From.SIMULATION ? OriginKind.SIMULATED : OriginKind.IMPORTED;
  }

  private void commit(Shards made, boolean findsPrior) {
    Job job = session.job();
    if (previous != null && from == From.EPOCH_ASTROMETRY) {
      // Its sources were made anew from the archive's rows, which hold none of this.
      GivenColumns.add(job, new SideCatalogue(previous::forEachSource), note -> {});
    }
    if (side != null) {
      GivenColumns.add(job, side, this::note);
    }
    if (from != From.SIMULATION && !EffectChoices.cellColumns(job.settings()).isEmpty()) {
      Levels levels =
          session.run("Finding the effects' cells", 1, () -> 0, new LevelCensus(job)::run);
      job = session.begin(levels.resolve(job.settings()), job.span(), job.shards());
    }
    if (job.problem().priors().zeroParallax()) {
      GivenColumns.zeroParallaxes(job);
    }
    // The workers must not keep the sources as they were.
    job = session.begin(job.settings(), job.span(), job.shards());
    EffectInputs.writePlugins(job);
    EffectInputs.noteLackingColumns(job, this::note);
    if (made.counts.duplicates() > 0) {
      note(
          Plural.format(
              "%,d measurement{s} repeated {another|others} at the same time and place, and {was|were} dropped.",
              made.counts.duplicates()));
    }
    if (job.problem().priors().onSources()) {
      priorInput(job.settings());
      new PriorImport(job, options).write(this::note);
    }
    Origin origin = origin(job, made);
    Start start =
        previous == null
            ? new Start(Generations.EMPTY, NoiseLevel.UNKNOWN, Double.NaN, true)
            : previous.handOver(job, origin);
    StoredSample sample =
        new Sampler(session, job.settings(), origin)
            .draw(
                start.generations,
                previous == null ? Set.of() : previous.iteratedIds(job.settings()));
    if (sample != null) {
      sample.setSolved(sample.getSolved() && previous != null && previous.hasSolved(job, sample));
    }
    Generations generations = startUp(start, origin, this::note);
    if (previous == null && from == From.EPOCH_ASTROMETRY && findsPrior) {
      Scenario found =
          job.settings()
              .with(AttitudeKeys.PRIOR_MAS, ArchiveAttitude.errorMas(job.workspace(), generations));
      note(
          "The sample shows an error of %s mas in the archive's attitude, which attitude.prior_mas takes."
              .formatted(found.get(AttitudeKeys.PRIOR_MAS)));
      session.begin(found, job.span(), job.shards());
      job = session.job();
      session.turnTo(sample);
      generations = startUp(start, origin, again -> {});
    }
    origin.setSeconds((System.nanoTime() - began) / 1e9);
    OwnFiles.requireReplaceable(session.directory.root().resolve(Session.SCENARIO_FILE));
    session.directory.writeText(Session.SCENARIO_FILE, job.scenario());
    session.commit(
        Commit.newBuilder()
            .setSerial(SERIAL)
            .setOrigin(origin)
            .setGenerations(generations.stored())
            .setScenario(job.scenario())
            .setTypicalExcess(start.noise.typicalExcess())
            .setExcessFalling(start.noise.falling())
            .setProvisional(start.noise.provisional())
            .setLegStart(0)
            .setLegEigenvalue(start.eigenvalue)
            .setJournal(new ArrayList<>())
            .setInspected(false)
            .setSolveSeconds(0)
            .setEnding(null)
            .setSample(sample)
            .build());
  }

  private Origin origin(Job job, Shards made) {
    boolean simulated = from == From.SIMULATION;
    return new Origin(
        kind(),
        job.spanStart(),
        job.spanEnd(),
        job.shards(),
        made.sources,
        made.counts.alongScan(),
        made.counts.acrossScan(),
        simulated,
        simulated,
        made.integerIds,
        Journal.list(new double[FrameRotator.SIZE]),
        0.0,
        notes,
        inputs,
        new ArrayList<>(),
        from == From.EPOCH_ASTROMETRY,
        simulated ? job.scenario() : "",
        Journal.list(
            PriorImport.sharedByEarlierRun(
                job.settings(), Mission.referenceEpoch(job.settings()))));
  }

  /**
   * The paper's start-up fits the attitude to the sources as they are, errors and all. Its normals
   * also show whether the user's effects can be determined.
   */
  private Generations startUp(Start start, Origin origin, Consumer<String> findings) {
    boolean ownEffects = !EffectChoices.ownFitted(session.job().settings()).isEmpty();
    if (!start.fitsAttitude && !ownEffects) {
      return start.generations;
    }
    SkyCells cells =
        new SecondLevelChoice(session).cells(session.job().settings(), Generations.EMPTY);
    PassPlan plan =
        PassPlan.startUp(
            new TrialPoint(
                session.job(),
                start.generations,
                SERIAL,
                Step.START,
                new double[FrameRotator.SIZE],
                false,
                TrialPoint.SOLUTION),
            cells);
    PassResult result =
        session
            .run(
                "Fitting the start-up attitude",
                Kind.SOURCE_STATE,
                SERIAL,
                new KernelPass(List.of(plan))::run)
            .get(0);
    if (result.sources() == 0) {
      throw new BadInputException(
          "no source has enough observations for five parameters; each needs transits in at least"
              + " four periods, days apart, so make the mission longer or the gaps shorter");
    }

    if (ownEffects) {
      new EffectCheck(session, findings).run(plan.after());
    }
    if (!start.fitsAttitude) {
      return start.generations;
    }
    origin.setStartRotation(
        Journal.list(session.job().problem().frame().correction(result.frameCorrection(0))));
    return plan.after(result);
  }
}
