package org.sphaera.store.claim;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.slf4j.LoggerFactory;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.file.AtomicFile;
import org.sphaera.file.Folders;
import org.sphaera.file.remote.RemoteFileSystem;
import org.sphaera.store.Locations;
import org.sphaera.store.Places;
import org.sphaera.store.codec.Fence;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.codec.SealedFiles;

/**
 * The one rule for deleting. A file is Sphaera's if it has a name that Sphaera gives, in a place
 * where Sphaera writes, and begins as such a file does. Only those files are removed or replaced. A
 * folder is removed if it has one of Sphaera's names, and only once it is empty.
 *
 * <p>A symbolic link is never Sphaera's, and is never followed: a run may come from someone else,
 * and its links may lead anywhere. One that stands where Sphaera would write is refused.
 *
 * @param files to be removed
 * @param folders to be removed if that leaves them empty, the deepest first
 * @param others what was met on the way, and stays
 */
public record OwnFiles(List<Path> files, List<Path> folders, List<Path> others) {
  private static final int HEAD_BYTES = 1 << 15;

  /** A generation or an index, padded to five digits. */
  private static final String NUMBER = "(\\d{5}|[1-9]\\d{5,8})";

  private static final String ATTEMPT = "(/" + Fence.ATTEMPT_PATTERN + ")?";

  private static final String KINDS = "(" + String.join("|", Kind.folders()) + ")";

  private static final Pattern FOLDER =
      Pattern.compile(
          String.join(
              "|",
              KINDS + "(/" + NUMBER + ATTEMPT + ")?",
              Fence.STAGING_PATTERN,
              Places.COMMITS,
              Fence.LEASES));

  /** Where a study keeps its runs and their settings, and a report its pictures. */
  private static final Pattern OUTER_FOLDER =
      Pattern.compile("runs(/\\d+-\\d+)?|combinations|figures");

  /** These have random names, and may be cut short or have no header. */
  private static final Pattern KNOWN_BY_NAME =
      Pattern.compile(
          String.join(
              "|",
              KINDS + "/" + NUMBER + "/" + Fence.ATTEMPT_PATTERN + "/" + Kind.fileName(),
              Fence.STAGING_PATTERN + "/[0-9a-f]{1,16}",
              Fence.LEASES + "/" + Fence.ATTEMPT_PATTERN,
              "(.*/)?" + AtomicFile.TEMPORARY_NAME));

  private static final Pattern SEALED =
      Pattern.compile(
          "(%s/%s/%s)|(%s/%2$s\\.avro)".formatted(KINDS, NUMBER, Kind.fileName(), Places.COMMITS));

  /** How each file at the top of a run or a study begins. */
  private static final Map<String, String> BEGINNINGS =
      Map.ofEntries(
          Map.entry(Places.LOCK, ""),
          Map.entry("identity", "# [0-9a-f]{64}\n.*"),
          Map.entry("scenario.toml", ".*\\[execution].*"),
          Map.entry("catalogue.csv", "source_id,ref_epoch,ra,dec,parallax,pmra,pmdec,ra_error,.*"),
          Map.entry("truth.csv", "source_id,ref_epoch,ra,dec,parallax,pmra,pmdec,disturbed.*"),
          Map.entry("iterations.csv", "pass,phase,exact,Q,.*"),
          Map.entry("calibration.csv", "name,unit,value,error,true.*"),
          Map.entry("accuracy.csv", "by,from,to,sources,parameter,.*"),
          Map.entry("frame.csv", "parameter,value,error,unit\\s+orientation_x,.*"),
          Map.entry("frame_by_magnitude.csv", "from,to,sources,parameter,value,error,unit\\s.*"),
          Map.entry("differences.csv", "source_id,second_source_id,phot_g_mean_mag,delta_ra,.*"),
          Map.entry("correlation.csv", "from_deg,to_deg,pairs,covariance,error.*"),
          Map.entry("events.csv", "time_utc,obs_time_tcb,kind,size,.*"),
          Map.entry("summary.json", "\\{\\s*\"status\" : .*"),
          Map.entry("report.html", "<!DOCTYPE html>.* Sphaera \\w+</title>.*"),
          Map.entry("result.json", "\\{\\s*\"format\".*"),
          Map.entry("study.csv", "run,.*draw,noise_seed,status,.*"));

  /** Sphaera's files at or below some entries of a run's or a study's folder. */
  public static OwnFiles among(Path root, Collection<Path> entries) {
    OwnFiles found = new OwnFiles(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    entries.forEach(entry -> found.add(root, entry));
    return found;
  }

  /** Likewise by the entries' names. */
  public static OwnFiles named(Path root, Predicate<String> name) {
    return among(
        root,
        Folders.list(root).stream()
            .filter(entry -> name.test(String.valueOf(entry.getFileName())))
            .toList());
  }

  /** Refuses to go on if a file that is about to be written at the top of a folder is another's. */
  public static void requireReplaceable(Path file) {
    refuseLink(file);
    if (Files.exists(file) && !isOwn(String.valueOf(file.getFileName()), file)) {
      throw new BadInputException(
          "%s is not as Sphaera wrote it, and would be overwritten; move or rename it, then repeat the command"
              .formatted(file));
    }
  }

  /** Refuses a symbolic link where Sphaera is about to write. */
  public static void refuseLink(Path place) {
    if (isLink(place)) {
      throw new BadInputException(
          "%s is a symbolic link, and Sphaera writes through none; remove it, or put a copy in its place. To use another disk, move the whole folder there and link that"
              .formatted(place));
    }
  }

  /**
   * Refuses a run or a study in which a link bears the name of a folder or a result of Sphaera's.
   */
  static void refuseLinks(Path root, Path folder) {
    for (Path entry : Folders.list(folder)) {
      // Some file systems ignore the case of letters.
      String name = name(root, entry).toLowerCase(Locale.ROOT);
      if (BEGINNINGS.containsKey(name)) {
        refuseLink(entry);
      } else if (FOLDER.matcher(name).matches() || OUTER_FOLDER.matcher(name).matches()) {
        refuseLink(entry);
        refuseLinks(name.startsWith("runs/") ? entry : root, entry);
      }
    }
  }

  /** Refuses an output that is one of the files that it is made from. */
  public static void requireNoInput(Path output, Collection<Path> inputs) {
    for (Path input : inputs) {
      if (isSame(output, input)) {
        throw new BadInputException(
            output + " is an input, and would be overwritten; give the output another name");
      }
    }
  }

  /**
   * Removes the files, and then the folders. What cannot be removed only takes room, and is left.
   */
  public void remove() {
    try {
      if (!files.isEmpty() && files.get(0).getFileSystem() instanceof RemoteFileSystem store) {
        store.deleteAll(files);
      } else {
        for (Path file : files) {
          Files.deleteIfExists(file);
        }
      }
    } catch (IOException | RunFailedException e) {
      LoggerFactory.getLogger(OwnFiles.class).warn("Cannot delete files: {}", e.toString());
    }
    folders.forEach(OwnFiles::removeIfEmpty);
  }

  /** Removes a folder that Sphaera has made, unless something is in it. */
  public static void removeIfEmpty(Path folder) {
    try {
      if (Locations.isRemote(folder) || Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
        Files.deleteIfExists(folder);
      }
    } catch (IOException | RunFailedException notEmpty) {
      // It stays, with whatever is in it.
    }
  }

  private void add(Path root, Path entry) {
    String name = name(root, entry);
    if (isLink(entry)) {
      others.add(entry);
    } else if (FOLDER.matcher(name).matches() && Files.isDirectory(entry)) {
      Folders.list(entry).forEach(inner -> add(root, inner));
      folders.add(entry);
    } else if (isOwn(name, entry)) {
      files.add(entry);
    } else if (Files.exists(entry)) {
      others.add(entry);
    }
  }

  private static boolean isOwn(String name, Path file) {
    if (KNOWN_BY_NAME.matcher(name).matches()) {
      return Locations.isRemote(file) || Files.isRegularFile(file);
    }
    boolean sealed = SEALED.matcher(name).matches();
    if (!sealed && !BEGINNINGS.containsKey(name)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      String head = new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
      return head.isEmpty()
          || (sealed ? isSealed(head) : head.matches("(?s)" + BEGINNINGS.get(name)));
    } catch (IOException unreadable) {
      return false;
    }
  }

  /**
   * A power cut can leave a file full of zeros. Every pass asks this of many files, so it is no
   * pattern.
   */
  private static boolean isSealed(String head) {
    return head.startsWith("Obj\1")
        ? head.contains(SealedFiles.SEAL_KEY)
        : head.chars().allMatch(c -> c == 0);
  }

  private static boolean isSame(Path one, Path other) {
    try {
      return one.getFileSystem().equals(other.getFileSystem())
          && Files.exists(one)
          && Files.isSameFile(one, other);
    } catch (IOException gone) {
      return false;
    }
  }

  private static boolean isLink(Path entry) {
    return !Locations.isRemote(entry) && Files.isSymbolicLink(entry);
  }

  private static String name(Path root, Path entry) {
    return root.relativize(entry).toString().replace(File.separatorChar, '/');
  }
}
