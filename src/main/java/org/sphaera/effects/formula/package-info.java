/**
 * The arithmetic of a declared term. The {@code Parser} makes a {@code Formula}: a tree that can
 * only compute numbers, a column at a time.
 */
package org.sphaera.effects.formula;
