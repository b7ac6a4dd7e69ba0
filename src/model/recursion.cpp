#include "model/recursion.h"

#include "numeric/lanes.h"

namespace volcoint {

namespace {

struct RecursionData {
  const double* weights;  // by regressor, oldest lag first, then by equation
  const double* deterministic;
  const double* errors;
  const double* signs;
  double* state;
  Index periods;
  Index series;
  Index width;  // series * lags
};

// Equations first to first + Count - 1 of one period. Their sums overlap in the processor.
template <int Count>
void advance(const RecursionData& data, Index t, Index first) {
  double* past = data.state + t * data.series * lane_count;
  Lanes sums[Count];
#pragma GCC unroll 4
  for (Index i = 0; i < Count; ++i) {
    const Index cell = t + (first + i) * data.periods;
    sums[i] = at(data.signs + t * lane_count) * data.errors[cell] + data.deterministic[cell];
  }
  for (Index j = 0; j < data.width; ++j) {
    const double* weights = data.weights + j * data.series + first;
#pragma GCC unroll 4
    for (Index i = 0; i < Count; ++i) sums[i] += weights[i] * at(past + j * lane_count);
  }
#pragma GCC unroll 4
  for (Index i = 0; i < Count; ++i) at(past + (data.width + first + i) * lane_count) = sums[i];
}

void advance_all(const RecursionData& data) {
  vectorised([=] {
    for (Index t = 0; t < data.periods; ++t) {
      Index first = 0;
      for (; first + 4 <= data.series; first += 4) advance<4>(data, t, first);
      const Index left = data.series - first;
      if (left == 3) advance<3>(data, t, first);
      if (left == 2) advance<2>(data, t, first);
      if (left == 1) advance<1>(data, t, first);
    }
  });
}

}  // namespace

LevelsForm levels_form(const Sample& sample, const Coefficients& coefficients) {
  const Index p = sample.series();
  const Index terms = sample.unrestricted.cols();
  Matrix long_run = tcrossprod(coefficients.loadings, coefficients.relations);
  if (sample.span) long_run = tcrossprod(long_run, *sample.span);

  LevelsForm form;
  form.autoregression = Matrix::Zero(p, p * sample.lags);
  form.autoregression.leftCols(p) = Matrix::Identity(p, p) + long_run.leftCols(p);
  for (Index lag = 1; lag < sample.lags; ++lag) {
    const Matrix gamma = coefficients.short_run.middleCols(terms + (lag - 1) * p, p);
    form.autoregression.middleCols((lag - 1) * p, p) += gamma;
    form.autoregression.middleCols(lag * p, p) -= gamma;
  }
  form.deterministic = tcrossprod(sample.unrestricted, coefficients.short_run.leftCols(terms)) +
                       tcrossprod(sample.restricted, long_run.rightCols(sample.restricted.cols()));
  return form;
}

void Recursion::run(const LevelsForm& form, const Matrix& start, const Matrix& errors,
                    const double* signs) {
  const Index lags = start.rows();
  const Index p = start.cols();
  series_ = p;
  rows_ = lags + errors.rows();
  state_.resize(rows_ * p * lane_count);
  Matrix weights(p, p * lags);
  for (Index t = 0; t < lags; ++t) {
    weights.middleCols(t * p, p) = form.autoregression.middleCols((lags - 1 - t) * p, p);
    for (Index i = 0; i < p; ++i) {
      std::fill_n(state_.data() + (t * p + i) * lane_count, lane_count, start(t, i));
    }
  }
  advance_all({weights.data(), form.deterministic.data(), errors.data(), signs, state_.data(),
               errors.rows(), p, p * lags});
}

LevelsView Recursion::view(Index lane) const {
  return {state_.data() + lane, series_ * lane_count, lane_count};
}

Matrix Recursion::levels(Index lane) const {
  const LevelsView source = view(lane);
  Matrix values(rows_, series_);
  for (Index i = 0; i < series_; ++i) {
    for (Index t = 0; t < rows_; ++t) {
      values(t, i) = source.first[t * source.time_stride + i * source.series_stride];
    }
  }
  return values;
}

Matrix generate(const LevelsForm& form, const Matrix& start, const Matrix& errors,
                const Vector& signs) {
  Matrix lanes = Matrix::Zero(lane_count, errors.rows());
  lanes.row(0) = signs.transpose();
  Recursion recursion;
  recursion.run(form, start, errors, lanes.data());
  return recursion.levels(0);
}

}  // namespace volcoint
