#include "model/weighted.h"

#include "numeric/lanes.h"
#include "random/interrupt.h"

namespace volcoint {

void pair_products(const ColumnRange& columns, Columns& out) {
  for (Index i = 0; i < columns.count; ++i) {
    for (Index j = 0; j <= i; ++j) {
      multiply(columns[i], columns[j], columns.length, out[pair_index(i, j)]);
    }
  }
}

// Each product of two regressors meets every weight, a few such products at a time.
Matrix weighted_moments(const ColumnRange& regressors, const Columns& weights, Index series,
                        Columns& work) {
  constexpr Index batch = 6;
  const Index k = regressors.count;
  Matrix sums = Matrix::Zero(weights.count(), pair_count(k));
  work.shape(rows_in_cache, batch);
  for_stretches(regressors.length, [&](Index t, Index rows) {
    if (sums.size() > 10000) poll_interrupt();
    for (Index a = 0; a < k; ++a) {
      for (Index b = 0; b <= a; ++b) {
        const Index pair = pair_index(a, b);
        const Index slot = pair % batch;
        multiply(regressors[a] + t, regressors[b] + t, rows, work[slot]);
        if (slot + 1 < batch && pair + 1 < sums.cols()) continue;
        add_cross_moments(weights.all().rows(t, rows), work.range(0, slot + 1).rows(0, rows),
                          pair - slot, sums);
      }
    }
  });
  Matrix moments(k * series, k * series);
  for (Index b = 0; b < k; ++b) {
    for (Index j = 0; j < series; ++j) {
      for (Index a = 0; a < k; ++a) {
        for (Index i = 0; i < series; ++i) {
          moments(a * series + i, b * series + j) = sums(pair_index(i, j), pair_index(a, b));
        }
      }
    }
  }
  return moments;
}

void apply_weights(const Columns& weights, const ColumnRange& values, Columns& out) {
  out.shape(weights.rows(), values.count);
  for_stretches(values.length, [&](Index first, Index rows) {
    for (Index i = 0; i < values.count; ++i) {
      double* result = out[i] + first;
      multiply(weights[pair_index(i, 0)] + first, values[0] + first, rows, result);
      for (Index j = 1; j < values.count; ++j) {
        const double* weight = weights[pair_index(i, j)] + first;
        const double* value = values[j] + first;
        for_lanes(rows, [=](Index t) { at(result + t) += at(weight + t) * at(value + t); });
      }
    }
  });
}

}  // namespace volcoint
