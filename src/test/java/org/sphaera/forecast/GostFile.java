package org.sphaera.forecast;

import static org.sphaera.astrometry.Units.DEG;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.sphaera.SharedData;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Utc;

/** One forecast of ESA's GOST service, for a fixed position. */
record GostFile(Star star, List<GaiaTransit> transits) {

  static GostFile read(String name) throws IOException {
    List<String[]> rows =
        Files.readAllLines(SharedData.file("scanning/" + name)).stream()
            .skip(1)
            .filter(line -> !line.isBlank())
            .map(line -> line.strip().split("\\s*,\\s*"))
            .toList();
    String[] first = rows.get(0);
    Astrometry position = new Astrometry(degrees(first[1]), degrees(first[2]), 0, 0, 0, 0);
    return new GostFile(
        new Star(first[0], 2016, position, Double.NaN, false),
        rows.stream().map(GostFile::transit).toList());
  }

  private static GaiaTransit transit(String[] cells) {
    return new GaiaTransit(
        Utc.parse(cells[5]),
        Double.parseDouble(cells[12]),
        cells[9].equals("FoVF"),
        Integer.parseInt(cells[6]),
        degrees(cells[8]),
        Double.parseDouble(cells[10]),
        Double.parseDouble(cells[11]));
  }

  private static double degrees(String radians) {
    return Double.parseDouble(radians) / DEG;
  }
}
