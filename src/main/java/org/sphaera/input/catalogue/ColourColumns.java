package org.sphaera.input.catalogue;

import org.sphaera.input.column.Cell;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.Table;

/** A source's colour, as the effective wavenumber in 1/um, from the best column that has it. */
public record ColourColumns(Table table) {
  /** From a cool star's to a hot one's, with room. A thousandth of it is in 1/nm. */
  private static final double LEAST = 0.5;

  private static final double MOST = 3;

  /** In the current row; NaN if it has none. */
  public double nuEff() {
    double measured = wavenumber(Field.NU_EFF);
    if (!Double.isNaN(measured)) {
      return measured;
    }
    double astrometric = wavenumber(Field.PSEUDOCOLOUR);
    if (!Double.isNaN(astrometric)) {
      table.tally("star", "had no nu_eff; the pseudocolour was used").add();
      return astrometric;
    }
    double index = table.value(Field.BP_RP);
    if (!Double.isNaN(index)) {
      table.tally("star", "had no nu_eff; it was estimated from bp_rp (docs/effects.md)").add();
    }
    // Lindegren et al. 2021, A&A 649, A2, equation 3.
    return 1.76 - 1.61 / Math.PI * StrictMath.atan(0.531 * index);
  }

  private double wavenumber(Field field) {
    Cell cell = table.cell(field);
    double given = cell.quantity();
    double perMicron = given < MOST / 1000 ? 1000 * given : given;
    if (perMicron < LEAST || perMicron > MOST) {
      cell.ignore();
      return Double.NaN;
    }
    return perMicron;
  }
}
