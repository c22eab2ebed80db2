package org.sphaera.astrometry;

/** Angles in radians, and physical constants. Multiply to convert to radians. */
public final class Units {
  public static final double DEG = Math.PI / 180;
  public static final double ARCSEC = DEG / 3600;
  public static final double MAS = ARCSEC / 1000;
  public static final double UAS = MAS / 1000;
  public static final double UAS_PER_MAS = 1000;

  public static final double AU_KM = 149_597_870.7;

  public static final double LIGHT_KM_S = 299_792.458;

  /** The time that light takes to cross one au. */
  public static final double AU_LIGHT_SECONDS = AU_KM / LIGHT_KM_S;

  /** The Sun's Schwarzschild radius, 2GM/c^2. */
  public static final double SUN_SCHWARZSCHILD_AU = 1.97412574336e-8;

  private Units() {}
}
