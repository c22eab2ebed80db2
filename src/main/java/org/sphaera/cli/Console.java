package org.sphaera.cli;

import static org.sphaera.astrometry.Astrometry.PARALLAX;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntSupplier;
import org.sphaera.driver.Listener;
import org.sphaera.scheme.Iteration;

/** Shows progress: a bar for each long stage, and a row for each pass. */
final class Console implements Listener {

  /** The notes that have been shown. */
  final List<String> told = new CopyOnWriteArrayList<>();

  private final PrintWriter err;
  private boolean headed;

  Console(PrintWriter err) {
    this.err = err;
  }

  @Override
  public Stage stage(String title, int total, IntSupplier done) {
    return new StageLine(err, title, total, done);
  }

  @Override
  public void iteration(Iteration i, double seconds) {
    if (!headed) {
      headed = true;
      row("", "", "", "", "", "", "", "RMS in", "parallax,", "uas", "", "");
      row(
          "pass",
          "phase",
          "kind",
          "Q",
          "alpha",
          "R_k",
          "U1",
          "update",
          "error",
          "truncation",
          "seconds",
          "");
    }
    row(
        Integer.toString(i.pass()),
        i.phase().name().toLowerCase(Locale.ROOT),
        i.exact() ? "exact" : "cheap",
        number("%.9e", i.q()),
        number("%.3f", i.alpha()),
        number("%.3f", i.correlation()),
        number("%.2e", i.u1()),
        number("%.2e", i.updateRms()[PARALLAX]),
        number("%.4g", i.errorRms()[PARALLAX]),
        number("%.2e", i.truncationUas()),
        number("%.2f", seconds),
        i.note());
  }

  @Override
  public void note(String text) {
    told.add(text);
    err.println(text);
  }

  private void row(Object... cells) {
    err.println(
        String.format(Locale.ROOT, "%5s %-5s %-5s %16s %7s %7s %9s %9s %9s %10s %7s  %s", cells)
            .stripTrailing());
  }

  private static String number(String format, double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, format, value) : "-";
  }
}
