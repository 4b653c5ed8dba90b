"""SHA-256 (FIPS 180-4), for the short certificates of a pack.

Setting up one of hashlib's digests takes as long as refining a small graph does.
"""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memcpy, memset

# The first 32 bits after the point, of the square and the cube roots of the first primes.
PRIMES = [n for n in range(2, 312) if all([n % d for d in range(2, min(n, 18))])]
cdef uint32_t[8] INITIAL = [int(prime ** 0.5 % 1 * 2.0**32) for prime in PRIMES[:8]]
cdef uint32_t[64] ROUNDS = [int(prime ** (1.0 / 3) % 1 * 2.0**32) for prime in PRIMES]


cdef inline uint32_t turned(uint32_t word, int bits) noexcept nogil:
    return word >> bits | word << (32 - bits)


@cython.final
cdef class Hasher:
    """Gives ``sha256(prefix + data).digest()``."""

    def __cinit__(self, bytes prefix not None):
        self.prefix = prefix

    def __call__(self, bytes data not None):
        return self.digest(data)

    cdef bytes digest(self, bytes data):
        cdef uint64_t bits = 8 * (len(self.prefix) + len(data))
        cdef uint8_t result[32]
        cdef uint8_t end = 0x80
        cdef int i, byte
        self.state, self.filled = INITIAL, 0
        self.absorb(self.prefix, len(self.prefix))
        self.absorb(data, len(data))
        self.absorb(&end, 1)
        memset(&self.block[self.filled], 0, 64 - self.filled)
        if self.filled > 56:
            self.compress()
            memset(self.block, 0, 56)
        for byte in range(8):
            self.block[63 - byte] = bits >> 8 * byte
        self.compress()
        for i in range(8):
            for byte in range(4):
                result[4 * i + 3 - byte] = self.state[i] >> 8 * byte
        return result[:32]

    cdef void absorb(self, const uint8_t* data, Py_ssize_t length) noexcept nogil:
        cdef Py_ssize_t taken
        while length:
            taken = min(length, 64 - self.filled)
            memcpy(&self.block[self.filled], data, taken)
            data, length = data + taken, length - taken
            self.filled = (self.filled + taken) % 64
            if self.filled == 0:
                self.compress()

    cdef void compress(self) noexcept nogil:
        cdef uint32_t words[64]
        cdef uint32_t a, b, c, d, e, f, g, h, x, y
        cdef int i
        for i in range(16):
            x = self.block[4 * i] << 8 | self.block[4 * i + 1]
            words[i] = x << 16 | self.block[4 * i + 2] << 8 | self.block[4 * i + 3]
        a, b, c, d = self.state[0], self.state[1], self.state[2], self.state[3]
        e, f, g, h = self.state[4], self.state[5], self.state[6], self.state[7]
        for i in range(64):
            if i >= 16:
                x, y = words[i - 15], words[i - 2]
                x = turned(x, 7) ^ turned(x, 18) ^ x >> 3
                y = turned(y, 17) ^ turned(y, 19) ^ y >> 10
                words[i] = words[i - 16] + x + words[i - 7] + y
            x = h + ROUNDS[i] + words[i] + (g ^ e & (f ^ g))
            x += turned(e, 6) ^ turned(e, 11) ^ turned(e, 25)
            y = (turned(a, 2) ^ turned(a, 13) ^ turned(a, 22)) + (b ^ (a ^ b) & (b ^ c))
            a, b, c, d, e, f, g, h = x + y, a, b, c, d + x, e, f, g
        words[:8] = [a, b, c, d, e, f, g, h]
        for i in range(8):
            self.state[i] += words[i]
