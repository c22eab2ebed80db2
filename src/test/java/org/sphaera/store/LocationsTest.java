package org.sphaera.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.error.BadInputException;

class LocationsTest {
  @ParameterizedTest
  @CsvSource({
    "s3://runs/a/b/,s3://runs/a/b",
    "S3A://runs//a b*,s3://runs/a b*",
    "s3://runs,s3://runs",
    "s3://runs/me@home/run,s3://runs/me@home/run",
    "hdfs://node:8020/me@home/run,hdfs://node:8020/me@home/run",
    "hdfs:///run,hdfs:///run",
    "file:///tmp/a%20b,/tmp/a b",
    "out/a:b,out/a:b"
  })
  void aTextGivesThePathThatPrintsAsItself(String text, String printed) {
    assertThat(Locations.path(text)).hasToString(printed).isEqualTo(Locations.path(printed));
  }

  @ParameterizedTest
  @ValueSource(strings = {"s3://id:secret@runs/a", "s3a://id:se/secret@runs/a", "s3://secret@runs"})
  void credentialsAreRefusedAndNotRepeated(String text) {
    assertThatThrownBy(() -> Locations.path(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("credentials")
        .hasMessageNotContaining("secret");
  }

  @Test
  void anUnknownSchemeIsNotTakenForAFolder() {
    assertThatThrownBy(() -> Locations.path("gs://runs/a"))
        .hasMessageContainingAll("gs://", "s3://");
  }

  @Test
  void remotePathsFollowTheRulesOfLocalOnes() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 500; trial++) {
      String one = randomPath(random);
      String other = randomPath(random);
      Path a = Locations.path("s3://b" + one).normalize();
      Path b = Locations.path("s3://b" + other).normalize();
      Path localA = Path.of(one).normalize();
      Path localB = Path.of(other).normalize();
      assertThat(a.toUri().getPath()).isEqualTo(localA.toString());
      assertThat(String.valueOf(a.getFileName())).isEqualTo(String.valueOf(localA.getFileName()));
      assertThat(a.getParent() == null).isEqualTo(localA.getParent() == null);
      assertThat(a.startsWith(b)).isEqualTo(localA.startsWith(localB));
      assertThat(a.relativize(b)).hasToString(localA.relativize(localB).toString());
      assertThat((Object) a.resolve(a.relativize(b)).normalize()).isEqualTo(b);
    }
  }

  private static String randomPath(SplittableRandom random) {
    return random
        .ints(random.nextInt(5), 0, 5)
        .mapToObj(List.of("a", "ab", "c", ".", "..")::get)
        .collect(Collectors.joining("/", "/", ""));
  }
}
