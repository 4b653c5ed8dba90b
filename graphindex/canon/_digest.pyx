"""SHA-256 for the short certificates of a pack.

Setting up one of hashlib's digests takes as long as refining a small graph. So the OpenSSL behind
hashlib is called directly, where this Python links it as a shared library.
"""

cimport cython
from libc.string cimport memcpy
from posix.dlfcn cimport RTLD_LAZY, dlopen, dlsym

import os
import sys
from hashlib import sha256

ctypedef int (*Start)(Context* context) noexcept nogil
ctypedef int (*Update)(Context* context, const char* data, size_t length) noexcept nogil
ctypedef int (*Finish)(char* digest, Context* context) noexcept nogil


cdef void* from_openssl(const char* name):
    path = getattr(sys.modules.get("_hashlib"), "__file__", None)
    cdef bytes encoded = os.fsencode(path or "")
    cdef void* library = dlopen(encoded, RTLD_LAZY) if path else NULL
    return dlsym(library, name) if library else NULL


cdef Start start = <Start>from_openssl("SHA256_Init")
cdef Update update = <Update>from_openssl("SHA256_Update")
cdef Finish finish = <Finish>from_openssl("SHA256_Final")
cdef bint direct = start != NULL and update != NULL and finish != NULL


@cython.final
cdef class Hasher:
    """Gives ``sha256(prefix + data).digest()``."""

    def __cinit__(self, bytes prefix not None):
        self.prefix = prefix
        if direct:
            start(&self.after_prefix)
            update(&self.after_prefix, prefix, len(prefix))

    def __call__(self, bytes data not None):
        cdef char result[DIGEST_BYTES]
        self.digest(data, len(data), result)
        return result[:DIGEST_BYTES]

    cdef int digest(self, const char* data, size_t length, char* result) except -1 nogil:
        cdef Context context = self.after_prefix
        if not direct:
            return self.digest_by_hashlib(data, length, result)
        update(&context, data, length)
        finish(result, &context)
        return 0

    cdef int digest_by_hashlib(self, const char* data, size_t length, char* result) except -1 with gil:
        cdef bytes digest = sha256(self.prefix + data[:length]).digest()
        memcpy(result, <const char*>digest, DIGEST_BYTES)
        return 0
