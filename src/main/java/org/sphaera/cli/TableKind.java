package org.sphaera.cli;

import org.sphaera.table.catalogue.CatalogueReader;
import org.sphaera.table.catalogue.PriorReader;
import org.sphaera.table.catalogue.SourceIds;
import org.sphaera.table.column.Layout;
import org.sphaera.table.epoch.EpochReader;
import org.sphaera.table.format.Field;
import org.sphaera.table.mission.AttitudeTable;
import org.sphaera.table.mission.GapReader;
import org.sphaera.table.mission.ObservationTable;
import org.sphaera.table.mission.SeriesReader;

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
