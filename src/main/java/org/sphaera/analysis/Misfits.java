package org.sphaera.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.driver.Run;
import org.sphaera.effects.AbsentEffect;
import org.sphaera.export.SingleFit;
import org.sphaera.export.SolvedEquations;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;
import org.sphaera.mission.measure.Mission;
import org.sphaera.run.StoredRun;
import org.sphaera.weights.EpochWeights;
import org.sphaera.weights.Motion;
import org.sphaera.weights.OddMotions.Suspect;
import org.sphaera.weights.SourceModel;

/** The measurements of the sources that fit worst. */
public final class Misfits {
  private Misfits() {}

  /** Worst first; none while a plug-in of the run is missing. */
  public static List<Run.Misfit> of(StoredRun run, List<Suspect> suspects) {
    if (suspects.isEmpty()
        || run.problem().effects().members().stream()
            .anyMatch(member -> member.effect() instanceof AbsentEffect)) {
      return List.of();
    }
    Map<String, Suspect> byId =
        suspects.stream().collect(Collectors.toMap(Suspect::id, suspect -> suspect));
    SingleFit search =
        new SingleFit(
            new SourceModel(
                Mission.referenceEpoch(run.scenario()), EpochWeights.TRANSIT, Motion.AUTO, true),
            Double.NaN);
    SolvedEquations equations = new SolvedEquations(run);
    List<Run.Misfit> misfits = new ArrayList<>();
    suspects.stream()
        .map(Suspect::shard)
        .distinct()
        .forEach(
            shard ->
                equations.forEachIn(
                    shard,
                    source -> byId.containsKey(source.source().id()),
                    visit ->
                        misfits.add(
                            misfit(
                                visit,
                                Objects.requireNonNull(byId.get(visit.source().source().id())),
                                search))));
    return misfits.stream()
        .sorted(Comparator.comparingDouble(misfit -> -misfit.unitWeightError()))
        .toList();
  }

  private static Run.Misfit misfit(SolvedEquations.Visit visit, Suspect suspect, SingleFit search) {
    Observations measured = visit.equations().observations();
    int[] along =
        IntStream.range(0, measured.count)
            .filter(i -> !Detector.acrossScan(measured.detector[i]))
            .toArray();
    EpochAstrometry read = visit.read();
    return new Run.Misfit(
        suspect.id(),
        suspect.unitWeightError(),
        Arrays.stream(along).mapToLong(i -> measured.time[i]).toArray(),
        Arrays.stream(along).mapToDouble(i -> visit.equations().residual()[i]).toArray(),
        suspect.magnitude(),
        read == null ? Double.NaN : search.solve(read).periodDays());
  }
}
