#include "estimate/garch/family.h"

#include <cmath>
#include <memory>

#include "estimate/garch/onestep.h"
#include "parallel/interrupt.h"

namespace volcoint {

namespace {

// Remark 5.7. The working X* is purged of the other regressors and has moments n I, and
// alpha_perp annihilates the restricted Pi.
double hausman_statistic(Likelihood& likelihood, const NestedFits& fits) {
  const Dimensions& dimensions = likelihood.dimensions();
  likelihood.finite_value(fits.restricted.mean.stacked(), fits.restricted.variance);
  const Nuisance nuisance = likelihood.nuisance();
  const Matrix complement = orthogonal_complement(fits.restricted.mean.loadings);
  const Matrix solved = solve_positive(nuisance.information, complement);
  const Matrix root = cholesky(crossprod(solved, product(nuisance.score_variance, solved)));
  const Matrix long_run = fits.full.mean.stacked().rightCols(dimensions.long_run);
  return static_cast<double>(dimensions.periods) *
         solve_lower(root, crossprod(complement, long_run)).squaredNorm();
}

double rank_statistic(const GarchOptions& options, Likelihood& likelihood, const NestedFits& fits) {
  if (options.hausman) return hausman_statistic(likelihood, fits);
  if (options.one_step) return one_step_ratio(likelihood, fits.restricted, fits.full);
  return 2 * (fits.full.log_likelihood - fits.restricted.log_likelihood);
}

const GarchEstimate& converged(const GarchEstimate& fit) {
  if (!fit.trouble.empty()) throw NumericalFailure("convergence");
  return fit;
}

// Fits one bootstrap sample after another, starting from the fit to the data.
class DrawFitter {
 public:
  DrawFitter(const GarchOptions& options, const Regression& observed, const GarchEstimate& fit)
      : options_(options),
        likelihood_(VarianceLayout(options.model)),
        search_(likelihood_, regression_, draw_accuracy),
        mean_(observed.to_original(fit.mean)),
        variance_(fit.variance.cwiseProduct(likelihood_.layout().units(observed.scale()))) {}

  double statistic(const Design& design) {
    const GarchEstimate start = load(design);
    const Index top = design.dimensions().full_rank();
    const NestedFits fits =
        options_.one_step ? NestedFits{one_step(likelihood_, regression_, start, mean_.rank()),
                                       one_step(likelihood_, regression_, start, top)}
                          : search_.draw(start);
    converged(fits.restricted);
    converged(fits.full);
    return rank_statistic(options_, likelihood_, fits);
  }

  Coefficients coefficients(const Design& design) {
    const GarchEstimate start = load(design);
    return regression_.to_original(
        converged(options_.one_step ? one_step(likelihood_, regression_, start, mean_.rank())
                                    : maximise(likelihood_, start, draw_accuracy))
            .mean);
  }

 private:
  // Returns the start of the joint fit, or the variance fit of the one-step method.
  GarchEstimate load(const Design& design) {
    regression_.assign(design, Precision::draw);
    likelihood_.bind(regression_);
    GarchEstimate start;
    start.variance = variance_.cwiseQuotient(likelihood_.layout().units(regression_.scale()));
    if (options_.one_step) {
      return fit_variance(likelihood_.layout(), regression_, start.variance, {1e-9, false});
    }
    start.mean = regression_.to_working(mean_);
    return start;
  }

  const GarchOptions& options_;
  Regression regression_;
  Likelihood likelihood_;
  Search search_;
  Coefficients mean_;
  Vector variance_;
};

}  // namespace

GarchFamily::GarchFamily(const Design& design, const GarchOptions& options)
    : options_(options),
      regression_(design),
      likelihood_(VarianceLayout(options.model)),
      estimates_(design.dimensions().full_rank() + 1) {
  likelihood_.bind(regression_);
  if (options.one_step) {
    variance_fit_ = fit_variance(layout(), regression_, Vector(), reported_accuracy);
    return;
  }
  const std::vector<GarchEstimate> fits = fit_all_ranks(options.model, regression_);
  estimates_.assign(fits.begin(), fits.end());
}

const GarchEstimate& GarchFamily::estimate(Index rank) {
  std::optional<GarchEstimate>& slot = estimates_.at(rank);
  if (!slot) slot = one_step(likelihood_, regression_, variance_fit_, rank);
  return *slot;
}

void GarchFamily::evaluate(Index rank) {
  const GarchEstimate& fit = estimate(rank);
  likelihood_.finite_value(fit.mean.stacked(), fit.variance);
}

Fit GarchFamily::fit(Index rank) {
  const GarchEstimate& fit = estimate(rank);
  return {regression_.to_original(fit.mean), fit.log_likelihood + regression_.log_jacobian(),
          fit.iterations, fit.trouble};
}

double GarchFamily::statistic(Index rank) {
  return rank_statistic(options_, likelihood_,
                        {estimate(rank), estimate(regression_.dimensions().full_rank())});
}

DrawStatistic GarchFamily::draw_statistic(Index rank) const {
  const auto fitter = std::make_shared<DrawFitter>(options_, regression_, estimates_[rank].value());
  return [fitter](const Design& design) { return fitter->statistic(design); };
}

DrawEstimator GarchFamily::draw_estimator(Index rank) const {
  const auto fitter = std::make_shared<DrawFitter>(options_, regression_, estimates_[rank].value());
  return [fitter](const Design& design) { return fitter->coefficients(design); };
}

Vector GarchFamily::variance_parameters(Index rank) {
  return estimate(rank).variance.cwiseProduct(layout().units(regression_.scale()));
}

Matrix GarchFamily::variances(Index rank) {
  evaluate(rank);
  return likelihood_.variances() * regression_.scale().cwiseAbs2().asDiagonal();
}

Nuisance GarchFamily::nuisance(Index rank) {
  evaluate(rank);
  const Nuisance working = likelihood_.nuisance();
  const Matrix units = tcrossprod(regression_.scale(), regression_.scale());
  return {working.mean_covariance.cwiseProduct(units), working.information.cwiseQuotient(units),
          working.score_variance.cwiseQuotient(units)};
}

std::vector<bool> GarchFamily::on_bound(Index rank) {
  const Vector& variance = estimate(rank).variance;
  std::vector<bool> flags(variance.size());
  for (Index i = 0; i < layout().series(); ++i) {
    const SeriesLayout& place = layout().of(i);
    const bool at_cap =
        variance.segment(place.garch, place.garch_order()).sum() > greatest_garch_sum - 1e-9;
    flags[place.omega] = variance(place.omega) < 1.01 * least_omega;
    for (Index c = place.arch; c < place.end; ++c) {
      flags[c] = variance(c) < 1e-9 || (c >= place.garch && at_cap);
    }
  }
  return flags;
}

Curvature garch_curvature(Likelihood& likelihood, const Matrix& stacked, const Vector& variance,
                          bool expected) {
  const auto gradient_at = [&](const Vector& x) {
    const Matrix mean = reshape(x.head(stacked.size()), stacked.rows(), stacked.cols());
    likelihood.finite_value(mean, x.tail(variance.size()));
    return likelihood.gradient();
  };
  Vector centre(likelihood.size());
  centre.head(stacked.size()) = vec(stacked);
  centre.tail(variance.size()) = variance;
  Curvature curvature;
  curvature.gradient = gradient_at(centre);
  curvature.outer = likelihood.outer_products();
  curvature.hessian = likelihood.information();
  if (expected) return curvature;

  // Steps of 1e-4 conditional standard errors; smaller for an omega near zero.
  Vector steps = 1e-4 * curvature.hessian.diagonal().cwiseSqrt().cwiseInverse();
  for (Index i = 0; i < likelihood.layout().series(); ++i) {
    const Index omega = stacked.size() + likelihood.layout().of(i).omega;
    steps(omega) = std::min(steps(omega), centre(omega) / 2);
  }
  Matrix differences(centre.size(), centre.size());
  for (Index j = 0; j < centre.size(); ++j) {
    poll_interrupt();
    const Vector step = steps(j) * Vector::Unit(centre.size(), j);
    differences.col(j) = (gradient_at(centre - step) - gradient_at(centre + step)) / (2 * steps(j));
  }
  curvature.hessian = (differences + differences.transpose()) / 2;
  return curvature;
}

}  // namespace volcoint
