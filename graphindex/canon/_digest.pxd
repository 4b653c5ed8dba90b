cimport cython


cdef struct Context:
    long long room[32]  # OpenSSL's SHA256_CTX takes 112 bytes


@cython.final
cdef class Hasher:
    cdef bytes prefix
    cdef Context after_prefix

    cdef bytes digest(self, bytes data)
