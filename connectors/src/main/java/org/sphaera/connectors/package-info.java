/**
 * Beam file systems for S3 and HDFS, on the stores' own client libraries.
 *
 * <p>Beam's Hadoop module would serve both, but it puts Hadoop's configuration, with any keys in
 * it, into the options of every job, and its files on HDFS show before they are whole. Here each
 * JVM finds its own settings and credentials, and a file appears in one step when it is closed.
 */
package org.sphaera.connectors;
