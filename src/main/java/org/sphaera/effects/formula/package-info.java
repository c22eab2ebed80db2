/**
 * The arithmetic of a declared term. A formula is parsed into a tree that can only compute numbers,
 * a column at a time.
 */
package org.sphaera.effects.formula;
