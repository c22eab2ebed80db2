package org.sphaera.ingest;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Source;
import org.sphaera.driver.Sphaera;
import org.sphaera.effects.EffectChoices;
import org.sphaera.effects.Levels;
import org.sphaera.epoch.CommandedAttitude;
import org.sphaera.epoch.LawCheck;
import org.sphaera.epoch.SkyShards;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Examples;
import org.sphaera.error.Note;
import org.sphaera.error.Plural;
import org.sphaera.export.EpochCatalogue;
import org.sphaera.file.Sha256;
import org.sphaera.ingest.epoch.EarlierCycle;
import org.sphaera.ingest.epoch.EpochConversion;
import org.sphaera.ingest.epoch.EpochReading;
import org.sphaera.ingest.epoch.EpochSorting;
import org.sphaera.input.catalogue.SideCatalogue;
import org.sphaera.input.column.ColumnSearch;
import org.sphaera.mission.Interval;
import org.sphaera.pipeline.Counts;
import org.sphaera.pipeline.task.Job;
import org.sphaera.run.Checksums;
import org.sphaera.run.Commits;
import org.sphaera.run.Session;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.SampleKeys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.Locations;
import org.sphaera.store.Places;
import org.sphaera.store.avro.StoredEpochFile;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.codec.StoredNotes;
import org.sphaera.store.run.Generations;
import org.sphaera.store.run.Store;
import org.sphaera.table.ReadOptions;
import org.sphaera.work.Threads;

/** Makes a run, or a new cycle of one, from the Gaia archive's epoch astrometry. */
public final class EpochImporter {
  /** The most batches that the files are dealt into, which is the most workers that can read. */
  private static final int MAX_BATCHES = 256;

  private final Session session;
  private final ReadOptions options;
  private @Nullable SideCatalogue velocities;

  /** Carries a complaint past the session, which clears the folder after a plain one. */
  private static final class FaultyFile extends RuntimeException {
    private static final long serialVersionUID = 1;

    FaultyFile(String message) {
      super(message);
    }
  }

  public EpochImporter(Session session, ReadOptions options) {
    this.session = session;
    this.options = options;
  }

  /** Makes the run, unless the directory holds it already. */
  public void importFiles(List<Path> paths, @Nullable Path catalogue, Scenario given) {
    if (paths.isEmpty()) {
      throw new BadInputException("give at least one file or folder of epoch astrometry");
    }
    Scenario scenario = EpochScenario.ofGaia(given);
    List<EpochFiles> files =
        List.of(EpochFiles.of("epoch astrometry", paths, session.directory.root()));
    NewRun run = new NewRun(session, options, NewRun.From.EPOCH_ASTROMETRY, null);
    takeCatalogue(run, catalogue, scenario);
    make(
        run,
        scenario,
        files,
        () -> pack(run, scenario, read(run, scenario, files), List.of(), null));
  }

  /**
   * Makes a new cycle's first commit, unless it is there, and returns the scenario to solve with.
   */
  public Scenario reprocess(StoredRun before, Sphaera.Changes changes) {
    if (changes.attitude() != null) {
      throw new BadInputException(
          "a run from epoch astrometry takes its attitude from the archive's solution; leave out --attitude");
    }
    PreviousCycle previous = new PreviousCycle(before, changes);
    NewRun run = new NewRun(session, options, NewRun.From.EPOCH_ASTROMETRY, previous);
    Scenario next = previous.nextScenario(session.directory.root());
    EpochScenario.ofGaia(next.without(Keys.SCALE));
    long sourcesBefore = before.commit.getOrigin().getSources();
    // Knots that followed from the number of sources go on doing so.
    double knots = before.scenario().get(Keys.KNOT_INTERVAL_S);
    Scenario scenario =
        knots == EpochScenario.knotInterval(SampleKeys.iterated(before.scenario(), sourcesBefore))
                && next.get(Keys.KNOT_INTERVAL_S) == knots
            ? next.without(Keys.KNOT_INTERVAL_S)
            : next;
    List<EpochFiles> files = new ArrayList<>();
    Optional.ofNullable(changes.observations())
        .ifPresent(
            path ->
                files.add(EpochFiles.of("observations", List.of(path), session.directory.root())));
    Optional.ofNullable(changes.addedObservations())
        .ifPresent(
            path ->
                files.add(
                    EpochFiles.of("added observations", List.of(path), session.directory.root())));
    run.input("previous commit", before.directory.commitFile(before.commit.getSerial()));
    takeCatalogue(run, changes.catalogue(), scenario);
    Store old = before.directory.store();
    boolean keeps = changes.observations() == null;
    Generations solution =
        Generations.EMPTY
            .withWeights(previous.weights(scenario))
            .withState(before.solution())
            .withNormals(before.generations().normals(), Generations.NONE);
    EarlierCycle earlier =
        new EarlierCycle(
            old, SkyShards.stored(old.read(Kind.EPOCH_SHARDS, Kind.DATA, 0)), solution, keeps);
    make(
        run,
        scenario,
        files,
        () -> {
          List<StoredEpochFile> kept = keeps ? old.read(Kind.EPOCH_FILES, Kind.DATA, 0) : List.of();
          return pack(run, scenario, read(run, scenario, files), kept, earlier);
        });
    Scenario made = session.scenario();
    return Importer.spanning(Levels.taken(scenario, made), Commits.span(session.commit()))
        .with(Keys.STRIPS, made.get(Keys.STRIPS))
        .with(Keys.KNOT_INTERVAL_S, made.get(Keys.KNOT_INTERVAL_S));
  }

  /**
   * The files are no part of the directory's identity until the run is made. So a faulty one can be
   * mended or removed, and the import repeated without reading the others again.
   */
  private void make(
      NewRun run, Scenario scenario, List<EpochFiles> files, Supplier<NewRun.Shards> source) {
    PriorImport.check(scenario, options);
    run.priorInput(scenario);
    boolean made;
    try {
      made = run.make(scenario, source);
    } catch (FaultyFile e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
    if (!made) {
      files.forEach(
          some -> run.inputs.addAll(some.inputs(name -> Sha256.of(Locations.path(name)))));
      if (!Checksums.describe(run.inputs)
          .equals(Checksums.describe(session.commit().getOrigin().getInputs()))) {
        throw new BadInputException(
            session.directory.root()
                + " holds another run (its input differs); give --out a new folder, or use 'reprocess --add-observations'");
      }
    }
    session.directory.remove(List.of(Places.IMPORT));
  }

  /** The role's name is part of the fingerprint, and so stays. */
  private void takeCatalogue(NewRun run, @Nullable Path catalogue, Scenario scenario) {
    velocities = run.sideCatalogue("radial velocities", catalogue, scenario);
  }

  private List<StoredEpochFile> read(NewRun run, Scenario scenario, List<EpochFiles> files) {
    List<String> names = files.stream().flatMap(some -> some.all().stream()).toList();
    if (names.isEmpty()) {
      return List.of();
    }
    Job job =
        session.begin(scenario, EpochScenario.SHORTEST_SPAN, Math.min(names.size(), MAX_BATCHES));
    List<StoredEpochFile> read =
        session.run(
            "Reading epoch astrometry",
            Kind.IMPORT_BATCH,
            Kind.DATA,
            engine ->
                new EpochReading(
                        job,
                        names,
                        velocities == null
                            ? options
                            : ColumnSearch.shared(options, ReadOptions.DEFAULT),
                        EffectChoices.columns(scenario))
                    .run(engine, session.listener::note));
    blameMisfits(read);
    refuseFaults(read);
    List<String> notes =
        Note.merged(
            read.stream()
                .map(file -> StoredNotes.inFile(file.getName(), file.getFindings()))
                .toList());
    if (read.stream().allMatch(file -> file.getParts() == 0)) {
      throw new BadInputException("no measurement is usable. " + String.join(" ", notes));
    }
    Map<String, String> sums = new HashMap<>();
    read.forEach(file -> sums.put(file.getName(), file.getSha256()));
    files.forEach(
        some -> run.inputs.addAll(some.inputs(name -> Objects.requireNonNull(sums.get(name)))));
    notes.forEach(run::note);
    return read;
  }

  /**
   * A file may hold one source with a few transits, so it is the sample that must follow the law.
   */
  private static void blameMisfits(List<StoredEpochFile> read) {
    if (read.stream()
            .mapToDouble(
                file ->
                    (double) file.getMisfits() - LawCheck.MAX_MISFITS * (double) file.getTransits())
            .sum()
        <= 0) {
      return;
    }
    read.stream()
        .filter(
            file -> (double) file.getMisfits() > LawCheck.MAX_MISFITS * (double) file.getTransits())
        .forEach(
            file ->
                file.setFault(
                    "%s does not follow Gaia's scanning law in %,d of its %,d transits. In the first, %s"
                        .formatted(
                            file.getName(),
                            file.getMisfits(),
                            file.getTransits(),
                            file.getFirstMisfit())));
  }

  private static void refuseFaults(List<StoredEpochFile> read) {
    List<StoredEpochFile> faulty =
        read.stream().filter(file -> !file.getFault().isEmpty()).toList();
    if (faulty.isEmpty()) {
      return;
    }
    Examples others = new Examples();
    faulty.stream().skip(1).forEach(file -> others.add(file.getName()));
    String message =
        faulty.get(0).getFault().replaceFirst("\\.?$", ".")
            + (others.count() == 0
                ? ""
                : Plural.format(
                    " %,d more file{s} cannot be used either (%s).", others.count(), others));
    if (faulty.size() == read.size()) {
      throw new BadInputException(message);
    }
    throw new FaultyFile(
        message
            + Plural.format(
                " The other %,d file{s} {has|have} been read, and {is|are} kept: mend or remove what is named, and repeat the command.",
                read.size() - faulty.size()));
  }

  /**
   * Sorts and converts the files that were read, with those whose measurements an earlier cycle
   * has.
   */
  private NewRun.Shards pack(
      NewRun run,
      Scenario given,
      List<StoredEpochFile> read,
      List<StoredEpochFile> kept,
      @Nullable EarlierCycle earlier) {
    EpochSample sample = new EpochSample(Stream.concat(kept.stream(), read.stream()).toList());
    Interval span = sample.span();
    SkyShards shards = SkyShards.of(sample.cellCounts(), given.get(Keys.SHARD_SOURCES));
    List<EpochSorting.FilePart> parts =
        read.stream()
            .flatMap(
                file ->
                    IntStream.range(0, file.getParts())
                        .mapToObj(part -> new EpochSorting.FilePart(file.getKey(), part)))
            .collect(Collectors.toList());
    int batches = Math.min(MAX_BATCHES, sample.batchesFor(parts.size()));
    Job sorting = session.begin(given, span, batches);
    EpochSorting.Sorted sorted =
        session.run(
            "Sorting by place",
            Kind.EPOCHS,
            Kind.DATA,
            new EpochSorting(sorting, parts, shards, earlier)::run);
    SideCatalogue side = velocities;
    if (side != null) {
      IntFunction<SideCatalogue.Part> known =
          side.byShard(
              shards.count(),
              shard ->
                  sorting.store().read(Kind.EPOCHS, Kind.DATA, shard).stream()
                      .map(source -> Source.bareId(source.id())));
      Threads.forEach(
          shards.count(),
          shard ->
              sorting
                  .store()
                  .write(
                      Kind.EPOCHS,
                      Kind.DATA,
                      shard,
                      sorting.store().read(Kind.EPOCHS, Kind.DATA, shard).stream()
                          .map(known.apply(shard)::addTo)
                          .toList()));
      if (side.velocitiesGiven() > 0) {
        run.note(EpochCatalogue.velocitiesGiven(side));
      }
    }
    if (sorted.repeatedTransits() > 0) {
      run.note(
          Plural.format(
              "%,d transit{s} came more than once, and count{s|} once.",
              sorted.repeatedTransits()));
    }
    Scenario scenario =
        EpochScenario.resolved(
            given, span, SampleKeys.iterated(given, sorted.sources()), sample.skyMapper());
    run.note(
        String.format(
                Locale.ROOT,
                "The knots of the attitude lie %.6g s apart%s.",
                scenario.get(Keys.KNOT_INTERVAL_S),
                given.isGiven(Keys.KNOT_INTERVAL_S)
                    ? ", as given"
                    : ", to suit the number of sources; mission.knot_interval_s changes that")
            .replaceFirst("\\.0* s", " s"));
    Job job = session.begin(scenario, span, shards.count());
    Store store = job.store();
    store.write(Kind.EPOCH_FILES, Kind.DATA, 0, sample.files());
    store.write(Kind.EPOCH_SHARDS, Kind.DATA, 0, shards.toStore());
    store.write(
        Kind.REFERENCE_ATTITUDE, Kind.DATA, 0, CommandedAttitude.over(span, sample.switchBounds()));
    EpochConversion.Converted converted =
        session.run(
            "Converting to field angles",
            Kind.COVERAGE,
            Kind.DATA,
            new EpochConversion(job, earlier)::run);
    if (converted.fast().count() > 0) {
      run.note(
          EpochCatalogue.lackOfVelocity(
              converted.fast(), "Give a table of their velocities as --catalogue."));
    }
    return new NewRun.Shards(
        sorted.sources(), new Counts(converted.measurements(), 0, 0), converted.integerIds());
  }
}
