cimport cython

cdef enum:
    DIGEST_BYTES = 32


cdef struct Context:
    long long room[32]  # OpenSSL's SHA256_CTX takes 112 bytes


@cython.final
cdef class Hasher:
    cdef bytes prefix
    cdef Context after_prefix

    cdef int digest(self, const char* data, size_t length, char* result) except -1 nogil
    cdef int digest_by_hashlib(self, const char* data, size_t length, char* result) except -1 with gil
