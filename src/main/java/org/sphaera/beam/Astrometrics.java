package org.sphaera.beam;

import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.sphaera.api.Api;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Star;
import org.sphaera.driver.SingleFits;
import org.sphaera.driver.SolvedSource;
import org.sphaera.effects.EffectChoices;
import org.sphaera.error.BadInputException;
import org.sphaera.export.CatalogueTable;
import org.sphaera.export.SingleFit;
import org.sphaera.ingest.LoneSatellite;
import org.sphaera.input.epoch.EpochReader;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;
import org.sphaera.mission.measure.Mission;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.EffectKeys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.store.Locations;
import org.sphaera.table.ReadOptions;
import org.sphaera.weights.Motion;
import org.sphaera.weights.SourceModel;
import org.w3c.dom.Element;

/**
 * Sphaera's work on single sources, as transforms. The global solution iterates, and is not one.
 */
@Api
public final class Astrometrics {
  private Astrometrics() {}

  /** The coder for entries that you make yourself. */
  public static Coder<CatalogueEntry> entryCoder() {
    return new RecordCoder<>(CatalogueEntry.class);
  }

  /** Observes true stars as a scenario's satellite would. Its own sky is not used. */
  public static PTransform<PCollection<CatalogueEntry>, PCollection<Measurement>> simulate(
      Scenario scenario) {
    scenario.checkConsistent();
    for (String column : EffectChoices.cellColumns(scenario)) {
      if (scenario.get(EffectKeys.levels(column)).isEmpty()) {
        throw new BadInputException(
            "a transform sees one star at a time, so list the values of %s as levels.%1$s"
                .formatted(column));
      }
    }
    return mapping(
        "Simulate",
        new Observe(ScenarioFiles.toToml(scenario)),
        new RecordCoder<>(Measurement.class));
  }

  /** Reads the files with these names, each of which must hold its sources whole. */
  public static PTransform<PCollection<String>, PCollection<EpochAstrometry>> readEpochAstrometry(
      ReadOptions options) {
    return mapping("ReadEpochAstrometry", new ReadEpochs(options), new EpochCoder());
  }

  /** Solves each source by itself, as the command {@code fit} does. */
  public static PTransform<PCollection<EpochAstrometry>, PCollection<CatalogueEntry>> fit(
      SingleFits settings) {
    if (settings.motion() != Motion.LINEAR || settings.velocities() != null) {
      throw new BadInputException(
          "a catalogue entry has five parameters, and this transform reads no side table; use SingleFits itself, or join the velocities in your pipeline");
    }
    return mapping(
        "Fit",
        new Fit(
            new SingleFit(
                new SourceModel(
                    settings.epoch(), settings.weights(), Motion.LINEAR, settings.fitsColour()),
                settings.radialVelocityKmS())),
        entryCoder());
  }

  /** Reads the catalogue of a solved run, which every worker must see, shard by shard. */
  public static PTransform<PBegin, PCollection<CatalogueEntry>> readCatalogue(Path run) {
    StoredRun stored = StoredRun.open(run);
    stored.requireCatalogue();
    List<Integer> shards = IntStream.range(0, stored.shards()).boxed().toList();
    String root = stored.directory().toString();
    return PTransform.compose(
        "ReadCatalogue",
        (PBegin begin) ->
            begin
                .apply(Create.of(shards))
                .apply(ParDo.of(new ReadShard(root)))
                .setCoder(entryCoder()));
  }

  private static <I, O> PTransform<PCollection<I>, PCollection<O>> mapping(
      String name, DoFn<I, O> work, Coder<O> coder) {
    return PTransform.compose(
        name, (PCollection<I> input) -> input.apply(ParDo.of(work)).setCoder(coder));
  }

  private static CatalogueEntry entry(SolvedSource solution, double epoch) {
    Astrometry a = solution.astrometry();
    double known = solution.solved() ? 1 : Double.NaN;
    List<Double> errors = solution.solved() ? CatalogueTable.errorsMas(solution) : List.of();
    return new CatalogueEntry(
        solution.source().id(),
        epoch,
        a.ra(),
        a.dec(),
        known * a.parallax(),
        known * a.pmra(),
        known * a.pmdec(),
        solution.source().magnitude(),
        errors);
  }

  private static final class Observe extends DoFn<CatalogueEntry, Measurement> {
    private static final long serialVersionUID = 1;
    private final String toml;
    private transient @Nullable Function<Star, Observations> observer;

    Observe(String toml) {
      this.toml = toml;
    }

    @ProcessElement
    public void process(@Element CatalogueEntry star, OutputReceiver<Measurement> out) {
      if (observer == null) {
        observer = LoneSatellite.observer(ScenarioFiles.parse(toml, "the scenario"));
      }
      Astrometry truth =
          new Astrometry(
              star.getRa(), star.getDec(), star.getParallax(), star.getPmra(), star.getPmdec(), 0);
      if (!Double.isFinite(
          truth.ra() + truth.dec() + truth.parallax() + truth.pmra() + truth.pmdec())) {
        throw new BadInputException(
            "star "
                + star.getSourceId()
                + " lacks one of its five parameters; give 0 where none is known");
      }
      Observations o =
          observer.apply(
              new Star(star.getSourceId(), star.getRefEpoch(), truth, star.getMagnitude(), false));
      for (int i = 0; i < o.count; i++) {
        int d = o.detector[i];
        out.output(
            new Measurement(
                star.getSourceId(),
                o.time[i],
                Detector.following(d),
                Detector.row(d),
                Detector.strip(d),
                Detector.acrossScan(d),
                o.angle[i],
                o.errorUas[i] / UAS_PER_MAS));
      }
    }
  }

  private static final class ReadEpochs extends DoFn<String, EpochAstrometry> {
    private static final long serialVersionUID = 1;
    private final ReadOptions options;

    ReadEpochs(ReadOptions options) {
      this.options = options;
    }

    @ProcessElement
    public void process(@Element String file, OutputReceiver<EpochAstrometry> out) {
      for (String note : EpochReader.readPart(Locations.path(file), options, out::output).notes()) {
        LoggerFactory.getLogger(Astrometrics.class).warn("{}: {}", file, note);
      }
    }
  }

  private static final class Fit extends DoFn<EpochAstrometry, CatalogueEntry> {
    private static final long serialVersionUID = 1;
    private final SingleFit settings;

    Fit(SingleFit settings) {
      this.settings = settings;
    }

    @ProcessElement
    public void process(@Element EpochAstrometry source, OutputReceiver<CatalogueEntry> out) {
      SingleFit.Result result = settings.solve(source);
      if (result.fit() != null && result.fit().needsRadialVelocity(result.data())) {
        LoggerFactory.getLogger(Astrometrics.class)
            .warn("Source {} is near and fast, and lacks a radial velocity", source.id());
      }
      out.output(entry(result.solution(), settings.model().epoch()));
    }
  }

  private static final class ReadShard extends DoFn<Integer, CatalogueEntry> {
    private static final long serialVersionUID = 1;
    private final String root;

    ReadShard(String root) {
      this.root = root;
    }

    @ProcessElement
    public void process(@Element Integer shard, OutputReceiver<CatalogueEntry> out) {
      StoredRun run = StoredRun.open(Locations.path(root));
      double epoch = Mission.referenceEpoch(run.scenario());
      run.sources(shard, false).forEach(source -> out.output(entry(source, epoch)));
    }
  }
}
