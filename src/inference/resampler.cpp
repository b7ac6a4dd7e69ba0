#include "inference/resampler.h"

namespace volcoint {

namespace {

struct Marginal {
  Matrix coefficients;
  Matrix residuals;
};

// The regression of dZ_t on the other columns of W.
Marginal marginal_model(const Sample& sample, const Design& design) {
  const Index k = sample.conditioned;
  const Index terms = sample.terms.unrestricted().cols();
  const Index others = design.dimensions().short_run - k;
  const Matrix columns = design.matrix();
  const Matrix past =
      side_by_side(columns.leftCols(terms), columns.middleCols(terms + k, others - terms));
  const Matrix changes = columns.middleCols(terms, k);
  const Matrix factor = householder_factor(side_by_side(past, changes));
  const Matrix slopes = solve_lower_transposed(factor.topLeftCorner(others, others),
                                               factor.bottomLeftCorner(k, others).transpose());
  return {slopes.transpose(), changes - product(past, slopes)};
}

// The rows of the periods that count, in their places among zeros.
Matrix on_all_periods(const Sample& sample, const Matrix& rows) {
  if (sample.counted.empty()) return rows;
  Matrix all = Matrix::Zero(sample.periods(), rows.cols());
  for (Index row = 0; row < rows.rows(); ++row) all.row(sample.counted[row]) = rows.row(row);
  return all;
}

// A period that does not count keeps its observed error, as it would with a dummy of its own.
LevelsForm with_skipped_periods(LevelsForm form, const Sample& sample) {
  if (sample.counted.empty()) return form;
  const Index p = sample.series();
  auto counted = sample.counted.begin();
  for (Index t = 0; t < sample.periods(); ++t) {
    if (counted != sample.counted.end() && *counted == t) {
      ++counted;
      continue;
    }
    form.deterministic.row(t) = sample.levels.row(sample.lags + t);
    for (Index lag = 0; lag < sample.lags; ++lag) {
      form.deterministic.row(t) -= tcrossprod(sample.levels.row(sample.lags + t - lag - 1),
                                              form.autoregression.middleCols(lag * p, p));
    }
  }
  return form;
}

}  // namespace

Vector random_signs(Index count, Stream& stream) {
  Vector signs(count);
  SignBits word = 0;
  for (Index t = 0; t < count; ++t, word >>= 1U) {
    if (t % signs_in_word == 0) word = stream.bits();
    signs(t) = 2 * static_cast<double>(word & 1U) - 1;
  }
  return signs;
}

BootstrapModel bootstrap_model(const Sample& sample, const Design& design,
                               const Coefficients& coefficients,
                               const std::vector<Index>& no_drift) {
  Coefficients used = coefficients;
  Matrix errors = design.residuals(used);
  if (!no_drift.empty()) {
    // The projection is in the metric of the errors, so that it does not depend on units.
    const Matrix weighted = solve_positive(crossprod(errors, errors), used.loadings);
    for (const Index column : no_drift) {
      used.short_run.col(column) =
          product(used.loadings, solve_positive(crossprod(weighted, used.loadings),
                                                crossprod(weighted, used.short_run.col(column))));
    }
    errors = design.residuals(used);
  }
  const Matrix start = sample.levels.topRows(sample.lags);
  if (sample.conditioned == 0)
    return {with_skipped_periods(levels_form(sample, used, Matrix()), sample), start,
            on_all_periods(sample, errors), Matrix()};

  const Marginal marginal = marginal_model(sample, design);
  const Matrix omega =
      used.short_run.middleCols(sample.terms.unrestricted().cols(), sample.conditioned);
  const Matrix part = side_by_side(tcrossprod(marginal.residuals, omega), marginal.residuals);
  Matrix all = part;
  all.leftCols(errors.cols()) += errors;
  return {with_skipped_periods(levels_form(sample, used, marginal.coefficients), sample), start,
          on_all_periods(sample, all), on_all_periods(sample, part)};
}

void Resampler::fill(const StreamKey& key, Index first, Batch& batch) const {
  for (Index lane = 0; lane < lane_count; ++lane) {
    batch.separate[lane] = sample(Stream(key, first + lane));
    batch.levels[lane] = {batch.separate[lane].data(), batch.separate[lane].rows()};
  }
}

Matrix SignFlips::errors(Stream& stream) const {
  return random_signs(model().errors.rows(), stream).asDiagonal() * model().errors;
}

void SignFlips::fill(const StreamKey& key, Index first, Batch& batch) const {
  batch.signs.resize(sign_words(model().errors.rows()) * lane_count);
  for (Index lane = 0; lane < lane_count; ++lane) {
    Stream stream(key, first + lane);
    for (std::size_t word = lane; word < batch.signs.size(); word += lane_count) {
      batch.signs[word] = stream.bits();
    }
  }
  batch.together.run(model().form, model().start, model().errors, batch.signs);
  for (Index lane = 0; lane < lane_count; ++lane) batch.levels[lane] = batch.together.levels(lane);
}

PartFlips::PartFlips(BootstrapModel model, const std::vector<Matrix>& projections)
    : Resampler(std::move(model)) {
  Matrix own = this->model().errors;
  if (this->model().conditioned_part.size() > 0) {
    parts_.push_back(this->model().conditioned_part);
    own -= parts_.back();
  }
  for (const Matrix& projection : projections) {
    parts_.emplace_back(Matrix::Zero(own.rows(), own.cols()));
    parts_.back().leftCols(projection.rows()) =
        tcrossprod(own.leftCols(projection.cols()), projection);
  }
}

Matrix PartFlips::errors(Stream& stream) const {
  Matrix sum = Matrix::Zero(model().errors.rows(), model().errors.cols());
  for (const Matrix& part : parts_) sum += random_signs(part.rows(), stream).asDiagonal() * part;
  return sum;
}

}  // namespace volcoint
