/**
 * Object stores and HDFS as {@link java.nio.file.Path}s, on top of Beam's {@code FileSystems}. Code
 * that keeps to {@link java.nio.file.Files} therefore works on a URI as it does on a local folder.
 * The Beam file systems themselves are optional jars, built from {@code connectors/}.
 */
package org.sphaera.file.remote;
