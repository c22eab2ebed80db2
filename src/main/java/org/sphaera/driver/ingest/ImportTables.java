package org.sphaera.driver.ingest;

import java.nio.file.Path;

/** The tables that make a run of the user's own. */
public record ImportTables(Path observations, Path catalogue, Path attitude) {}
