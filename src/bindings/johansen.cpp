#include "estimate/johansen/johansen.h"

#include "bindings/convert.h"
#include "exports.h"

using namespace volcoint;  // NOLINT(google-build-using-namespace): exports must be global.

SEXP core_johansen(SEXP sample, SEXP /*options*/, SEXP job) {
  return guarded([&] {
    const Sample data = to_sample(sample);
    const Design design(data);
    JohansenFamily family(design);
    return run_job(data, design, family, job,
                   [](const Hypothesis& /*hypothesis*/, Record& /*record*/) {})
        .add_vector("ratios", family.ratios());
  });
}
