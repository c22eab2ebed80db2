/**
 * The command line, and the only code that prints. Start with {@link org.sphaera.cli.Main}, which
 * lists the commands; each has a class of its own. Results go to standard output, and progress and
 * errors to standard error.
 */
package org.sphaera.cli;
