/**
 * The commanded attitude. Start with {@link org.sphaera.mission.scan.NominalScanningLaw}, of which
 * the real mission had several phases.
 */
package org.sphaera.mission.scan;
