// Least squares with a weight matrix for each period. Parameters are ordered as vec[Psi, Pi].
#pragma once

#include "numeric/columns.h"

namespace volcoint {

// A symmetric matrix for each period takes one column for each pair of series.
inline Index pair_count(Index series) { return series * (series + 1) / 2; }
inline Index pair_index(Index i, Index j) { return i >= j ? pair_count(i) + j : pair_count(j) + i; }

// out(i, j) = columns(i) * columns(j)
void pair_products(const ColumnRange& columns, Columns& out);

// sum_t z_t z_t' (x) weight_t
Matrix weighted_moments(const ColumnRange& regressors, const Columns& weights, Index series,
                        Columns& work);

// out_t = weight_t * values_t
void apply_weights(const Columns& weights, const ColumnRange& values, Columns& out);

// What standard errors need, in working units.
struct Curvature {
  Matrix hessian;  // of minus the log-likelihood
  Matrix outer;    // the sum of outer products of the periods' scores
  Vector gradient;
};

}  // namespace volcoint
