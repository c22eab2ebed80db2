package org.sphaera.store.codec;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sphaera.algebra.Blocks;
import org.sphaera.effects.AbsentEffect;
import org.sphaera.effects.Effect;
import org.sphaera.mission.TimeSeries;
import org.sphaera.store.avro.StoredCouplings;
import org.sphaera.store.avro.StoredPlugin;
import org.sphaera.store.avro.StoredSeries;

/** Between what effects need and its records in {@code schemas/}. */
final class EffectCodecs {
  static final Codec<Blocks> BLOCKS =
      Codec.of(
          StoredCouplings.getClassSchema(),
          v -> new StoredCouplings(Packed.of(v.pairs()), Packed.of(v.values())),
          r -> new Blocks(Packed.ints(r.getPairs()), Packed.doubles(r.getValues())));

  static final Codec<List<Map.Entry<String, TimeSeries>>> SERIES =
      Codec.ofList(
          StoredSeries.getClassSchema(),
          v ->
              new StoredSeries(
                  v.getKey(),
                  Arrays.stream(v.getValue().times()).boxed().toList(),
                  Packed.of(v.getValue().values())),
          r ->
              Map.entry(
                  r.getName(),
                  new TimeSeries(
                      r.getTimes().stream().mapToLong(t -> t).toArray(),
                      Packed.doubles(r.getValues()))));

  static final Codec<List<AbsentEffect>> PLUGINS =
      Codec.ofList(StoredPlugin.getClassSchema(), EffectCodecs::encode, EffectCodecs::decode);

  private EffectCodecs() {}

  private static StoredPlugin encode(AbsentEffect v) {
    List<Effect.Parameter> all = v.parameters();
    return new StoredPlugin(
        v.name(),
        v.terms(),
        all.stream().map(Effect.Parameter::name).toList(),
        all.stream().map(Effect.Parameter::unit).toList(),
        Packed.of(all.stream().mapToDouble(Effect.Parameter::nominal).toArray()),
        all.stream().map(Effect.Parameter::global).toList());
  }

  private static AbsentEffect decode(StoredPlugin r) {
    double[] nominal = Packed.doubles(r.getNominal());
    return new AbsentEffect(
        r.getName(),
        r.getTerms(),
        IntStream.range(0, nominal.length)
            .mapToObj(
                i ->
                    new Effect.Parameter(
                        r.getNames().get(i), r.getUnits().get(i), nominal[i], r.getGlobal().get(i)))
            .toList());
  }
}
