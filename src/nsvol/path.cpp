#include "nsvol/path.h"

#include <algorithm>

#include "numeric/lanes.h"
#include "random/interrupt.h"

namespace volcoint {

namespace {

constexpr double singular_ratio = 1e-10;

// One step of the sweep operator on every period at once. Sweeping all series negates the inverse.
void sweep(Columns& cells, Index series, Index k, double* pivots) {
  const Index length = cells.length();
  double* corner = cells[pair_index(k, k)];
  for_lanes(length, [=](Index t) {
    at(pivots + t) = at(corner + t);
    at(corner + t) = -1 / at(corner + t);
  });
  for (Index i = 0; i < series; ++i) {
    for (Index j = 0; i != k && j <= i; ++j) {
      if (j == k) continue;
      double* cell = cells[pair_index(i, j)];
      const double* left = cells[pair_index(i, k)];
      const double* right = cells[pair_index(j, k)];
      for_lanes(length,
                [=](Index t) { at(cell + t) += at(left + t) * at(right + t) * at(corner + t); });
    }
  }
  for (Index i = 0; i < series; ++i) {
    double* edge = cells[pair_index(i, k)];
    if (i != k) for_lanes(length, [=](Index t) { at(edge + t) *= -at(corner + t); });
  }
}

}  // namespace

void Path::shape(Index periods, Index series) {
  series_ = series;
  covariances_.shape(periods, pair_count(series));
  weights_.shape(periods, pair_count(series));
  pivots_.shape(periods, series);
}

void Path::assign(const Matrix& matrices, const Vector& scale) {
  shape(matrices.cols(), scale.size());
  for (Index i = 0; i < series_; ++i) {
    for (Index j = 0; j <= i; ++j) {
      double* column = covariances_[pair_index(i, j)];
      const double factor = 1 / (scale(i) * scale(j));
      for (Index t = 0; t < matrices.cols(); ++t) column[t] = factor * matrices(i + j * series_, t);
    }
  }
  invert();
}

Matrix Path::matrices(const Vector& scale) const {
  Matrix result(series_ * series_, covariances_.rows());
  for (Index t = 0; t < result.cols(); ++t) {
    for (Index j = 0; j < series_; ++j) {
      for (Index i = 0; i < series_; ++i) {
        result(i + j * series_, t) = covariances_[pair_index(i, j)][t] * (scale(i) * scale(j));
      }
    }
  }
  return result;
}

void Path::invert() {
  const Index n = covariances_.rows();
  const Index length = covariances_.length();
  for (Index i = 0; i < series_; ++i) {
    for (Index j = 0; j <= i; ++j) {
      double* column = weights_[pair_index(i, j)];
      std::copy_n(covariances_[pair_index(i, j)], n, column);
      std::fill(column + n, column + length, i == j ? 1.0 : 0.0);
    }
  }
  for (Index k = 0; k < series_; ++k) {
    poll_interrupt();
    sweep(weights_, series_, k, pivots_[k]);
  }
  check_pivots();
  for (Index pair = 0; pair < weights_.count(); ++pair) {
    double* column = weights_[pair];
    for_lanes(length, [=](Index t) { at(column + t) = -at(column + t); });
    std::fill(column + n, column + length, 0.0);
  }
}

void Path::check_pivots() {
  const Index n = covariances_.rows();
  Index first_bad = n;
  weakest_ = 1;
  for (Index k = 0; k < series_; ++k) {
    const double* pivots = pivots_[k];
    double mean = 0;
    for (Index t = 0; t < n; ++t) mean += pivots[t] > 0 ? pivots[t] : 0;
    mean /= static_cast<double>(n);
    const double floor = singular_ratio * mean;
    const double* bad = std::find_if(pivots, pivots + n, [=](double x) { return !(x > floor); });
    first_bad = std::min<Index>(first_bad, bad - pivots);
    const double* least = std::min_element(pivots, pivots + n);
    if (*least / mean < weakest_) {
      weakest_ = *least / mean;
      weakest_period_ = least - pivots;
    }
  }
  if (first_bad < n) throw NumericalFailure("path", first_bad);
}

double Path::log_determinants() const {
  double total = 0;
  for (Index k = 0; k < series_; ++k) total += sum_of_logs(pivots_[k], pivots_.rows());
  return total;
}

}  // namespace volcoint
