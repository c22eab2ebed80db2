package org.sphaera.driver.ingest;

import java.util.ArrayList;
import java.util.List;
import org.sphaera.driver.output.CoverageCheck;
import org.sphaera.driver.session.Checksums;
import org.sphaera.driver.session.Determinacy;
import org.sphaera.driver.session.Journal;
import org.sphaera.driver.session.Session;
import org.sphaera.driver.session.StoredRun;
import org.sphaera.error.BadInputException;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.pipeline.Counts;
import org.sphaera.pipeline.KernelPass;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.PassPlan;
import org.sphaera.pipeline.task.TrialPoint;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.Locations;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.Input;
import org.sphaera.store.avro.Origin;
import org.sphaera.store.avro.OriginKind;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.table.ReadOptions;
import org.sphaera.weights.NoiseLevel;

/**
 * What a new run has to say of itself, gathered while it is made, and the commit that ends that.
 */
public final class FirstCommit {
  private static final int SERIAL = 1;

  public final OriginKind kind;
  public final List<Input> inputs = new ArrayList<>();
  final List<String> lineage = new ArrayList<>();
  long sources;
  boolean hasTruth;
  boolean nominalAttitude;
  boolean integerIds;
  boolean epochAstrometry;

  /** The scenario of the simulation that made the measurements, as TOML; else empty. */
  String simulation = "";

  Generations generations = Generations.EMPTY;
  NoiseLevel noise = NoiseLevel.UNKNOWN;
  double eigenvalue = Double.NaN;

  ReadOptions options = ReadOptions.DEFAULT;
  private boolean hasPriors;
  private final Session session;

  private final List<String> notes = new ArrayList<>();
  private final long began = System.nanoTime();
  private double[] rotation = new double[FrameRotator.SIZE];

  FirstCommit(Session session, OriginKind kind) {
    this.session = session;
    this.kind = kind;
  }

  /** Tells the user now, and keeps the sentence for the summary. */
  void note(String text) {
    notes.add(text);
    session.audience.note(text);
  }

  /** The paper's start-up: fits the attitude to the sources as they are, errors and all. */
  void fitAttitude() {
    writePriors();
    TrialPoint point =
        new TrialPoint(session.job(), generations, SERIAL, Step.START, rotation, false);
    PassPlan plan = PassPlan.startUp(point);
    PassResult result =
        session.run(
            "Fitting the start-up attitude",
            Kind.SOURCE_STATE,
            SERIAL,
            engine -> KernelPass.run(engine, plan));
    if (result.sources() == 0) {
      throw new BadInputException(
          "no source has enough observations for five parameters; each needs transits in at least"
              + " four periods, days apart, so make the mission longer or the gaps shorter");
    }
    if (!session.job().workspace().scenario().priorsFixFrame()) {
      rotation = result.frameCorrection(0);
    }
    generations = plan.after();
  }

  void commit(Counts counts) {
    writePriors();
    Job job = session.job();
    if (kind == OriginKind.REPROCESSED) {
      // A cycle is made only to be solved, and one that cannot be leaves nothing behind.
      Determinacy.checkStored(
          job, job.workspace().scenario(), sources, counts.alongScan() + counts.acrossScan());
    }
    if (counts.duplicates() > 0) {
      note(
          "%,d measurements repeated others at the same time and place, and were dropped."
              .formatted(counts.duplicates()));
    }
    Origin origin =
        new Origin(
            kind,
            job.spanStart(),
            job.spanEnd(),
            job.shards(),
            sources,
            counts.alongScan(),
            counts.acrossScan(),
            hasTruth,
            nominalAttitude,
            integerIds,
            Journal.list(rotation),
            (System.nanoTime() - began) / 1e9,
            notes,
            inputs,
            lineage,
            epochAstrometry,
            simulation);
    OwnFiles.requireReplaceable(session.directory.root().resolve(Session.SCENARIO_FILE));
    session.directory.writeText(Session.SCENARIO_FILE, job.scenario());
    Commit commit =
        Commit.newBuilder()
            .setSerial(SERIAL)
            .setOrigin(origin)
            .setGenerations(generations.stored())
            .setScenario(job.scenario())
            .setTypicalExcess(noise.typicalExcess())
            .setExcessFalling(noise.falling())
            .setProvisional(noise.provisional())
            .setLegStart(0)
            .setLegEigenvalue(eigenvalue)
            .setJournal(new ArrayList<>())
            .setInspected(false)
            .setSolveSeconds(0)
            .setEnding(null)
            .build();
    session.commit(commit);
    // A user's sky may be too uneven to converge, which is better heard before the passes.
    if (kind != OriginKind.REPROCESSED && !inputs.isEmpty()) {
      CoverageCheck.severeFindings(StoredRun.open(session.directory.root()))
          .forEach(session.audience::note);
    }
  }

  private void writePriors() {
    Scenario scenario = session.job().workspace().scenario();
    if (scenario.hasPriorCatalogue() && !hasPriors) {
      hasPriors = true;
      if (inputs.stream().noneMatch(input -> input.getRole().equals(PriorImport.ROLE))) {
        inputs.add(
            Checksums.input(PriorImport.ROLE, Locations.path(scenario.get(Keys.PRIOR_CATALOGUE))));
      }
      new PriorImport(session.job(), options).write(this::note);
    }
  }
}
