#!/usr/bin/env bash
# Checks the C++ with clang-format, with the compiler's warnings as errors, and with clang-tidy.
set -euo pipefail
cd "$(dirname "$0")/.."

mapfile -t files < <(find src bench tools -name '*.cpp' -o -name '*.h' | grep -v RcppExports | sort)
mapfile -t sources < <(printf '%s\n' "${files[@]}" | grep '\.cpp$')
mapfile -t headers < <(Rscript -e 'writeLines(c(R.home("include"),
  file.path(find.package(c("Rcpp", "RcppEigen", "RcppParallel", "sitmo")), "include")))')
flags=(-std=c++17 -Isrc -DNDEBUG -Wall -Wextra -Wpedantic -Wshadow -Werror "${headers[@]/#/-isystem}")

clang-format --dry-run --Werror "${files[@]}"

# A folder may include only itself and the folders before it.
layers=(parallel numeric random model variance estimate inference bindings)
for ((i = 0; i + 1 < ${#layers[@]}; i++)); do
  later=$(IFS='|' && echo "${layers[*]:i+1}")
  if grep -rnE "#include \"($later)/" --include='*.cpp' --include='*.h' "src/${layers[i]}"; then
    echo "src/${layers[i]} includes a layer above it." >&2
    exit 1
  fi
done

# Nearly all the time goes into Eigen's headers, so each folder is checked as one unit.
units=$(mktemp -d)
trap 'rm -rf "$units"' EXIT
for source in "${sources[@]}"; do
  echo "#include \"$PWD/$source\"  // NOLINT" >> "$units/$(basename "$(dirname "$source")").cpp"
done
printf '%s\n' "$units"/*.cpp | xargs -P2 -n1 g++ -fsyntax-only "${flags[@]}"
printf '%s\n' "$units"/*.cpp | xargs -P2 -I{} clang-tidy --quiet --config-file=.clang-tidy {} -- "${flags[@]}"
echo "C++: ${#files[@]} files are clean"
