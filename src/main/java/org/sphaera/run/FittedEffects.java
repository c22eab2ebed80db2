package org.sphaera.run;

import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.sphaera.driver.Run;
import org.sphaera.effects.Effect;
import org.sphaera.effects.Effects;
import org.sphaera.effects.Truth;
import org.sphaera.store.avro.OriginKind;

/**
 * A run's calibration and global parameters. There may be a million, so each is made when asked
 * for.
 */
public final class FittedEffects {
  private final StoredRun run;
  private final Effects effects;
  private final double[] values;

  /** Empty if the truth is not known. */
  private final double[] truth;

  FittedEffects(StoredRun run) {
    this.run = run;
    effects = run.problem().effects();
    values = run.workspace.effectState(run.solution()).x();
    truth =
        run.commit.getOrigin().getKind() != OriginKind.IMPORTED && run.hasTruth()
            ? new Truth(run.simulation().orElse(null), run.scenario(), Commits.span(run.commit))
                .of(effects)
            : new double[0];
  }

  public List<Run.Fitted> all() {
    return Effects.lazily(values.length, this::get);
  }

  public List<Run.Fitted> globals() {
    return effects.globals().stream().map(this::get).toList();
  }

  /** The other parameters of an effect, for the terms whose number from 0 passes a test. */
  public List<Run.Fitted> inCells(String effect, IntPredicate term) {
    int member = effects.members().stream().map(Effects.Member::name).toList().indexOf(effect);
    if (member < 0) {
      return List.of();
    }
    Set<Integer> globals = Set.copyOf(effects.globals());
    int[] numbers =
        IntStream.range(effects.offset(member), effects.offset(member + 1))
            .filter(i -> term.test(effects.termOf(i)) && !globals.contains(i))
            .toArray();
    return Effects.lazily(numbers.length, n -> get(numbers[n]));
  }

  private Run.Fitted get(int i) {
    Effect.Parameter parameter = effects.parameter(i);
    return new Run.Fitted(
        parameter,
        parameter.nominal() + values[i],
        run.hasCatalogue() ? run.commit.getEnding().getEffectErrors().get(i) : Double.NaN,
        truth.length > 0 ? parameter.nominal() + truth[i] : Double.NaN,
        effects.place(i));
  }
}
