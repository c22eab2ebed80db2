/**
 * Object stores and HDFS as paths, so that code which keeps to {@link java.nio.file.Files} works on
 * a URI as on a local folder. Start with {@code Uris}.
 *
 * <p>{@code BeamProvider} calls Beam's file systems, which are optional jars from {@code
 * connectors/}. Those are built without Sphaera's own jar, so Beam's interface is the one that both
 * sides know.
 */
package org.sphaera.file.remote;
