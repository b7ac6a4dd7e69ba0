#include "estimate/garch/chart.h"

#include <algorithm>
#include <limits>

#include "estimate/rank_chart.h"

namespace volcoint {

Chart::Chart(const VarianceLayout& layout, const Dimensions& dimensions,
             const GarchEstimate& centre)
    : layout_(&layout),
      dimensions_(dimensions),
      rank_(centre.mean.rank()),
      full_(rank_ == dimensions.full_rank()),
      short_size_(dimensions.series * dimensions.short_run),
      long_size_(full_ ? dimensions.series * dimensions.long_run
                       : rank_ * (dimensions.series + dimensions.long_run - rank_)) {
  origin_ = Vector::Zero(short_size_ + long_size_ + layout.size());
  const Matrix stacked = centre.mean.stacked();
  if (full_) {
    origin_.head(stacked.size()) = vec(stacked);
  } else {
    const Matrix basis = orthogonal_completion(centre.mean.relations);
    relations_ = basis.leftCols(rank_);
    complement_ = basis.rightCols(dimensions.long_run - rank_);
    origin_.head(short_size_) = vec(centre.mean.short_run);
    origin_.segment(short_size_, dimensions.series * rank_) =
        vec(product(stacked.rightCols(dimensions.long_run), relations_));
  }

  Vector shares = centre.variance;
  const Index bounded = layout.size() - layout.correlations();
  lower_ = Vector::Zero(bounded);
  upper_ = Vector::Constant(bounded, std::numeric_limits<double>::infinity());
  for (Index i = 0; i < layout.series(); ++i) {
    const SeriesLayout& place = layout.of(i);
    lower_(place.omega - layout.correlations()) = least_omega;
    double left = greatest_garch_sum;
    for (Index c = place.garch; c < place.end; ++c) {
      upper_(c - layout.correlations()) = 1;
      shares(c) = left > 0 ? centre.variance(c) / left : 0;
      left -= centre.variance(c);
    }
  }
  shares.tail(bounded) = shares.tail(bounded).cwiseMax(lower_).cwiseMin(upper_);
  origin_.tail(layout.size()) = shares;
}

Matrix Chart::loadings(const Vector& x) const {
  return Eigen::Map<const Matrix>(x.data() + short_size_, dimensions_.series, rank_);
}

Matrix Chart::turn(const Vector& x) const {
  return Eigen::Map<const Matrix>(x.data() + short_size_ + dimensions_.series * rank_, rank_,
                                  complement_.cols());
}

Matrix Chart::relations(const Vector& x) const {
  return relations_ + tcrossprod(complement_, turn(x));
}

Coefficients Chart::factored(const Vector& x) const {
  return {loadings(x), relations(x),
          Eigen::Map<const Matrix>(x.data(), dimensions_.series, dimensions_.short_run)};
}

Matrix Chart::stacked(const Vector& x) const {
  if (!full_) return factored(x).stacked();
  return Eigen::Map<const Matrix>(x.data(), dimensions_.series, dimensions_.regressors());
}

Coefficients Chart::coefficients(const Vector& x) const {
  return full_ ? Coefficients::from_stacked(stacked(x), dimensions_) : factored(x);
}

Vector Chart::variance(const Vector& x) const {
  Vector variance = x.tail(layout_->size());
  for (Index i = 0; i < layout_->series(); ++i) {
    double left = greatest_garch_sum;
    for (Index c = layout_->of(i).garch; c < layout_->of(i).end; ++c) {
      variance(c) *= left;
      left -= variance(c);
    }
  }
  return variance;
}

bool Chart::is_far(const Vector& x) const { return !full_ && turn(x).squaredNorm() > 0.5; }

Matrix Chart::pull_back(const Matrix& rows, const Vector& x) const {
  const Index count = layout_->size();
  Matrix pulled(x.size(), rows.cols());
  const Index unchanged = full_ ? short_size_ + long_size_ : short_size_;
  pulled.topRows(unchanged) = rows.topRows(unchanged);
  if (!full_ && rank_ > 0) {
    pulled.middleRows(short_size_, long_size_) =
        along_chart(rows.middleRows(short_size_, dimensions_.series * dimensions_.long_run),
                    loadings(x), relations(x), complement_);
  }
  pulled.bottomRows(count) = rows.bottomRows(count);

  const Index offset = x.size() - count;
  for (Index i = 0; i < layout_->series(); ++i) {
    const SeriesLayout& place = layout_->of(i);
    for (Index column = 0; column < rows.cols(); ++column) {
      // From the last lag back: a share also takes room from all the later lags.
      double on_left = 0;
      for (Index c = offset + place.end; c-- > offset + place.garch;) {
        double left = greatest_garch_sum;
        for (Index before = offset + place.garch; before < c; ++before) left *= 1 - x(before);
        const double own = pulled(c, column);
        pulled(c, column) = left * (own - on_left);
        on_left = x(c) * own + (1 - x(c)) * on_left;
      }
    }
  }
  return pulled;
}

}  // namespace volcoint
