/**
 * The command line, and the only code that prints. Results go to standard output, progress and
 * errors to standard error.
 */
package org.sphaera.cli;
