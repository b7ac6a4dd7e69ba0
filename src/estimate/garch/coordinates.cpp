#include "estimate/garch/coordinates.h"

#include <algorithm>
#include <limits>

namespace volcoint {

Coordinates::Coordinates(const VarianceLayout& layout, const Dimensions& dimensions,
                         const GarchEstimate& centre)
    : layout_(&layout),
      mean_(mean_coordinates(dimensions, centre.mean, centre.space.get())),
      origin_(mean_->origin()) {
  origin_.conservativeResize(origin_.size() + layout.size());
  Vector shares = centre.variance;
  const Index bounded = layout.size() - layout.correlations();
  lower_ = Vector::Zero(bounded);
  upper_ = Vector::Constant(bounded, std::numeric_limits<double>::infinity());
  for (Index i = 0; i < layout.series(); ++i) {
    const SeriesLayout& place = layout.of(i);
    lower_(place.omega - layout.correlations()) = least_omega;
    shared_.push_back({place.garch, place.end});
    for (Index c = place.leverage; c < place.garch; ++c) {
      paired_.push_back({c, layout.own_arch(i, layout[c].lag)});
      shares(c) += shares(paired_.back().arch);
    }
  }
  if (layout.model().dynamic) shared_.push_back({layout.dcc(), layout.dcc() + 2});
  if (layout.model().student) {
    lower_(bounded - 1) = 1 / greatest_df;
    upper_(bounded - 1) = 1 / least_df;
  }
  for (const SharedRange& range : shared_) {
    double left = greatest_garch_sum;
    for (Index c = range.first; c < range.end; ++c) {
      upper_(c - layout.correlations()) = 1;
      shares(c) = left > 0 ? centre.variance(c) / left : 0;
      left -= centre.variance(c);
    }
  }
  shares.tail(bounded) = shares.tail(bounded).cwiseMax(lower_).cwiseMin(upper_);
  origin_.tail(layout.size()) = shares;
}

Vector Coordinates::variance(const Vector& x) const {
  Vector variance = x.tail(layout_->size());
  for (const LeveragePair& pair : paired_) variance(pair.leverage) -= variance(pair.arch);
  for (const SharedRange& range : shared_) {
    double left = greatest_garch_sum;
    for (Index c = range.first; c < range.end; ++c) {
      variance(c) *= left;
      left -= variance(c);
    }
  }
  return variance;
}

Matrix Coordinates::chain_rule(const Matrix& rows, const Vector& x) const {
  const Index count = layout_->size();
  Matrix derivatives(x.size(), rows.cols());
  mean_->chain_rule(rows, x, derivatives);
  derivatives.bottomRows(count) = rows.bottomRows(count);

  const Index offset = x.size() - count;
  for (const LeveragePair& pair : paired_)
    derivatives.row(offset + pair.arch) -= derivatives.row(offset + pair.leverage);
  for (const SharedRange& range : shared_) {
    for (Index column = 0; column < rows.cols(); ++column) {
      // From the last lag back: a share also takes room from all the later lags.
      double on_left = 0;
      for (Index c = offset + range.end; c-- > offset + range.first;) {
        double left = greatest_garch_sum;
        for (Index before = offset + range.first; before < c; ++before) left *= 1 - x(before);
        const double own = derivatives(c, column);
        derivatives(c, column) = left * (own - on_left);
        on_left = x(c) * own + (1 - x(c)) * on_left;
      }
    }
  }
  return derivatives;
}

}  // namespace volcoint
