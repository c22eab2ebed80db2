package org.sphaera.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Tcb;
import org.sphaera.effects.EffectChoices;
import org.sphaera.error.BadInputException;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.pipeline.sample.Extraction;
import org.sphaera.pipeline.sample.Leverage;
import org.sphaera.pipeline.sample.Members;
import org.sphaera.pipeline.sample.Weighing;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.SampleKeys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.Origin;
import org.sphaera.store.avro.StoredSample;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.store.run.Store;
import org.sphaera.weights.SampleChoice;
import org.sphaera.weights.SampleChoice.Candidate;

/** Gives a run with solver.max_primaries the sample that its iteration runs on. */
public record Sampler(Session session, Scenario scenario, Origin origin) {
  /**
   * An earlier cycle's sample stays, unless a new one would have more of its weight from other
   * sources.
   */
  private static final double RENEWED_WEIGHT = 0.05;

  /**
   * As for a run's own shards, a small sample still gets this many, if each has a hundred sources.
   */
  private static final int FEW_SHARDS = 8;

  /** The paper's mission has a million sources for knots 30 s apart. */
  private static final double SOURCE_SECONDS = 3e7;

  /** A sample pays once it is a quarter of the sources, and the run is not a short one anyway. */
  private static final int WORTH_A_SAMPLE = 4;

  private static final int FEWEST_TO_ADVISE = 20_000;

  /** What a run should be told that would gain much from a sample, or has too small a one. */
  public static Optional<String> advice(Problem problem, Commit commit) {
    long sources = commit.getOrigin().getSources();
    long enough =
        100
            * (long)
                Math.ceil(SOURCE_SECONDS / 100 * Tcb.SECOND / (double) problem.knots().spacing());
    StoredSample sample = commit.getSample();
    if (sample != null && 2 * sample.getSources() < enough && !problem.priors().holdAttitude()) {
      return Optional.of(
          "Knots this close want about %,d primaries, and solver.max_primaries allows %,d. The attitude is then poor or undetermined at times, which slows the iteration and spoils the secondary sources; raise that key or mission.knot_interval_s."
              .formatted(enough, sample.getSources()));
    }
    return sample != null || sources < Math.max(FEWEST_TO_ADVISE, WORTH_A_SAMPLE * enough)
        ? Optional.empty()
        : Optional.of(
            "About %,d of the %,d sources would fix this attitude. With solver.max_primaries = %1$d only so many iterate, which is several times faster and makes the bright stars' errors slightly larger."
                .formatted(enough, sources));
  }

  /**
   * Draws the sample, and turns the session to it; null if all sources are to take part.
   *
   * @param earlier the ids that the cycle before iterated on
   */
  public @Nullable StoredSample draw(Generations start, Set<String> earlier) {
    if (SampleKeys.iterated(scenario, origin.getSources()) == origin.getSources()) {
      return null;
    }
    Job whole = session.job();
    session.sweep("Weighing the sources", Weighing.RESULT, Kind.DATA, new Weighing(whole));
    if (!EffectChoices.ownFitted(scenario).isEmpty()) {
      session.run(
          "Finding the effects' sources",
          Leverage.RESULT,
          Kind.DATA,
          engine -> Leverage.run(whole, engine));
    }
    List<Candidate> chosen = choose(earlier);
    if (chosen.isEmpty()) {
      throw new BadInputException(
          "no source has transits in four periods, days apart, so none can be primary; give more observations");
    }
    int[] cuts = deal(chosen);
    StoredSample sample =
        new StoredSample(
            cuts.length - 1,
            (long) chosen.size(),
            chosen.stream().mapToLong(Candidate::measurements).sum(),
            false);
    Stages<?> extraction = new Extraction(whole, cuts, start);
    session.run(
        "Gathering the primaries",
        sample.getShards(),
        whole.store().ofSample().series(Kind.COVERAGE, Kind.DATA)::count,
        engine -> {
          engine.run(extraction);
          return sample;
        });
    Determinacy.checkStored(
        session.turnTo(sample), scenario, sample.getSources(), sample.getMeasurements());
    sample.setSolved(
        chosen.size() == earlier.size()
            && chosen.stream().allMatch(source -> earlier.contains(source.id())));
    return sample;
  }

  private List<Candidate> choose(Set<String> earlier) {
    Store store = session.job().store();
    boolean withPriors = session.job().problem().priors().onSources();
    boolean byPrior = withPriors && !session.job().problem().priors().zeroParallax();
    boolean ownEffects = !EffectChoices.ownFitted(scenario).isEmpty();
    SampleChoice choice =
        new SampleChoice(scenario.get(SampleKeys.MAX_PRIMARIES), ownEffects, earlier);
    List<Candidate> again = new ArrayList<>();
    for (int shard = 0; shard < origin.getShards(); shard++) {
      List<Source> sources = store.read(Kind.SOURCES, Kind.DATA, shard);
      List<Optional<SourcePrior>> priors =
          withPriors ? store.read(Kind.PRIORS, Kind.DATA, shard) : List.of();
      double[] found = store.read(Weighing.RESULT, Kind.DATA, shard);
      double[] leverage =
          ownEffects ? store.read(Leverage.RESULT, Kind.DATA, shard) : new double[sources.size()];
      for (int i = 0; i < sources.size(); i++) {
        Source source = sources.get(i);
        Candidate candidate =
            new Candidate(shard, i, (int) found[2 * i], found[2 * i + 1], leverage[i], source.id());
        if (candidate.weight() > 0) {
          choice.add(
              candidate,
              source.reference(),
              byPrior ? priors.get(i).isPresent() : source.frameTarget() != null);
        }
        if (earlier.contains(source.id())) {
          again.add(candidate);
        }
      }
    }
    List<Candidate> fresh = choice.chosen();
    double all = fresh.stream().mapToDouble(Candidate::weight).sum();
    double renewed =
        fresh.stream()
            .filter(source -> !earlier.contains(source.id()))
            .mapToDouble(Candidate::weight)
            .sum();
    boolean needed =
        fresh.stream()
            .anyMatch(
                source -> source.leverage() > RENEWED_WEIGHT && !earlier.contains(source.id()));
    return renewed < RENEWED_WEIGHT * all && !needed ? again : fresh;
  }

  /** Writes each shard's {@link Members}, and returns the cuts of an {@link Extraction}. */
  private int[] deal(List<Candidate> chosen) {
    int total = chosen.size();
    long shards =
        Math.max(
            (total - 1) / scenario.get(Keys.SHARD_SOURCES) + 1, Math.min(FEW_SHARDS, total / 100));
    Map<Integer, List<Candidate>> byShard =
        chosen.stream().collect(Collectors.groupingBy(Candidate::shard));
    List<Integer> cuts = new ArrayList<>(List.of(0));
    int sources = 0;
    int measurements = 0;
    for (int shard = 0, before = 0; shard < origin.getShards(); shard++) {
      List<Candidate> members = byShard.getOrDefault(shard, List.of());
      if (sources > 0
          && !members.isEmpty()
          && (before + members.size() / 2) * shards / total >= cuts.size()) {
        cuts.add(shard);
        sources = 0;
        measurements = 0;
      }
      new Members(
              cuts.size() - 1,
              sources,
              measurements,
              members.stream().mapToInt(Candidate::index).toArray())
          .write(session.job().store(), shard);
      before += members.size();
      sources += members.size();
      measurements += members.stream().mapToInt(Candidate::measurements).sum();
    }
    cuts.add(origin.getShards());
    return cuts.stream().mapToInt(cut -> cut).toArray();
  }
}
