package org.sphaera.kernel.attitude;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.pass.InstrumentNormals;
import org.sphaera.kernel.pass.InstrumentSums;
import org.sphaera.kernel.pass.KnotSums;
import org.sphaera.kernel.pass.ShardSums;

class KnotSetTest {
  @RepeatedTest(30)
  void whatIsGatheredComesBackToItsKnots(RepetitionInfo repetition) {
    SplittableRandom random = new SplittableRandom(repetition.getCurrentRepetition());
    Chunks chunks = Chunks.of(random.nextInt(300, 3000), random.nextInt(128, 700));
    BitSet bits = new BitSet();
    random
        .ints(12, 0, chunks.knots() - 250)
        .forEach(first -> bits.set(first, first + 4 + first % 240));
    KnotSet set = KnotSet.of(bits);
    double[] local =
        set.gather(
            chunks,
            chunk ->
                IntStream.range(3 * chunks.first(chunk), 3 * chunks.first(chunk + 1))
                    .asDoubleStream()
                    .toArray());
    bits.stream()
        .forEach(
            knot -> assertThat(local[3 * set.index().local(knot) + 2]).isEqualTo(3.0 * knot + 2));

    List<Integer> reached = new ArrayList<>();
    ShardSums sums =
        new ShardSums(
            new InstrumentSums(local, new double[0]),
            InstrumentSums.NONE,
            InstrumentNormals.NONE,
            new PassSums());
    KnotSums.split(
        set,
        chunks,
        sums,
        true,
        (part, chunk) -> {
          reached.add(chunk);
          int from = chunks.from(chunk);
          double[] expected =
              IntStream.range(3 * from, 3 * chunks.to(chunk))
                  .mapToDouble(i -> bits.get(i / 3) ? i : 0)
                  .toArray();
          assertThat(
                  KnotSums.addUp(
                      List.of(part), KnotSums::rightHandSide, 3, from, new double[expected.length]))
              .isEqualTo(expected);
        });
    assertThat(reached).hasSize(chunks.count());
  }
}
