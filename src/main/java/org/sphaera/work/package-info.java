/** Work that one process spreads over its own processors, with results in a fixed order. */
package org.sphaera.work;
