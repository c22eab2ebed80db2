package org.sphaera.ingest.epoch;

import java.io.Serializable;
import org.sphaera.epoch.SkyShards;
import org.sphaera.store.run.Generations;
import org.sphaera.store.run.Store;

/**
 * The run from epoch astrometry that a new cycle follows.
 *
 * @param solution the generations of its solution, with the weights that the new cycle takes over
 * @param keepsMeasurements false if the new files replace them
 */
public record EarlierCycle(
    Store store, SkyShards shards, Generations solution, boolean keepsMeasurements)
    implements Serializable {}
