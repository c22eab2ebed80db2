package org.sphaera.report;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sphaera.analysis.Snapshots;
import org.sphaera.api.Api;
import org.sphaera.driver.Inside;
import org.sphaera.driver.Run;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.file.AtomicFile;
import org.sphaera.report.draw.Gallery;
import org.sphaera.report.draw.Picture;
import org.sphaera.report.run.Figure;
import org.sphaera.report.run.Page;
import org.sphaera.report.run.Section;
import org.sphaera.report.run.Subject;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.work.LongStep;

/**
 * Writes the report: one HTML page that needs no other file, and its figures again as PNG and SVG
 * files.
 *
 * <p>The figures go beside the page: into {@code figures/} for a report.html, and into {@code
 * NAME-figures/} for a NAME.html. If nothing can be drawn or written, a {@link RunFailedException}
 * names the mend, and an earlier page stays as it was.
 */
@Api
public final class Report {
  /** The page's name in a run directory. */
  public static final String FILE_NAME = "report.html";

  private static final String EXTENSION = "(?i)\\.html?$";

  private Report() {}

  /** Writes a run's report into its directory, and returns the page's path. */
  public static Path write(Run run) {
    Path page = run.directory().resolve(FILE_NAME);
    OwnFiles.requireReplaceable(page);
    write(run, page);
    return page;
  }

  /** Writes a run's report to an HTML file. */
  public static void write(Run run, Path page) {
    draw(List.of(run), page);
  }

  /** Sets two runs side by side, on common scales. */
  public static void compare(Run first, Run second, Path page) {
    draw(List.of(first, second), page);
  }

  private static void draw(List<Run> runs, Path page) {
    LongStep.counted("Drawing the report", 0, unused -> drawNow(runs, page));
  }

  private static void drawNow(List<Run> runs, Path page) {
    Path folder = figureFolder(page);

    List<Integer> mappedPasses = Snapshots.choose(runs.stream().map(Inside::stored).toList());
    List<Subject> subjects = Subject.of(runs);
    List<Section> sections = Section.all(subjects, mappedPasses);
    Gallery gallery = new Gallery(pictures(sections));
    gallery.write(
        folder, AtomicFile.behindLinks(page), new Page(subjects, sections, gallery).html());
  }

  private static Path figureFolder(Path page) {
    String name = String.valueOf(page.getFileName());
    String stem = name.replaceFirst(EXTENSION, "");
    // This also keeps a slip of the hand from replacing one of the run's results.
    if (stem.equals(name) || Files.isDirectory(page)) {
      throw new BadInputException(
          "cannot write a report to %s; name a file that ends in .html".formatted(page));
    }
    return page.resolveSibling(name.equals(FILE_NAME) ? "figures" : stem + "-figures");
  }

  private static Map<String, Picture> pictures(List<Section> sections) {
    Map<String, Picture> pictures = new HashMap<>();
    for (Section section : sections) {
      for (Figure figure : section.figures()) {
        figure.panels().forEach(panel -> pictures.put(figure.stem(panel), panel.picture()));
      }
    }
    return pictures;
  }
}
