#include "variance/smoother.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "model/weighted.h"
#include "numeric/lanes.h"
#include "parallel/interrupt.h"

namespace volcoint {

Smoother::Smoother(Kernel kernel, Index periods) : periods_(periods), inverse_totals_(periods, 1) {
  set(std::move(kernel));
}

void Smoother::set(Kernel kernel) {
  kernel_ = std::move(kernel);
  if (kernel_.rate) {
    const double ratio = std::exp(-*kernel_.rate / static_cast<double>(kernel_.window));
    geometric_.set({kernel_.window, ratio, kernel_.leave_out ? 0.0 : 1.0, kernel_.two_sided},
                   periods_);
  } else {
    padded_.shape(periods_, 1, kernel_.window);
  }
  double* totals = inverse_totals_[0];
  std::fill_n(totals, periods_, 1.0);
  std::copy_n(kernel_.retained.data(), kernel_.retained.size(), totals);
  weighted_sums(inverse_totals_.all(), inverse_totals_);
  for (Index t = 0; t < periods_; ++t) totals[t] = totals[t] > 0 ? 1 / totals[t] : 0;
}

void Smoother::direct_sums(const double* in, double* out) {
  const Index length = inverse_totals_.length();
  std::copy_n(in, periods_, padded_[0]);
  std::fill_n(out, length, 0.0);
  for (Index lag = kernel_.two_sided ? -kernel_.window : 0; lag <= kernel_.window; ++lag) {
    if (lag % 256 == 0) poll_interrupt();
    if (lag == 0 && kernel_.leave_out) continue;
    add_scaled(padded_[0] - lag, kernel_.weights(kernel_.window + lag), length, out);
  }
  std::fill(out + periods_, out + length, 0.0);
}

void Smoother::weighted_sums(const ColumnRange& in, Columns& out) {
  if (kernel_.rate) return geometric_.apply(in, out);
  for (Index j = 0; j < in.count; ++j) direct_sums(in[j], out[j]);
}

void Smoother::apply(const ColumnRange& in, Columns& out) {
  weighted_sums(in, out);
  for (Index j = 0; j < in.count; ++j) {
    multiply(out[j], inverse_totals_[0], in.length, out[j]);
    if (!kernel_.two_sided && kernel_.fills_start)
      std::fill_n(out[j], kernel_.window, out[j][kernel_.window]);
  }
}

namespace {

class Criterion {
 public:
  Criterion(const Matrix& residuals, const WindowSearch& search)
      : search_(search),
        series_(residuals.cols()),
        products_(residuals.rows(), pair_count(residuals.cols())),
        smoothed_(residuals.rows(), std::min(lane_count, products_.count())),
        smoother_(search.kernel(search.least), residuals.rows()) {
    Matrix used = residuals;
    if (!search.raw) {
      const Matrix covariance =
          crossprod(residuals, residuals) / static_cast<double>(residuals.rows());
      used = solve_lower(cholesky(covariance), residuals.transpose()).transpose();
    }
    pair_products(Columns(used).all(), products_);
  }

  double operator()(Index window) {
    poll_interrupt();
    Kernel kernel = search_.kernel(window);
    kernel.leave_out = true;
    const Index n = products_.rows();
    const Index first = search_.raw || !kernel.two_sided ? search_.greatest : 0;
    const Index last = search_.raw && kernel.two_sided ? n - search_.greatest : n;
    smoother_.set(kernel);
    double total = 0;
    for (Index i = 0; i < series_; ++i) {
      for (Index j = 0; j <= i; ++j) {
        const Index pair = pair_index(i, j);
        if (pair % lane_count == 0)
          smoother_.apply(products_.range(pair, std::min(lane_count, products_.count() - pair)),
                          smoothed_);
        const double* observed = products_[pair];
        double* smoothed = smoothed_[pair % lane_count];
        for (Index t = 0; t < kernel.retained.size(); ++t) smoothed[t] *= kernel.retained(t);
        using Column = Eigen::Map<const Vector>;
        total += (i == j ? 1 : 2) *
                 (Column(smoothed + first, last - first) - Column(observed + first, last - first))
                     .squaredNorm();
      }
    }
    return total;
  }

 private:
  const WindowSearch& search_;
  Index series_;
  Columns products_;
  Columns smoothed_;
  Smoother smoother_;
};

}  // namespace

// A geometric grid, refined around its minimum until the windows are neighbours. The number of
// windows tried hardly grows with the sample, which keeps the search linear in n.
WindowCurve choose_window(const Matrix& residuals, const WindowSearch& search) {
  Criterion criterion(residuals, search);
  std::map<Index, double> values;
  const auto lowest = [&] {
    return std::min_element(values.begin(), values.end(),
                            [](const auto& a, const auto& b) { return a.second < b.second; });
  };
  Index low = search.least;
  Index high = search.greatest;
  for (Index points = search.exhaustive ? high - low : 32;; points = 8) {
    const bool all = high - low <= points;
    const double ratio = static_cast<double>(high) / static_cast<double>(low);
    for (Index i = 0; i <= std::min(points, high - low); ++i) {
      const double share = static_cast<double>(i) / static_cast<double>(points);
      const Index window =
          all ? low + i : std::lround(static_cast<double>(low) * std::pow(ratio, share));
      if (values.count(window) == 0) values[window] = criterion(window);
    }
    if (all) break;
    const auto best = lowest();
    low = (best == values.begin() ? best : std::prev(best))->first;
    high = (std::next(best) == values.end() ? best : std::next(best))->first;
  }
  WindowCurve curve;
  curve.best = lowest()->first;
  for (const auto& [window, value] : values) {
    curve.windows.push_back(window);
    curve.criterion.push_back(value);
  }
  return curve;
}

}  // namespace volcoint
