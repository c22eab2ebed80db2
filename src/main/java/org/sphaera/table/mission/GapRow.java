package org.sphaera.table.mission;

/** A stretch without data, between two instants of {@link org.sphaera.astrometry.Tcb}. */
public record GapRow(long start, long end) {}
