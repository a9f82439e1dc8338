// What the engine needs from the compiler. Without 128-bit integers, the wide engine has 64.
#pragma once
#include <cstdint>

#ifdef _MSC_VER
#include <intrin.h>
inline void prefetch(const void*) {}
inline int bit_length(int64_t value) {
  unsigned long top;
  return _BitScanReverse64(&top, value) ? top + 1 : 0;
}
#else
inline void prefetch(const void* address) { __builtin_prefetch(address); }
inline int bit_length(int64_t value) { return value ? 64 - __builtin_clzll(value) : 0; }
#endif

#ifdef __SIZEOF_INT128__
typedef __int128 widest_int;
inline int bit_length(widest_int value) {
  return value >> 64 ? 64 + bit_length(int64_t(value >> 64)) : bit_length(int64_t(value));
}
#else
typedef int64_t widest_int;
#endif
