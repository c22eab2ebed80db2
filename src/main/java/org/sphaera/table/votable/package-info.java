/** VOTable, read as a stream. Start with {@link org.sphaera.table.votable.VoTableRows}. */
package org.sphaera.table.votable;
