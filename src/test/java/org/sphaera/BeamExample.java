package org.sphaera;

import java.util.List;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.Filter;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.sphaera.beam.Astrometrics;
import org.sphaera.beam.CatalogueEntry;
import org.sphaera.driver.SingleFits;
import org.sphaera.table.ReadOptions;

/** The example of docs/api.md. */
final class BeamExample {
  private BeamExample() {}

  static PCollection<String> nearbyStars(Pipeline pipeline, List<String> files) {
    return pipeline
        .apply(Create.of(files))
        .apply(Astrometrics.readEpochAstrometry(ReadOptions.DEFAULT))
        .apply(Astrometrics.fit(SingleFits.DEFAULT))
        .apply(Filter.by(star -> star.getParallax() > 5))
        .apply(MapElements.into(TypeDescriptors.strings()).via(CatalogueEntry::getSourceId));
  }
}
