#include "inference/breaks.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <utility>

#include "estimate/nsvol/family.h"

namespace volcoint {

namespace {

// A search, and what all its samples share. A row is a period that counts.
struct Plan {
  BreakSearch search;
  std::vector<Index> periods;  // of the rows
  Vector roots;                // of the rows' weights, whose product is one
  Vector time;                 // of the rows, about its mean
  std::vector<Index> powers;   // the unrestricted ones first
  Volatility volatility;

  // The first row at or after a period.
  Index row_of(Index period) const {
    return std::lower_bound(periods.begin(), periods.end(), period) - periods.begin();
  }
};

Plan make_plan(BreakSearch search) {
  Plan plan{std::move(search), {}, Vector(), Vector(), {}, {}};
  const BreakSearch& given = plan.search;
  plan.periods = given.sample.counted;
  if (plan.periods.empty()) {
    plan.periods.resize(given.sample.periods());
    std::iota(plan.periods.begin(), plan.periods.end(), 0);
  }
  const auto n = static_cast<Index>(plan.periods.size());
  const Index p = given.sample.modelled();
  Vector logs = Vector::Zero(n);
  plan.time.resize(n);
  for (Index row = 0; row < n; ++row) {
    plan.time(row) = given.time(plan.periods[row]);
    if (given.path.size() == 0) continue;
    const Vector pivots = cholesky(reshape(given.path.col(row), p, p)).diagonal();
    logs(row) = -sum_of_logs(pivots.data(), p) / static_cast<double>(p);
  }
  plan.time.array() -= plan.time.mean();
  plan.roots = (logs.array() - logs.mean()).exp();
  plan.powers = given.unrestricted;
  plan.powers.insert(plan.powers.end(), given.restricted.begin(), given.restricted.end());
  plan.volatility.known = given.path;
  return plan;
}

struct Likelihood {
  double at_rank = 0;
  double rank_ratio = 0;  // against the full rank
};

// The moments of one sample with a break, from the last date back to the first. Their columns are
// [dummies, powers of time, X*, dX], all purged of W. A power starts after the dummies, with which
// it then spans the same as the model's own.
class Moments {
 public:
  Moments(const Plan& plan, const Matrix& levels) : plan_(plan) {
    Design design(plan.search.sample);
    design.load({levels.data(), levels.rows()});
    size_ = design.dimensions();
    const Index w = size_.short_run;
    const Index rest = design.count() - w;
    const Matrix columns = plan.roots.asDiagonal() * design.matrix();
    const Matrix factor = householder_factor(columns);
    if (!(factor.diagonal().minCoeff() > 0)) throw NumericalFailure("singular");
    rows_ = columns.transpose();
    rows_.topRows(w) = solve_lower(factor.topLeftCorner(w, w), rows_.topRows(w));
    rows_.bottomRows(rest) -= product(factor.bottomLeftCorner(rest, w), rows_.topRows(w));
    const Matrix purged = factor.bottomRightCorner(rest, rest);
    unbroken_ = tcrossprod(purged, purged);

    const Index added = plan.search.sample.lags + static_cast<Index>(plan.powers.size());
    summed_ = size_.periods;
    sums_ = Matrix::Zero(rows_.rows(), 2);
    products_.resize(rows_.rows(), added);
    own_.resize(added, added);
    factor_.resize(added + rest, added + rest);
    is_idle_.resize(added);
  }

  // The dates must fall.
  void move_to(Index date) {
    const Index lags = plan_.search.sample.lags;
    first_ = plan_.row_of(date);
    for (const Index end = plan_.row_of(date + lags); summed_ > end; --summed_) {
      const double root = plan_.roots(summed_ - 1);
      const double time = plan_.time(summed_ - 1);
      sums_.col(0) += root * rows_.col(summed_ - 1);
      sums_.col(1) += root * time * rows_.col(summed_ - 1);
      time_sums_ += root * root * Eigen::Vector3d(1, time, time * time);
    }
    products_.setZero();
    own_.setZero();
    for (Index j = 0; first_ + j < summed_; ++j) {
      products_.col(j) = rows_.col(first_ + j);
      own_(j, j) = 1;
    }
    for (Index i = lags; i < own_.rows(); ++i) {
      products_.col(i) = sums_.col(plan_.powers[i - lags]);
      for (Index j = lags; j <= i; ++j) {
        own_(i, j) = time_sums_(plan_.powers[i - lags] + plan_.powers[j - lags]);
      }
    }
  }

  // l = -n (p log(2 pi) + p + log |Omega|) / 2, as in Johansen's fit.
  Likelihood likelihood(bool with_powers) {
    factorise(with_powers ? own_.rows() : plan_.search.sample.lags);
    const Index p = size_.series;
    const auto n = static_cast<double>(size_.periods);
    const Index levels = size_.long_run + static_cast<Index>(plan_.search.restricted.size());
    const Index top = factor_.rows() - p;
    double logs = 0;
    whitened_ = factor_.block(top, top - levels, p, levels);
    for (Index i = 0; i < p; ++i) {
      for (Index j = 0; j < i; ++j)
        whitened_.row(i) -= factor_(top + i, top + j) * whitened_.row(j);
      whitened_.row(i) /= factor_(top + i, top + i);
      logs += std::log(factor_(top + i, top + i));
    }
    const Vector ratios = eigenvalues(tcrossprod(whitened_, whitened_));
    double ratio = 0;
    for (Index i = plan_.search.rank; i < p; ++i) ratio += n * std::log1p(std::max(ratios(i), 0.0));
    const double constant = static_cast<double>(p) * (log_two_pi + 1 - std::log(n)) / 2;
    return {-n * (constant + logs) - ratio / 2, ratio};
  }

  // The sample with the columns that the last likelihood used.
  Sample broken(const Matrix& levels) const {
    Sample sample = plan_.search.sample;
    sample.levels = levels;
    const Index free = sample.lags + static_cast<Index>(plan_.search.unrestricted.size());
    for (Index j = 0; j < own_.rows(); ++j) {
      if (is_idle_[j]) continue;
      Vector values = Vector::Zero(sample.periods());
      if (j < sample.lags) values(plan_.periods[first_ + j]) = 1;
      for (Index row = summed_; j >= sample.lags && row < size_.periods; ++row) {
        values(plan_.periods[row]) = plan_.powers[j - sample.lags] == 0 ? 1 : plan_.time(row);
      }
      sample.terms.add({"", j < free ? TermRole::unrestricted : TermRole::restricted, values});
    }
    return sample;
  }

 private:
  double moment(Index i, Index j) const {
    const Index added = own_.rows();
    const Index w = size_.short_run;
    if (j >= added) return unbroken_(i - added, j - added);
    if (i >= added) return products_(w + i - added, j);
    double purged = own_(i, j);
    for (Index k = 0; k < w; ++k) purged -= products_(k, i) * products_(k, j);
    return purged;
  }

  // Cholesky's factor with the first `used` of the added columns. One that the other terms already
  // span, as a dummy that the user gave, is idle and stays zero.
  void factorise(Index used) {
    for (Index j = 0; j < factor_.cols(); ++j) {
      const auto left = [&](Index i) {
        double rest = moment(i, j);
        for (Index k = 0; k < j; ++k) rest -= factor_(i, k) * factor_(j, k);
        return rest;
      };
      const double pivot = left(j);
      if (j < own_.rows()) {
        is_idle_[j] = j >= used || !(pivot > 1e-8 * own_(j, j));
        if (is_idle_[j]) {
          factor_.col(j).setZero();
          continue;
        }
      } else if (!(pivot > 1e-13 * moment(j, j))) {
        throw NumericalFailure("singular");
      }
      factor_(j, j) = std::sqrt(pivot);
      const double inverse = 1 / factor_(j, j);
      for (Index i = j + 1; i < factor_.rows(); ++i) factor_(i, j) = left(i) * inverse;
    }
  }

  const Plan& plan_;
  Dimensions size_;
  Matrix rows_;       // a column for each row: W made orthonormal, and [X*, dX] purged of it
  Matrix unbroken_;   // the moments of the latter
  Index first_ = 0;   // the first row with a dummy
  Index summed_ = 0;  // the first row after those
  Matrix sums_;       // of the rows from there on, and of time times them
  Eigen::Vector3d time_sums_ = Eigen::Vector3d::Zero();  // of time^0, time^1 and time^2
  Matrix products_;                                      // of the added columns with the rows
  Matrix own_;                                           // of the added columns with each other
  Matrix factor_;
  Matrix whitened_;
  std::vector<bool> is_idle_;
};

// The log-likelihoods and the shift statistics, a column each.
Matrix profile(const Plan& plan, const Matrix& levels) {
  Moments moments(plan, levels);
  Matrix values(plan.search.dates.size(), 2);
  for (Index j = values.rows() - 1; j >= 0; --j) {
    if (j % 1024 == 0) poll_interrupt();
    moments.move_to(plan.search.dates[j]);
    values(j, 0) = moments.likelihood(true).at_rank;
    values(j, 1) = 2 * (values(j, 0) - moments.likelihood(false).at_rank);
  }
  return values;
}

Vector largest_shift(const Plan& plan, const Matrix& levels) {
  const Vector shifts = profile(plan, levels).col(1);
  return Eigen::Vector2d(shifts.maxCoeff(), shifts.maxCoeff() - shifts(plan.search.reference));
}

Vector largest_ratio(const Plan& plan, const Matrix& levels) {
  const std::vector<Index>& dates = plan.search.dates;
  Moments moments(plan, levels);
  double largest = -1;
  Index best = 0;
  for (auto j = static_cast<Index>(dates.size()) - 1; j >= 0; --j) {
    if (j % 1024 == 0) poll_interrupt();
    moments.move_to(dates[j]);
    const double ratio = moments.likelihood(true).rank_ratio;
    if (ratio > largest) best = j;
    largest = std::max(largest, ratio);
  }
  if (plan.search.path.size() > 0) {
    Moments chosen(plan, levels);
    chosen.move_to(dates[best]);
    chosen.likelihood(true);
    const Sample sample = chosen.broken(levels);
    const Design design(sample);
    WeightedRegression weighted(plan.volatility, design.dimensions().periods);
    const LowRankProblem problem = weighted.load(design, Precision::draw);
    largest = weighted.solve(problem, {plan.search.rank, nullptr}, {}, Precision::draw).distance;
  }
  return Eigen::Vector2d(largest, static_cast<double>(best));
}

}  // namespace

FitSummary break_summary(BreakSearch search, const std::string& measure) {
  return [plan = std::make_shared<const Plan>(make_plan(std::move(search))), measure](
             const Sample& /*sample*/, const Design& design,
             const Coefficients& /*coefficients*/) -> Vector {
    if (measure == "profile") return vec(profile(*plan, design.levels()));
    return (measure == "shift" ? largest_shift : largest_ratio)(*plan, design.levels());
  };
}

}  // namespace volcoint
