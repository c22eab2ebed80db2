package org.sphaera.store.codec;

import org.sphaera.kernel.operator.LinearModel;
import org.sphaera.kernel.operator.LinearModel.CellTerms;
import org.sphaera.kernel.operator.LinearModel.Rows;
import org.sphaera.store.avro.StoredCellTerms;
import org.sphaera.store.avro.StoredLinearModel;
import org.sphaera.store.avro.StoredLinearRows;
import org.sphaera.store.avro.StoredResiduals;

/** Between a {@link LinearModel} and its records in {@code schemas/}. */
final class LinearCodecs {
  static final Codec<LinearModel> MODEL =
      Codec.of(StoredLinearModel.getClassSchema(), LinearCodecs::encode, LinearCodecs::decode);

  static final Codec<float[]> RESIDUALS =
      Codec.of(
          StoredResiduals.getClassSchema(),
          v -> new StoredResiduals(Packed.of(v)),
          r -> Packed.floats(r.getResidual()));

  private LinearCodecs() {}

  private static StoredLinearModel encode(LinearModel v) {
    return new StoredLinearModel(
        Packed.of(v.firstMeasurement()),
        encode(v.along()),
        encode(v.across()),
        Packed.of(v.turn()),
        Packed.of(v.position()),
        Packed.of(v.smoothTerms()),
        v.cellTerms().stream()
            .map(
                t ->
                    new StoredCellTerms(
                        Packed.of(t.parameter()), Packed.of(t.packed()), Packed.of(t.unitUas())))
            .toList(),
        Packed.of(v.formalWeight()));
  }

  private static StoredLinearRows encode(Rows v) {
    return new StoredLinearRows(
        Packed.of(v.first()),
        Packed.of(v.index()),
        Packed.of(v.knot()),
        Packed.of(v.east()),
        Packed.of(v.north()),
        Packed.of(v.parallaxFactor()),
        Packed.of(v.years()),
        Packed.of(v.smooth()));
  }

  private static LinearModel decode(StoredLinearModel r) {
    return new LinearModel(
        Packed.ints(r.getFirstMeasurement()),
        decode(r.getAlong()),
        decode(r.getAcross()),
        Packed.floats(r.getTurn()),
        Packed.chars(r.getPosition()),
        Packed.ints(r.getSmoothTerms()),
        r.getCellTerms().stream()
            .map(
                t ->
                    new CellTerms(
                        Packed.ints(t.getParameter()),
                        Packed.longs(t.getPacked()),
                        Packed.doubles(t.getUnit())))
            .toList(),
        Packed.floats(r.getFormalWeight()));
  }

  private static Rows decode(StoredLinearRows r) {
    return new Rows(
        Packed.ints(r.getFirst()),
        Packed.ints(r.getIndex()),
        Packed.ints(r.getKnot()),
        Packed.floats(r.getEast()),
        Packed.floats(r.getNorth()),
        Packed.floats(r.getParallaxFactor()),
        Packed.floats(r.getYears()),
        Packed.floats(r.getSmooth()));
  }
}
