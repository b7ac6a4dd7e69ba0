#include "estimate/nsvol/family.h"

#include <memory>
#include <utility>

#include "estimate/johansen/johansen.h"
#include "parallel/interrupt.h"

namespace volcoint {

namespace {

LowRankFit fit_draw(WeightedRegression& sample, const Design& design, Index rank) {
  LowRankFit fit = sample.solve(sample.load(design, Precision::draw), rank);
  if (!fit.converged) throw NumericalFailure("convergence");
  return fit;
}

}  // namespace

WeightedRegression::WeightedRegression(const Volatility& volatility, Index periods)
    : volatility_(volatility), product_(periods, 1) {
  if (volatility.kernel) smoother_.emplace(*volatility.kernel, periods);
}

LowRankProblem WeightedRegression::load(const Design& design, Precision precision) {
  regression_.assign(design, precision);
  const Dimensions& dimensions = design.dimensions();
  const Index p = dimensions.series;
  residuals_.shape(dimensions.periods, p);
  if (smoother_) {
    path_.shape(dimensions.periods, p);
    regression_.residuals(regression_.least_squares(), residuals_);
    for (Index i = 0; i < p; ++i) {
      poll_interrupt();
      for (Index j = 0; j <= i; ++j) {
        multiply(residuals_[i], residuals_[j], product_.length(), product_[0]);
        smoother_->apply(product_[0], path_.covariances()[pair_index(i, j)]);
      }
    }
    path_.invert();
  } else {
    path_.assign(volatility_.known, regression_.scale());
  }
  const NormalEquations normal =
      solver_.equations(regression_.regressors(), regression_.responses(), path_.weights());
  const Matrix factor = cholesky(normal.moments);
  const Matrix optimum = solve_factored(factor, normal.right);
  return {factor, reshape(optimum, p, dimensions.regressors()), dimensions};
}

LowRankFit WeightedRegression::solve(const LowRankProblem& problem, Index rank) const {
  if (rank == 0) return problem.solve(rank, {});
  return problem.solve(rank, {johansen_coefficients(regression_, rank).relations});
}

// Leaves the residuals themselves in residuals_.
Columns WeightedRegression::weighted_residuals(const Matrix& stacked) {
  regression_.residuals(stacked, residuals_);
  Columns weighted(residuals_.rows(), residuals_.count());
  apply_weights(path_.weights().all(), residuals_.all(), weighted);
  return weighted;
}

// (16)
double WeightedRegression::log_likelihood(const Matrix& stacked) {
  const Dimensions& dimensions = regression_.dimensions();
  const Columns weighted = weighted_residuals(stacked);
  double deviance = static_cast<double>(dimensions.periods * dimensions.series) * log_two_pi +
                    path_.log_determinants();
  for (Index i = 0; i < dimensions.series; ++i) {
    deviance += dot(residuals_[i], weighted[i], residuals_.length());
  }
  return regression_.log_jacobian() - deviance / 2;
}

Curvature WeightedRegression::curvature(const Matrix& stacked) {
  const Columns weighted = weighted_residuals(stacked);
  Columns products(weighted.rows(), pair_count(weighted.count()));
  pair_products(weighted.all(), products);
  const auto weighted_by = [&](const Columns& weights) {
    return solver_.equations(regression_.regressors(), residuals_.all(), weights);
  };
  const NormalEquations normal = weighted_by(path_.weights());
  return {normal.moments, weighted_by(products).moments, normal.right};
}

NsvolFamily::NsvolFamily(const Design& design, Volatility volatility)
    : volatility_(std::move(volatility)),
      observed_(volatility_, design.dimensions().periods),
      problem_(observed_.load(design, Precision::reported)) {}

// A rank that the one below it beats starts again from there.
const LowRankFit& NsvolFamily::estimate(Index rank) {
  for (auto next = static_cast<Index>(estimates_.size()); next <= rank; ++next) {
    LowRankFit fit = observed_.solve(problem_, next);
    if (next > 0 && fit.distance > estimates_.back().distance) {
      fit = problem_.solve(next, {extend_relations(estimates_.back().coefficients.relations,
                                                   fit.coefficients.relations)});
    }
    estimates_.push_back(std::move(fit));
  }
  return estimates_[rank];
}

Fit NsvolFamily::fit(Index rank) {
  const LowRankFit& fit = estimate(rank);
  return {observed_.regression().to_original(fit.coefficients),
          observed_.log_likelihood(fit.coefficients.stacked()), fit.iterations,
          fit.converged ? "" : "iterations"};
}

// (23)
double NsvolFamily::statistic(Index rank) { return estimate(rank).distance; }

DrawStatistic NsvolFamily::draw_statistic(Index rank) const {
  const Index periods = observed_.regression().dimensions().periods;
  return [rank, sample = std::make_shared<WeightedRegression>(volatility_, periods)](
             const Design& design) { return fit_draw(*sample, design, rank).distance; };
}

DrawEstimator NsvolFamily::draw_estimator(Index rank) const {
  const Index periods = observed_.regression().dimensions().periods;
  return [rank, sample = std::make_shared<WeightedRegression>(volatility_, periods)](
             const Design& design) {
    const LowRankFit fit = fit_draw(*sample, design, rank);
    return sample->regression().to_original(fit.coefficients);
  };
}

}  // namespace volcoint
