package org.sphaera.run;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Vec3;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Examples;
import org.sphaera.kernel.coarse.CoarseLevel;
import org.sphaera.kernel.coarse.SkyCells;
import org.sphaera.kernel.frame.Frame;
import org.sphaera.pipeline.CellCensus;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.run.Generations;

/** Which second level a run's settings ask for, and what that level finds wrong with a sky. */
public record SecondLevelChoice(Session session) {
  /** A part of the sky with less of the weight is a stray star or two, whose errors will tell. */
  private static final double STRAY = 0.01;

  /** Simple iteration and the paper's kernels stay as the paper has them. */
  public static boolean isTwoLevel(Scenario scenario) {
    return scenario.get(Keys.KERNEL) == Keys.KernelType.FAST
        && scenario.get(Keys.SCHEME) != Keys.Scheme.SI;
  }

  /** The cells for a scenario; those of the normals, if they are of its kind. */
  public SkyCells cells(Scenario scenario, Generations generations) {
    if (isTwoLevel(scenario)) {
      return chosenCells(generations);
    }
    // Under Jacobi the sources do not follow the instrument, so their columns are left out.
    return SkyCells.plain(
        scenario.get(Keys.KERNEL) == Keys.KernelType.JACOBI
            ? 0
            : session.job().problem().fewestCells());
  }

  /** Cells that follow the sources' weights. */
  public SkyCells chosenCells(Generations generations) {
    return stored(generations)
        .filter(SkyCells::chosen)
        .orElseGet(
            () ->
                session.run("Choosing the cells", 1, () -> 0, new CellCensus(session.job())::run));
  }

  /** Whether there are normals with such cells. */
  public boolean serves(Generations generations, SkyCells cells) {
    return stored(generations)
        .filter(found -> found.chosen() == cells.chosen() && found.count() == cells.count())
        .isPresent();
  }

  private Optional<SkyCells> stored(Generations generations) {
    return generations.effects() == Generations.NONE
        ? Optional.empty()
        : Optional.of(session.job().workspace().cells(generations.normals()));
  }

  /**
   * Refuses a sky that falls into parts, each of which could turn by itself. Priors would hold
   * them.
   */
  public void requireTies(Generations generations, SkyCells cells) {
    if (cells.count() < 2 || session.job().problem().frame() == Frame.HELD) {
      return;
    }
    CoarseLevel level = session.job().workspace().coarseLevel(generations.normals());
    ToDoubleFunction<List<Integer>> share =
        part ->
            part.stream().mapToDouble(cell -> level.parallaxWeight()[cell]).sum()
                / Arrays.stream(level.parallaxWeight()).sum();
    List<List<Integer>> parts =
        IntStream.range(0, cells.count())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    cell -> level.part()[cell], TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .sorted(Comparator.comparingDouble(share).reversed())
            .toList();
    if (parts.size() > 1 && share.applyAsDouble(parts.get(0)) < 1 - STRAY) {
      Examples places = new Examples();
      for (List<Integer> part : parts) {
        Astrometry heaviest =
            Astrometry.at(
                cells
                    .centre(
                        Collections.max(
                            part, Comparator.comparingDouble(cell -> level.parallaxWeight()[cell])))
                    .r(),
                0,
                Vec3.ZERO,
                0);
        places.add(
            String.format(
                Locale.ROOT,
                "%.0f%% of the weight around (%.0f, %+.0f)",
                100 * share.applyAsDouble(part),
                heaviest.ra(),
                heaviest.dec()));
      }
      throw new BadInputException(
          "the sky falls into %d parts that are never in view together, so nothing ties one to another: %s in (ra, dec). Add stars between them, or hold them with prior.catalogue"
              .formatted(parts.size(), places));
    }
  }
}
