# Geometry for the readers of coordinates. Nothing here exists at run time.

from libc.math cimport sqrt

from graphindex.chem.rules._structure cimport Structure

cdef struct Vector:
    double x, y, z


cdef inline Vector between(Structure s, int tail, int head) noexcept nogil:
    return Vector(
        s.places[head, 0] - s.places[tail, 0],
        s.places[head, 1] - s.places[tail, 1],
        s.places[head, 2] - s.places[tail, 2],
    )


cdef inline double dot(Vector u, Vector v) noexcept nogil:
    return u.x * v.x + u.y * v.y + u.z * v.z


cdef inline Vector minus(Vector u, Vector v, double times) noexcept nogil:
    return Vector(u.x - times * v.x, u.y - times * v.y, u.z - times * v.z)


cdef inline Vector unit(Vector v) noexcept nogil:
    cdef double length = sqrt(dot(v, v))
    return Vector(v.x / length, v.y / length, v.z / length) if length > 1e-6 else Vector(0, 0, 0)


cdef inline double volume(Vector u, Vector v, Vector w) noexcept nogil:
    """The determinant: positive for the axes x, y and z."""
    return dot(u, Vector(v.y * w.z - v.z * w.y, v.z * w.x - v.x * w.z, v.x * w.y - v.y * w.x))
