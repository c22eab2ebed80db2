package org.sphaera.astrometry;

/** Equal-area cells of the sky in HEALPix's nested order (Gorski et al. 2005, ApJ 622, 759). */
public final class Healpix {
  /** The finest level whose cells an int can number: 26 arcsec. */
  public static final int FINEST = 13;

  private Healpix() {}

  /** The number of cells at a level; each level splits the cells of the one before in four. */
  public static int cells(int level) {
    return 12 << (2 * level);
  }

  /** The cell that holds a position given in degrees, for levels up to 13. */
  public static int cell(int level, double ra, double dec) {
    return (int) index(level, ra, dec);
  }

  /** Likewise up to level 29. */
  public static long index(int level, double ra, double dec) {
    int side = 1 << level;
    double z = StrictMath.sin(dec * Units.DEG);
    double quadrants = ((ra / 90) % 4 + 4) % 4;
    if (Math.abs(z) <= 2.0 / 3) {
      // The equatorial belt: cell edges are two families of straight lines in (ra, z).
      long rising = (long) (side * (0.5 + quadrants - 0.75 * z));
      long falling = (long) (side * (0.5 + quadrants + 0.75 * z));
      int a = (int) (rising >> level);
      int b = (int) (falling >> level);
      int face = a == b ? (a & 3) + 4 : a < b ? a & 3 : (b & 3) + 8;
      return nest(level, face, falling & (side - 1), side - 1 - (rising & (side - 1)));
    }
    int quadrant = Math.min(3, (int) quadrants);
    // 1 - |z| would lose its digits near a pole.
    double fromPole = side * Math.sqrt(6) * StrictMath.sin((90 - Math.abs(dec)) * Units.DEG / 2);
    int east = Math.min(side - 1, (int) ((quadrants - quadrant) * fromPole));
    int west = Math.min(side - 1, (int) ((1 + quadrant - quadrants) * fromPole));
    return z > 0
        ? nest(level, quadrant, side - 1 - west, side - 1 - east)
        : nest(level, quadrant + 8, east, west);
  }

  private static long nest(int level, int face, long x, long y) {
    long cell = face;
    for (int bit = level - 1; bit >= 0; bit--) {
      cell = (cell << 2) | (((y >> bit) & 1) << 1) | ((x >> bit) & 1);
    }
    return cell;
  }
}
