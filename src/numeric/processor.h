// Which vector instructions a kernel may use. The package is compiled for any processor of its
// kind, and asks at run time.
#pragma once

#include <cstdlib>

#ifdef __x86_64__
#define VOLCOINT_AVX2 1
#ifndef _WIN32
#define VOLCOINT_AVX512 1
#endif
#endif

// Windows aligns the stack to 16 bytes, but g++ moves 32-byte vectors to and from it as if they
// were aligned (its bug 54412), and the processor faults. Only these three instructions need
// alignment, so the assembler is told to read each as its unaligned twin, which is as fast.
// tools/platforms/run.sh checks that none is left.
#if defined(VOLCOINT_AVX2) && defined(_WIN32) && !defined(__clang__)
__asm__(R"(
.ifndef .Lvolcoint_unaligned
.set .Lvolcoint_unaligned, 1
.macro vmovapd operands:vararg
vmovupd \operands
.endm
.macro vmovaps operands:vararg
vmovups \operands
.endm
.macro vmovdqa operands:vararg
vmovdqu \operands
.endm
.endif
)");
#endif

namespace volcoint {

inline bool uses_avx2() {
#ifdef VOLCOINT_AVX2
  static const bool available = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                                std::getenv("VOLCOINT_PORTABLE") == nullptr;
  return available;
#else
  return false;
#endif
}

inline bool uses_avx512() {
#ifdef VOLCOINT_AVX512
  static const bool available = uses_avx2() && __builtin_cpu_supports("avx512f") &&
                                __builtin_cpu_supports("avx512vl") &&
                                std::getenv("VOLCOINT_NO_AVX512") == nullptr;
  return available;
#else
  return false;
#endif
}

// These compile all that body() calls for the wider instructions. A local copy of it keeps the
// captured values in registers.

#ifdef VOLCOINT_AVX2
template <class Body>
__attribute__((target("avx2,fma"), flatten, noinline)) void run_with_avx2(const Body& body) {
  const Body local = body;
  local();
}
#endif

#ifdef VOLCOINT_AVX512
template <class Body>
__attribute__((target("avx2,fma,avx512f,avx512vl"), flatten, noinline)) void run_with_avx512(
    const Body& body) {
  const Body local = body;
  local();
}
#endif

}  // namespace volcoint
