package org.sphaera.astrometry;

/** A rotation, scalar last. As an attitude it turns instrument axes into celestial ones. */
public record Quaternion(double x, double y, double z, double w) {

  /** The rotation that takes the coordinate axes to the given right-handed orthonormal ones. */
  public static Quaternion ofAxes(Vec3 ex, Vec3 ey, Vec3 ez) {
    // Each candidate is the quaternion times four times one of its components; take the largest.
    double xx = 1 + ex.x() - ey.y() - ez.z();
    double yy = 1 - ex.x() + ey.y() - ez.z();
    double zz = 1 - ex.x() - ey.y() + ez.z();
    double ww = 1 + ex.x() + ey.y() + ez.z();
    double xy = ex.y() + ey.x();
    double xz = ex.z() + ez.x();
    double yz = ey.z() + ez.y();
    double xw = ey.z() - ez.y();
    double yw = ez.x() - ex.z();
    double zw = ex.y() - ey.x();
    double largest = Math.max(Math.max(xx, yy), Math.max(zz, ww));
    if (largest == ww) {
      return new Quaternion(xw, yw, zw, ww).unit();
    } else if (largest == xx) {
      return new Quaternion(xx, xy, xz, xw).unit();
    } else if (largest == yy) {
      return new Quaternion(xy, yy, yz, yw).unit();
    }
    return new Quaternion(xz, yz, zz, zw).unit();
  }

  /** The rotation about a vector by its length in radians. */
  public static Quaternion ofRotation(Vec3 rotation) {
    double angle = rotation.norm();
    Vec3 v = rotation.times(angle == 0 ? 0.5 : StrictMath.sin(angle / 2) / angle);
    return new Quaternion(v.x(), v.y(), v.z(), StrictMath.cos(angle / 2));
  }

  /** The rotation that applies {@code first}, then this one. */
  public Quaternion after(Quaternion first) {
    return new Quaternion(
        w * first.x + x * first.w + y * first.z - z * first.y,
        w * first.y - x * first.z + y * first.w + z * first.x,
        w * first.z + x * first.y - y * first.x + z * first.w,
        w * first.w - x * first.x - y * first.y - z * first.z);
  }

  public Quaternion inverse() {
    return new Quaternion(-x, -y, -z, w);
  }

  public Vec3 rotate(Vec3 vector) {
    Vec3 axis = new Vec3(x, y, z);
    Vec3 twice = axis.cross(vector).times(2);
    return vector.plus(twice.times(w)).plus(axis.cross(twice));
  }

  public double dot(Quaternion other) {
    return x * other.x + y * other.y + z * other.z + w * other.w;
  }

  public Quaternion times(double factor) {
    return new Quaternion(x * factor, y * factor, z * factor, w * factor);
  }

  public Quaternion unit() {
    return times(1 / Math.sqrt(dot(this)));
  }

  /** The same rotation, with the sign that lies nearer to {@code other}. */
  public Quaternion alignedWith(Quaternion other) {
    return dot(other) < 0 ? times(-1) : this;
  }
}
