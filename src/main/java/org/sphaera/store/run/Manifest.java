package org.sphaera.store.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.StoredAuthor;

/**
 * Says which attempt wrote each generation of a run. An <em>attempt</em> is one driver's stay in
 * the run directory.
 *
 * <p>On an object store nothing can stop a dead driver's job from writing. So each attempt writes
 * into a subfolder of its own in every generation, and a commit lists the subfolders that count.
 * Local attempts have no subfolder, which the empty name stands for.
 */
public record Manifest(List<Author> authors) implements Serializable {
  static final Manifest EMPTY = new Manifest(List.of());

  /** The attempt with this subfolder wrote from a generation on, until the next one took over. */
  public record Author(String subfolder, int firstGeneration) implements Serializable {}

  static Manifest of(Commit commit) {
    return new Manifest(
        commit.getManifest().stream()
            .map(author -> new Author(author.getSubfolder(), author.getFirstGeneration()))
            .toList());
  }

  List<StoredAuthor> stored() {
    return authors.stream()
        .map(author -> new StoredAuthor(author.subfolder, author.firstGeneration))
        .toList();
  }

  /** The subfolder that holds a generation's files. */
  String subfolder(int generation) {
    String subfolder = "";
    for (Author author : authors) {
      subfolder = author.firstGeneration <= generation ? author.subfolder : subfolder;
    }
    return subfolder;
  }

  /** With all generations from {@code first} on in another subfolder. */
  Manifest from(int first, String subfolder) {
    List<Author> kept = new ArrayList<>(authors);
    kept.removeIf(author -> author.firstGeneration >= first);
    if (!new Manifest(kept).subfolder(first).equals(subfolder)) {
      kept.add(new Author(subfolder, first));
    }
    return new Manifest(List.copyOf(kept));
  }
}
