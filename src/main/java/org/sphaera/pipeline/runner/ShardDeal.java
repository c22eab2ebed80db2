package org.sphaera.pipeline.runner;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sphaera.error.RunFailedException;
import org.sphaera.store.Locations;

/**
 * Keeps a shard on the worker that has it in its cache, although Flink places each job's tasks
 * anew.
 *
 * <p>The shards are dealt in turn into one <em>hand</em> for each task, and a task claims the hand
 * that its worker played last. A claim is a hard link to a file with the task's number, because a
 * link is made in one step or not at all, on NFS too. A hand thus has one owner, and a task that is
 * run again finds its own.
 *
 * @param prefix of the claims' paths; empty if none can be made, and each task plays the hand of
 *     its own number
 */
public record ShardDeal(String prefix, int hands) implements Serializable {
  /** With the hand's digits a name has 16, and is then one that a staging folder is cleared of. */
  private static final int PREFIX_DIGITS = 11;

  private static final int HAND_DIGITS = 5;
  private static final SecureRandom RANDOM = new SecureRandom();

  /** The hands that this JVM has played, the latest first, by the number of hands in the deal. */
  private static final Map<Integer, Deque<Integer>> PLAYED = new ConcurrentHashMap<>();

  /** A deal without claims. */
  public static ShardDeal fixed(int hands) {
    return new ShardDeal("", hands);
  }

  /** A deal with its claims in a folder, if that can hold links. */
  public static ShardDeal in(Path folder, int hands) {
    if (Locations.isRemote(folder)) {
      return fixed(hands);
    }
    ShardDeal deal = new ShardDeal(folder.resolve(randomName(PREFIX_DIGITS)).toString(), hands);
    try {
      deal.takes("0", 0);
      Files.delete(deal.link(0));
      return deal;
    } catch (IOException | UnsupportedOperationException noLinks) {
      return fixed(hands);
    }
  }

  /** The hand that a task is to play on this worker. */
  int claim(int task) {
    return claim(task, PLAYED.computeIfAbsent(hands, any -> new ConcurrentLinkedDeque<>()));
  }

  int claim(int task, Deque<Integer> played) {
    if (prefix.isEmpty()) {
      return task;
    }
    String owner = Integer.toString(task);
    List<Integer> wanted =
        Stream.concat(played.stream(), IntStream.range(task, task + hands).mapToObj(n -> n % hands))
            .distinct()
            .toList();
    try {
      for (int hand : wanted) {
        if (owns(owner, hand)) {
          return hand;
        }
      }
      for (int hand : wanted) {
        if (takes(owner, hand)) {
          played.remove(hand);
          played.addFirst(hand);
          return hand;
        }
      }
    } catch (IOException e) {
      throw new RunFailedException(
          "%s cannot claim its shards (%s); repeat the command".formatted(RemoteWorker.name(), e),
          e);
    }
    throw new RunFailedException(
        "a task that ran twice at once has claimed another's shards; repeat the command");
  }

  /** Removes the claims once the job has ended. */
  public void clear() {
    try {
      for (int hand = 0; hand < hands && !prefix.isEmpty(); hand++) {
        Files.deleteIfExists(link(hand));
      }
    } catch (IOException ignored) {
      // They go with their folder when the attempt ends.
    }
  }

  private boolean owns(String owner, int hand) throws IOException {
    try {
      return Files.readString(link(hand)).equals(owner);
    } catch (NoSuchFileException free) {
      return false;
    }
  }

  private boolean takes(String owner, int hand) throws IOException {
    Path draft =
        Files.writeString(
            link(hand).resolveSibling(randomName(PREFIX_DIGITS + HAND_DIGITS)), owner);
    try {
      Files.createLink(link(hand), draft);
      return true;
    } catch (FileAlreadyExistsException taken) {
      return owns(owner, hand);
    } finally {
      Files.delete(draft);
    }
  }

  private Path link(int hand) {
    return Path.of(prefix + HexFormat.of().toHexDigits(hand, HAND_DIGITS));
  }

  private static String randomName(int digits) {
    return HexFormat.of().toHexDigits(RANDOM.nextLong(), digits);
  }
}
