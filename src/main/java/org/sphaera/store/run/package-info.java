/**
 * The run directory. Start with {@link org.sphaera.store.run.RunDirectory}, whose commits make a
 * set of files current. Every file is written once, under a generation number, through a {@link
 * org.sphaera.store.run.Store}.
 */
package org.sphaera.store.run;
