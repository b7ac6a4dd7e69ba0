#!/usr/bin/env bash
# Runs the tests under AddressSanitizer and UBSan, with Eigen's and the standard library's
# assertions on. It needs Linux and g++, and takes about a quarter of an hour.
#
#   tools/sanitize.sh [pattern of test files]
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

sanitizers="-fsanitize=address,undefined -fno-sanitize-recover=all"
cat > "$scratch/Makevars" <<END
CXX17FLAGS = -O1 -g1 -UNDEBUG -D_GLIBCXX_ASSERTIONS -fno-omit-frame-pointer $sanitizers
SHLIB_CXX17LDFLAGS = -shared $sanitizers
END

# R itself is not instrumented, so the runtime is preloaded; R's leaks at exit are not ours.
export R_MAKEVARS_USER="$scratch/Makevars"
export ASAN_OPTIONS=detect_leaks=0:alloc_dealloc_mismatch=0 UBSAN_OPTIONS=print_stacktrace=1
LD_PRELOAD="$(g++ -print-file-name=libasan.so) $(g++ -print-file-name=libstdc++.so)" \
  Rscript tools/test.R "$@"
