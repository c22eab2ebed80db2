/**
 * A study's report: each {@link org.sphaera.report.study.StudyQuantity} against each varied key.
 */
package org.sphaera.report.study;
