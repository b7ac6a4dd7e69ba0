#include "estimate/johansen/johansen.h"

#include <cmath>

namespace volcoint {

namespace {

// The regressors are orthonormal, so the problem is the singular value decomposition of the
// least-squares Pi once its equations are whitened.
Matrix whitened_long_run(const Regression& regression) {
  return solve_lower(regression.residual_factor(),
                     regression.least_squares().rightCols(regression.dimensions().long_run));
}

Matrix canonical_vectors(const Regression& regression) {
  const Matrix whitened = whitened_long_run(regression);
  return eigenvectors(crossprod(whitened, whitened));
}

Coefficients given_relations(const Regression& regression, const Matrix& relations) {
  const Matrix unrestricted = regression.least_squares();
  return {product(unrestricted.rightCols(relations.rows()), relations), relations,
          unrestricted.leftCols(regression.dimensions().short_run)};
}

double likelihood_ratio(const Vector& ratios, Index rank, JohansenType type, Index periods) {
  const Index last = type == JohansenType::trace ? ratios.size() : rank + 1;
  double sum = 0;
  for (Index i = rank; i < last; ++i) sum += std::log1p(ratios(i));
  return static_cast<double>(periods) * sum;
}

}  // namespace

Vector johansen_ratios(const Regression& regression) {
  const Matrix whitened = whitened_long_run(regression);
  return eigenvalues(tcrossprod(whitened, whitened)).cwiseMax(0.0);
}

Coefficients johansen_coefficients(const Regression& regression, Index rank) {
  return given_relations(regression, canonical_vectors(regression).leftCols(rank));
}

JohansenFamily::JohansenFamily(const Design& design, JohansenType type) : type_(type) {
  regression_.factorise(design, Precision::reported);
  ratios_ = johansen_ratios(regression_);
  vectors_ = canonical_vectors(regression_);
}

Fit JohansenFamily::fit(Index rank) {
  const Dimensions& size = regression_.dimensions();
  const Vector pivots = regression_.residual_factor().diagonal();
  const double per_period = -0.5 * static_cast<double>(size.series) * (log_two_pi + 1) -
                            sum_of_logs(pivots.data(), size.series);
  Fit result;
  result.coefficients =
      regression_.to_original(given_relations(regression_, vectors_.leftCols(rank)));
  result.log_likelihood = static_cast<double>(size.periods) * per_period +
                          regression_.log_jacobian() -
                          likelihood_ratio(ratios_, rank, JohansenType::trace, size.periods) / 2;
  return result;
}

double JohansenFamily::statistic(Index rank) {
  return likelihood_ratio(ratios_, rank, type_, regression_.dimensions().periods);
}

DrawStatistic JohansenFamily::draw_statistic(Index rank) const {
  return [rank, type = type_](const Design& design) {
    Regression regression;
    regression.factorise(design, Precision::draw);
    return likelihood_ratio(johansen_ratios(regression), rank, type, design.dimensions().periods);
  };
}

DrawEstimator JohansenFamily::draw_estimator(Index rank) const {
  return [rank](const Design& design) {
    Regression regression;
    regression.factorise(design, Precision::draw);
    return regression.to_original(johansen_coefficients(regression, rank));
  };
}

}  // namespace volcoint
