package org.sphaera.store.claim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Folders;
import org.sphaera.store.Locations;

class LeaseTest {
  /** No lease ends by itself within a test that has this term. */
  private static final Duration LONG = Duration.ofSeconds(3);

  private final Path root = Locations.path("s3://leases/" + UUID.randomUUID());

  @Test
  void aLivingDriverKeepsOthersOutUntilItLeaves() {
    try (Lease first = Lease.acquire(root, LONG)) {
      assertThatThrownBy(() -> Lease.acquire(root, LONG))
          .hasMessageContaining("another Sphaera is at work");
      first.require();
    }
    assertThat(Files.exists(root)).isFalse();
    Lease.acquire(root, LONG).close();
  }

  @Test
  void aDeadDriversLeaseIsWaitedOut() throws IOException {
    Path dead = Files.writeString(root.resolve("leases/0123456789ab"), "");
    long renewed = Files.getLastModifiedTime(dead).toMillis();
    try (Lease lease = Lease.acquire(root, Duration.ofMillis(300))) {
      assertThat(Folders.list(dead.getParent())).containsExactly(lease.fence().marker());
      assertThat(Files.getLastModifiedTime(lease.fence().marker()).toMillis())
          .isGreaterThan(renewed + 300);
    }
  }

  @Test
  void aDriverWhoseLeaseWasTakenStops() throws IOException {
    try (Lease lease = Lease.acquire(root, LONG)) {
      Files.delete(lease.fence().marker());
      assertThatThrownBy(lease::require).hasMessageContaining("no longer this command's");
    }
  }

  @Test
  void ofDriversThatComeAtOnceAtMostOneGetsIn() {
    List<CompletableFuture<Optional<Lease>>> drivers =
        Stream.generate(
                () ->
                    CompletableFuture.supplyAsync(this::tryLease, work -> new Thread(work).start()))
            .limit(4)
            .toList();
    List<Lease> held = drivers.stream().flatMap(driver -> driver.join().stream()).toList();
    held.forEach(Lease::close);
    assertThat(held).hasSizeLessThan(2);
  }

  private Optional<Lease> tryLease() {
    try {
      return Optional.of(Lease.acquire(root, LONG));
    } catch (BadInputException refused) {
      return Optional.empty();
    }
  }
}
