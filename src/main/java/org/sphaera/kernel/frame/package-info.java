/**
 * The six rotations that no measurement can fix; see {@link org.sphaera.kernel.frame.FrameRotator}.
 */
package org.sphaera.kernel.frame;
