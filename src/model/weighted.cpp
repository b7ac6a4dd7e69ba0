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

Matrix weighted_moments(const ColumnRange& regressors, const Columns& weights, Index series,
                        Columns& work) {
  const Index k = regressors.count;
  Matrix moments(k * series, k * series);
  work.shape(weights.rows(), k);
  for (Index i = 0; i < series; ++i) {
    for (Index j = 0; j <= i; ++j) {
      poll_interrupt();
      for (Index a = 0; a < k; ++a) {
        multiply(regressors[a], weights[pair_index(i, j)], regressors.length, work[a]);
      }
      const Matrix block = symmetric_moments(regressors, work.all());
      for (Index b = 0; b < k; ++b) {
        for (Index a = 0; a < k; ++a) {
          moments(a * series + i, b * series + j) = block(a, b);
          moments(a * series + j, b * series + i) = block(a, b);
        }
      }
    }
  }
  return moments;
}

void apply_weights(const Columns& weights, const ColumnRange& values, Columns& out) {
  out.shape(weights.rows(), values.count);
  for (Index i = 0; i < values.count; ++i) {
    double* result = out[i];
    multiply(weights[pair_index(i, 0)], values[0], values.length, result);
    for (Index j = 1; j < values.count; ++j) {
      const double* weight = weights[pair_index(i, j)];
      const double* value = values[j];
      for_lanes(values.length, [=](Index t) { at(result + t) += at(weight + t) * at(value + t); });
    }
  }
}

}  // namespace volcoint
