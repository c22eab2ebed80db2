package org.sphaera.pipeline.runner;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.store.codec.Fence;

class ShardDealTest {
  private static final int HANDS = 5;

  @TempDir Path folder;

  @Test
  void aWorkerKeepsItsHandWhicheverTaskItGets() {
    Random random = new Random(1);
    List<Deque<Integer>> workers =
        Stream.<Deque<Integer>>generate(ArrayDeque::new).limit(HANDS).toList();
    List<Integer> tasks = new ArrayList<>(List.of(0, 1, 2, 3, 4));
    List<List<Integer>> jobs = new ArrayList<>();
    for (int job = 0; job < 6; job++) {
      Collections.shuffle(tasks, random);
      ShardDeal deal = ShardDeal.in(folder, HANDS);
      List<Integer> hands = new ArrayList<>();
      for (int worker = 0; worker < HANDS; worker++) {
        hands.add(deal.claim(tasks.get(worker), workers.get(worker)));
      }
      jobs.add(hands);
      deal.clear();
    }

    assertThat(jobs.get(0)).containsExactlyInAnyOrder(0, 1, 2, 3, 4);
    assertThat(jobs).containsOnly(jobs.get(0));
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void everyHandIsPlayedOnceIfAllWantTheSameAndATaskRunsAgainElsewhere() {
    ShardDeal deal = ShardDeal.in(folder, HANDS);
    List<Integer> hands = new ArrayList<>();
    for (int task = 0; task < HANDS; task++) {
      hands.add(deal.claim(task, new ArrayDeque<>(List.of(3))));
      assertThat(deal.claim(task, new ArrayDeque<>(List.of(4, 0)))).isEqualTo(hands.get(task));
    }

    assertThat(hands).startsWith(3).containsExactlyInAnyOrder(0, 1, 2, 3, 4);
  }

  @Test
  void theClaimsOfAKilledDriverGoWithItsStagingFolder() throws IOException {
    Path staging = Files.createDirectory(Fence.create(folder).marker());
    ShardDeal.in(staging, HANDS).claim(1, new ArrayDeque<>());
    assertThat(staging).isNotEmptyDirectory();

    OwnFiles.among(folder, List.of(staging)).remove();

    assertThat(staging).doesNotExist();
  }

  @Test
  void withoutAPlaceForClaimsEachTaskPlaysItsOwnNumber() {
    ShardDeal deal = ShardDeal.in(folder.resolve("missing"), HANDS);

    assertThat(deal.claim(2, new ArrayDeque<>(List.of(3)))).isEqualTo(2);
  }
}
