package org.sphaera.astrometry;

/** A rotation, scalar last. As an attitude it turns instrument axes into celestial ones. */
public record Quaternion(double x, double y, double z, double w) {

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

  /** The inverse of {@link #ofRotation}: the axis, as long as the angle, which is at most pi. */
  public Vec3 rotation() {
    Vec3 axis = new Vec3(x, y, z);
    double sin = axis.norm();
    return sin == 0
        ? axis
        : axis.times(Math.copySign(2 * StrictMath.atan2(sin, Math.abs(w)) / sin, w));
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
