package org.sphaera.cli;

import org.sphaera.input.catalogue.CatalogueReader;
import org.sphaera.input.catalogue.PriorReader;
import org.sphaera.input.catalogue.SourceIds;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.Layout;
import org.sphaera.input.epoch.EpochReader;
import org.sphaera.input.mission.AttitudeTable;
import org.sphaera.input.mission.GapReader;
import org.sphaera.input.mission.ObservationTable;
import org.sphaera.input.mission.SeriesReader;
import org.sphaera.table.ReadOptions;

/** The kinds of table that are read, for a caller that wants to know which columns each has. */
public enum TableKind {
  CATALOGUE,
  PRIOR,
  SOURCE_IDS,
  EPOCH_ASTROMETRY,
  OBSERVATIONS,
  ATTITUDE,
  GAPS,
  SERIES,
  WOBBLES;

  /** Whether its reader looks for a key of {@link ReadOptions#columns}. */
  public boolean hasColumn(String name) {
    Layout layout =
        switch (this) {
          case CATALOGUE -> CatalogueReader.LAYOUT;
          case PRIOR -> PriorReader.LAYOUT;
          case SOURCE_IDS -> SourceIds.LAYOUT;
          case EPOCH_ASTROMETRY -> EpochReader.LAYOUT;
          case OBSERVATIONS -> ObservationTable.LAYOUT;
          case ATTITUDE -> AttitudeTable.LAYOUT;
          case GAPS -> GapReader.LAYOUT;
          case SERIES -> SeriesReader.LAYOUT;
          case WOBBLES -> CatalogueReader.WITH_WOBBLES;
        };
    return layout.fields().contains(Field.named(name));
  }
}
