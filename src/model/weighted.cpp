#include "model/weighted.h"

#include "numeric/lanes.h"
#include "parallel/interrupt.h"

namespace volcoint {

void pair_products(const ColumnRange& columns, Columns& out) {
  for (Index i = 0; i < columns.count; ++i) {
    for (Index j = 0; j <= i; ++j) {
      multiply(columns[i], columns[j], columns.length, out[pair_index(i, j)]);
    }
  }
}

void WeightedMoments::start(Index periods, Index regressors, Index series) {
  regressors_ = regressors;
  series_ = series;
  sums_.setZero(pair_count(series), pair_count(regressors));
  products_.shape_stretch(periods, 3);
}

// Each product of two regressors meets every weight, three such products at a time.
void WeightedMoments::add(const ColumnRange& regressors, const ColumnRange& weights) {
  Index waiting = 0;
  for (Index a = 0; a < regressors_; ++a) {
    if (a % 16 == 15) poll_interrupt();
    for (Index b = 0; b <= a; ++b) {
      multiply(regressors[a], regressors[b], regressors.length, products_[waiting++]);
      const Index done = pair_index(a, b) + 1;
      if (waiting < products_.count() && done < sums_.cols()) continue;
      add_cross_moments(weights, products_.range(0, waiting), done - waiting, sums_);
      waiting = 0;
    }
  }
}

Matrix WeightedMoments::total() const {
  const Index p = series_;
  Matrix moments(regressors_ * p, regressors_ * p);
  for (Index b = 0; b < regressors_; ++b) {
    for (Index j = 0; j < p; ++j) {
      for (Index a = 0; a < regressors_; ++a) {
        for (Index i = 0; i < p; ++i) {
          moments(a * p + i, b * p + j) = sums_(pair_index(i, j), pair_index(a, b));
        }
      }
    }
  }
  return moments;
}

NormalEquations WeightedLeastSquares::equations(const ColumnRange& regressors,
                                                const ColumnRange& responses,
                                                const Columns& weights) {
  moments_.start(weights.rows(), regressors.count, responses.count);
  weighted_.shape_stretch(weights.rows(), responses.count);
  Matrix right = Matrix::Zero(responses.count, regressors.count);
  for_stretches(regressors.length, [&](Index first, Index rows) {
    const ColumnRange stretch = weights.all().rows(first, rows);
    moments_.add(regressors.rows(first, rows), stretch);
    apply_weights(stretch, responses.rows(first, rows), weighted_);
    add_cross_moments(weighted_.all().rows(0, rows), regressors.rows(first, rows), 0, right);
  });
  return {moments_.total(), vec(right)};
}

void apply_weights(const ColumnRange& weights, const ColumnRange& values, Columns& out) {
  for (Index i = 0; i < values.count; ++i) {
    double* result = out[i];
    multiply(weights[pair_index(i, 0)], values[0], values.length, result);
    for (Index j = 1; j < values.count; ++j) {
      const double* weight = weights[pair_index(i, j)];
      const double* value = values[j];
      for_lanes(values.length, [=](Index t) {
        at(result + t).lanes += at(weight + t).lanes * at(value + t).lanes;
      });
    }
  }
}

}  // namespace volcoint
