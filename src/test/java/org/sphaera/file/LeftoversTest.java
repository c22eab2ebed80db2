package org.sphaera.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LeftoversTest {
  private static final String OF_ANOTHER = "00000000-0000-0000-0000-000000000000";

  @TempDir Path folder;

  @Test
  void aKilledWritersPartGoesWithTheNextFileAndALiveOnesStays() throws IOException {
    Path dead = Files.writeString(folder.resolve(".sphaera-" + OF_ANOTHER + ".part"), "half");
    Path mine = Files.writeString(folder.resolve(".sphaera-mine.part"), "mine");
    try (AtomicFile live = new AtomicFile(folder.resolve("a.csv"), AtomicFile.Durability.CACHED)) {
      AtomicFile.write(folder.resolve("b.csv"), new byte[1]);
      live.commit();
    }
    assertThat(dead).doesNotExist();
    assertThat(Folders.list(folder))
        .containsExactlyInAnyOrder(mine, folder.resolve("a.csv"), folder.resolve("b.csv"));
  }

  @Test
  void soDoesAKilledProcesssFolderButNotWhatItLinksTo() throws IOException {
    Path dead = Files.createDirectory(folder.resolve("sphaera-" + OF_ANOTHER + "-1"));
    Path lock = Files.createFile(folder.resolve("sphaera-" + OF_ANOTHER + ".lock"));
    Path mine = Files.createFile(Files.createDirectory(folder.resolve("mine")).resolve("file"));
    Files.createSymbolicLink(dead.resolve("link"), mine.getParent());
    assertThat(Temporary.folderIn(folder)).isDirectory();
    assertThat(dead).doesNotExist();
    assertThat(lock).doesNotExist();
    assertThat(mine).exists();
  }
}
