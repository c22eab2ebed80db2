package org.sphaera.scenario;

import java.util.List;
import org.sphaera.api.Api;

/** The scenario keys of the tables' columns, and of what effects may depend on. */
@Api
public final class ColumnKeys {
  public static final Key<Double> NU_EFF_MIN =
      Key.number(
          "sky.nu_eff_min",
          1.43,
          0.5,
          3,
          "The reddest colour of a simulated star that has none, as an effective wavenumber in 1/um.");
  public static final Key<Double> NU_EFF_MAX =
      Key.number(
          "sky.nu_eff_max", 1.43, 0.5, 3, "The bluest; colours are uniform between the two.");
  public static final Key<List<String>> KEEP_COLUMNS =
      Key.names(
          "import.keep_columns",
          "Further columns of the tables to keep, for later effects and for the residuals.");

  public static final Key<Boolean> BUILT_IN_ORBIT =
      Key.flag(
          "import.built_in_orbit",
          false,
          "Whether an attitude table may leave the orbit to the simulator's, which suits no real data.");

  public static final Key<Double> PRIOR_EPOCH =
      Key.number(
          "prior.epoch",
          0,
          0,
          2200,
          "The Julian year of the prior catalogue's positions, as `--epoch` gives it for others; 0 leaves it to the file.");
  public static final Key<List<String>> PRIOR_COLUMNS =
      Key.texts(
          "prior.columns",
          "What `--column` says, for the prior catalogue alone, as in `[\"source_id=dr3_key\"]`.");

  private ColumnKeys() {}
}
