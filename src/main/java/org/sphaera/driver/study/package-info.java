/**
 * Parameter studies: many runs, and a table of their figures. Start with {@link
 * org.sphaera.driver.study.StudyLoop}. Each {@link org.sphaera.driver.study.Combination} is checked
 * before any work, and the {@link org.sphaera.driver.study.StudyDirectory} knows which runs are
 * done.
 */
package org.sphaera.driver.study;
