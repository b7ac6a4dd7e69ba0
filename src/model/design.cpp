#include "model/design.h"

#include <algorithm>

#include "numeric/product.h"

namespace volcoint {

Matrix Coefficients::stacked() const {
  Matrix both(loadings.rows(), short_run.cols() + relations.rows());
  both.leftCols(short_run.cols()) = short_run;
  both.rightCols(relations.rows()) = tcrossprod(loadings, relations);
  return both;
}

Coefficients Coefficients::from_stacked(const Matrix& stacked, const Dimensions& dimensions) {
  const Matrix long_run = stacked.rightCols(dimensions.long_run);
  const Matrix relations =
      dimensions.long_run <= dimensions.series
          ? Matrix(Matrix::Identity(dimensions.long_run, dimensions.long_run))
          : Matrix(orthogonal_completion(long_run.transpose()).leftCols(dimensions.series));
  return {product(long_run, relations), relations, stacked.leftCols(dimensions.short_run)};
}

Design::Design(const Sample& sample) : sample_(sample) {
  const Index n = sample.periods();
  const Index p = sample.series();
  const Index starred = p + sample.restricted.cols();
  dimensions_.periods = n;
  dimensions_.series = p;
  dimensions_.terms = sample.unrestricted.cols();
  dimensions_.short_run = dimensions_.terms + p * (sample.lags - 1);
  dimensions_.long_run = sample.span ? sample.span->cols() : starred;
  columns_.shape(n, dimensions_.regressors() + p);
  if (sample.span) before_span_.shape(n, starred);

  for (Index j = 0; j < dimensions_.terms; ++j) {
    std::copy_n(sample.unrestricted.col(j).data(), n, columns_[j]);
  }
  for (Index j = p; j < starred; ++j) {
    double* column = sample.span ? before_span_[j] : columns_[dimensions_.short_run + j];
    std::copy_n(sample.restricted.col(j - p).data(), n, column);
  }
  load(sample.levels);
}

void Design::load(const View& levels) {
  const Index n = dimensions_.periods;
  const Index p = dimensions_.series;
  const Index lags = sample_.lags;
  for_stretches(n, [&](Index t, Index rows) {
    for (Index i = 0; i < p; ++i) {
      const double* now = levels.col(i).data() + lags + t;
      for (Index lag = 0; lag < lags; ++lag) {
        const Index first = lag == 0 ? dimensions_.regressors() : dimensions_.terms + (lag - 1) * p;
        subtract(now - lag, now - lag - 1, rows, columns_[first + i] + t);
      }
      std::copy_n(now - 1, rows,
                  (sample_.span ? before_span_[i] : columns_[dimensions_.short_run + i]) + t);
    }
  });
  if (!sample_.span) return;
  for (Index j = 0; j < dimensions_.long_run; ++j) {
    combine(before_span_.all(), sample_.span->col(j).data(), 1, nullptr,
            columns_[dimensions_.short_run + j]);
  }
}

Matrix Design::residuals(const Coefficients& coefficients) const {
  const Index k = dimensions_.regressors();
  Columns out(dimensions_.periods, dimensions_.series);
  compute_residuals(columns_.range(0, k), columns_.range(k, dimensions_.series),
                    coefficients.stacked(), out);
  return out.matrix();
}

void compute_residuals(const ColumnRange& regressors, const ColumnRange& responses,
                       const Matrix& stacked, Columns& out) {
  evaluate({{responses.length, regressors.count, responses.count},
            {out[0], out.stride()},
            {regressors.first, regressors.stride},
            {stacked.data(), stacked.rows(), 1},
            -1,
            {responses.first, responses.stride}});
}

}  // namespace volcoint
