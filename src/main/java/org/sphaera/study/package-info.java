/** The runs of a parameter study. Start with {@link org.sphaera.study.StudyLoop}. */
package org.sphaera.study;
