package org.sphaera.driver.ingest;

import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sphaera.scenario.Scenario;

/** What a new cycle changes, as the API's {@code Sphaera.Changes} describes it. */
public record CycleChanges(
    @Nullable Path observations,
    @Nullable Path addedObservations,
    @Nullable Path catalogue,
    @Nullable Path attitude,
    UnaryOperator<Scenario> settings) {}
