package org.sphaera.report.draw;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.sphaera.file.AtomicFile;
import org.sphaera.file.FileFailures;
import org.sphaera.store.claim.OwnFiles;

/** A page's pictures as files: each as PNG, and a chart as SVG too. */
public final class Gallery {
  private final Map<String, byte[]> files;

  /** Paints pictures, which are given by the stems of their files' names. */
  public Gallery(Map<String, Picture> pictures) {
    Palette.requireFonts();
    files =
        List.copyOf(pictures.entrySet()).parallelStream()
            .<Map.Entry<String, byte[]>>mapMulti(
                (entry, out) -> {
                  out.accept(Map.entry(entry.getKey() + ".png", entry.getValue().png()));
                  if (entry.getValue().scalable()) {
                    out.accept(Map.entry(entry.getKey() + ".svg", entry.getValue().svg()));
                  }
                })
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  /** A picture within the page. */
  public Html image(String stem, String description) {
    return Html.tag("img")
        .with("alt", description)
        .with("width", Picture.WIDTH)
        .with("height", Picture.HEIGHT)
        .with(
            "src",
            "data:image/png;base64,"
                + Base64.getEncoder()
                    .encodeToString(Objects.requireNonNull(files.get(stem + ".png"))));
  }

  /** Writes the files into a folder, and then the page. */
  public void write(Path folder, Path page, String html) {
    OwnFiles.refuseLink(folder);
    try {
      Files.createDirectories(folder);
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        AtomicFile.write(folder.resolve(file.getKey()), file.getValue());
      }
      AtomicFile.write(page, html.getBytes(UTF_8));
    } catch (IOException e) {
      throw FileFailures.cannotWrite(page + " and its figures", e);
    }
  }
}
