#include "estimate/restricted/search.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "estimate/restricted/newton.h"
#include "estimate/restricted/starts.h"
#include "parallel/interrupt.h"

namespace volcoint {

namespace {

constexpr Index iteration_limit = 500;
// Two matrices Pi closer than this, in squared standard errors, lead to the same minimum.
constexpr double same_minimum = 0.01;

Matrix long_run_of(const Coefficients& coefficients) {
  return tcrossprod(coefficients.loadings, coefficients.relations);
}

// Follows one start downhill. The loss never rises: a Newton step is shortened until it helps, and
// new weights can only help, since the weighted loss bounds the true one from above.
class Descent {
 public:
  Descent(const QuadraticModel& model, const RestrictedSpace& space, const Reweigh& reweigh)
      : model_(model), space_(space), reweigh_(reweigh) {}

  // Nothing if the start is of no use, or leads to one of the `known` minima.
  std::optional<LowRankFit> run(Matrix start, double tolerance,
                                const std::vector<LowRankFit>& known) {
    if (!move_to(best_loadings(model(), space_, std::move(start)))) return std::nullopt;
    fit_.converged = false;
    while (!fit_.converged && fit_.iterations++ < iteration_limit) {
      poll_interrupt();
      if (is_among(known)) return std::nullopt;
      const double before = fit_.distance;
      const double negligible = tolerance * (1 + std::abs(before));
      const NewtonStep step = newton_step(model(), space_, point_);
      if (!move_to(step.gain > 1e-3 * negligible ? line_search(step) : point_)) break;
      if (before - fit_.distance > negligible) continue;
      fit_.converged = step.gain < 1e-3;
      if (!fit_.converged) break;
    }
    return fit_;
  }

 private:
  const QuadraticModel& model() const { return reweighed_ ? *reweighed_ : model_; }

  bool is_among(const std::vector<LowRankFit>& known) const {
    const Matrix long_run = long_run_of(fit_.coefficients);
    return std::any_of(known.begin(), known.end(), [&](const LowRankFit& other) {
      return other.converged && fit_.distance > other.distance - 1e-6 &&
             model().distance(long_run, long_run_of(other.coefficients)) < same_minimum;
    });
  }

  // No relation moves by more than its own length.
  RestrictedPoint line_search(const NewtonStep& step) const {
    const double move =
        (step.change.colwise().norm().array() / point_.relations.colwise().norm().array())
            .maxCoeff();
    double length = std::min(1.0, 1 / move);
    for (int trial = 0; trial < 20; ++trial, length /= 3) {
      std::optional<RestrictedPoint> next =
          best_loadings(model(), space_, point_.relations + length * step.change);
      if (next && next->loss < point_.loss) return std::move(*next);
    }
    return point_;
  }

  bool move_to(std::optional<RestrictedPoint> point) {
    if (!point) return false;
    point_ = std::move(*point);
    fit_.coefficients = {point_.loadings, point_.relations,
                         model().short_run_given(tcrossprod(point_.loadings, point_.relations))};
    fit_.distance = point_.loss;
    if (!reweigh_) return true;
    if (!reweighed_) reweighed_ = model_;
    fit_.distance = reweigh_(fit_.coefficients, *reweighed_);
    if (space_.short_run().values.size() > 0)
      reweighed_ = reweighed_->subject_to(space_.short_run());
    point = best_loadings(*reweighed_, space_, point_.relations);
    if (point) point_ = std::move(*point);
    return point.has_value();
  }

  const QuadraticModel& model_;
  const RestrictedSpace& space_;
  const Reweigh& reweigh_;
  std::optional<QuadraticModel> reweighed_;
  RestrictedPoint point_{};
  LowRankFit fit_;
};

}  // namespace

std::vector<LowRankFit> restricted_minima(const QuadraticModel& model, const RestrictedSpace& space,
                                          const std::vector<Matrix>& seeds, Precision precision,
                                          const Reweigh& reweigh) {
  const QuadraticModel concentrated = model.subject_to(space.short_run());
  const double tolerance = precision == Precision::reported ? 1e-13 : 1e-6;
  std::vector<LowRankFit> minima;
  for (Matrix& start : restricted_starts(concentrated, space, seeds, precision)) {
    try {
      std::optional<LowRankFit> fit =
          Descent(concentrated, space, reweigh).run(std::move(start), tolerance, minima);
      if (fit) minima.push_back(std::move(*fit));
    } catch (const NumericalFailure&) {
      continue;  // This start ran into collinear relations, and the others stand.
    }
  }
  if (minima.empty()) throw NumericalFailure("singular");
  // A search that stopped short wins only if it is clearly lower.
  const auto merit = [](const LowRankFit& fit) {
    return fit.distance + (fit.converged ? 0 : 1e-6);
  };
  std::stable_sort(minima.begin(), minima.end(),
                   [&](const LowRankFit& a, const LowRankFit& b) { return merit(a) < merit(b); });
  return minima;
}

LowRankFit restricted_fit(const QuadraticModel& model, const RestrictedSpace& space,
                          const std::vector<Matrix>& seeds, Precision precision,
                          const Reweigh& reweigh) {
  LowRankFit best = restricted_minima(model, space, seeds, precision, reweigh).front();
  best.coefficients = space.normalised(best.coefficients);
  return best;
}

double nested_ratio(const Solver& solve, const NestedHypotheses& test,
                    const std::vector<Matrix>& seeds, Precision precision) {
  const LowRankFit null = solve(test.null, seeds);
  std::vector<Matrix> from_null;
  if (test.null.rank == test.alternative.rank) from_null.push_back(null.coefficients.relations);
  const LowRankFit alternative = solve(test.alternative, from_null);
  if (precision == Precision::draw && !(null.converged && alternative.converged)) {
    throw NumericalFailure("convergence");
  }
  return null.distance - alternative.distance;
}

}  // namespace volcoint
