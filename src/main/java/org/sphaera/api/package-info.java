/** The {@link org.sphaera.api.Api} mark. The API itself starts at {@code driver.Sphaera}. */
package org.sphaera.api;
