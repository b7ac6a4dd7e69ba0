#include "variance/dynamic_correlation.h"

#include <cmath>

namespace volcoint {
namespace {

using Writable = Eigen::Map<Eigen::ArrayXd>;

Eigen::Map<const Eigen::ArrayXd> column(const Columns& columns, Index j) {
  return {columns[j], columns.length()};
}

// out_t += factor a_t b_t
void add_products(double factor, const double* a, const double* b, Index length, double* out) {
  for_lanes(length,
            [=](Index t) { at(out + t).lanes += factor * at(a + t).lanes * at(b + t).lanes; });
}

}  // namespace

DccCoefficients DccCoefficients::of(const VarianceLayout& layout, const Vector& parameters) {
  if (!layout.model().dynamic) return {};
  return {parameters(layout.dcc()), parameters(layout.dcc() + 1)};
}

Matrix as_correlations(const Matrix& covariance) {
  const Vector inverse = covariance.diagonal().cwiseSqrt().cwiseInverse();
  return covariance.cwiseProduct(tcrossprod(inverse, inverse));
}

bool DynamicCorrelation::filter(const Matrix& target, DccCoefficients coefficients,
                                const Columns& standard) {
  const Index p = standard.count();
  const Index n = standard.rows();
  const Index length = standard.length();
  target_ = target;
  coefficients_ = coefficients;
  sums_.shape(n, pair_count(p));
  inverse_roots_.shape(n, p);
  scratch_.shape(n, 2);
  path_.shape(n, p);
  const double a = coefficients.shock;
  double* work = scratch_[0];
  for (Index i = 0; i < p; ++i) {
    for (Index j = i; j >= 0; --j) {
      const double mean = target(i, j);
      const double* first = standard[i] - 1;
      const double* second = standard[j] - 1;
      double* sums = sums_[pair_index(i, j)];
      for_lanes(length, [=](Index t) {
        at(work + t).lanes = at(first + t).lanes * at(second + t).lanes - mean;
      });
      work[0] = 0;
      linear_filter(work, &coefficients_.memory, 1, 1, length, sums);

      double* cell = path_.covariances()[pair_index(i, j)];
      for_lanes(length, [=](Index t) { at(cell + t).lanes = mean + a * at(sums + t).lanes; });
      const double* left = inverse_roots_[i];
      const double* right = inverse_roots_[j];
      if (i == j) {
        standardise(cell, cell, n, inverse_roots_[i], scratch_[1]);
        std::fill_n(cell, length, 1.0);
      } else {
        for_lanes(length,
                  [=](Index t) { at(cell + t).lanes *= at(left + t).lanes * at(right + t).lanes; });
      }
    }
  }
  try {
    path_.invert();
  } catch (const NumericalFailure&) {
    return false;
  }
  return true;
}

Matrix DynamicCorrelation::next(const Columns& standard) const {
  const Index last = standard.rows() - 1;
  Matrix present = target_;
  Vector shock(standard.count());
  for (Index i = 0; i < shock.size(); ++i) {
    shock(i) = standard[i][last];
    for (Index j = 0; j < shock.size(); ++j)
      present(i, j) += coefficients_.shock * sums_[pair_index(i, j)][last];
  }
  return coefficients_.next(target_, present, tcrossprod(shock, shock));
}

// The derivative in the correlation rho_ij = q_ij / sqrt(q_ii q_jj) is v_i u_j - P_ij.
void DynamicCorrelation::differentiate(const Columns& whitened, const Columns& scores) {
  const Index p = whitened.count();
  const Index length = whitened.length();
  on_q_.shape(whitened.rows(), pair_count(p));
  for (Index i = 0; i < p; ++i) {
    double* own = on_q_[pair_index(i, i)];
    std::fill_n(own, length, 0.0);
    for (Index j = 0; j < i; ++j) {
      const double* v = scores[i];
      const double* u = whitened[j];
      const double* precision = path_.weights()[pair_index(i, j)];
      const double* rho = path_.covariances()[pair_index(i, j)];
      const double* left = inverse_roots_[i];
      const double* right = inverse_roots_[j];
      double* other = on_q_[pair_index(j, j)];
      double* both = on_q_[pair_index(i, j)];
      for_lanes(length, [=](Index t) {
        const Lanes on_rho = at(v + t).lanes * at(u + t).lanes - at(precision + t).lanes;
        const Lanes on_scale = -0.5 * on_rho * at(rho + t).lanes;
        at(both + t).lanes = on_rho * at(left + t).lanes * at(right + t).lanes;
        at(own + t).lanes += on_scale * at(left + t).lanes * at(left + t).lanes;
        at(other + t).lanes += on_scale * at(right + t).lanes * at(right + t).lanes;
      });
    }
  }
}

void DynamicCorrelation::reverse_pass(const VarianceLayout& layout, const Columns& standard,
                                      Columns& scores, double* gradient) {
  const Index length = standard.length();
  const double a = coefficients_.shock;
  double* adjoint = scratch_[1];
  Matrix on_target(target_.rows(), target_.cols());
  gradient[layout.dcc()] = gradient[layout.dcc() + 1] = 0;
  for (Index i = 0; i < standard.count(); ++i) {
    for (Index j = 0; j <= i; ++j) {
      const double* on_q = on_q_[pair_index(i, j)];
      const double* sums = sums_[pair_index(i, j)];
      linear_filter(on_q, &coefficients_.memory, 1, -1, length, adjoint);
      gradient[layout.dcc()] += dot(on_q, sums, length);
      gradient[layout.dcc() + 1] += a * dot(adjoint + 1, sums, length);
      on_target(i, j) = sum(on_q, length) - a * sum(adjoint + 1, length);
      add_products(-a, adjoint + 1, standard[j], length, scores[i]);
      add_products(-a, adjoint + 1, standard[i], length, scores[j]);
    }
  }
  for (Index c = 0; c < layout.correlations(); ++c)
    gradient[c] = on_target(layout[c].series, layout[c].source);
}

Columns DynamicCorrelation::on_memory() const {
  Columns slopes(sums_.rows(), sums_.count());
  Columns lagged(sums_.rows(), 1);
  for (Index pair = 0; pair < sums_.count(); ++pair) {
    std::fill_n(lagged[0], lagged.length(), 0.0);
    add_scaled(sums_[pair] - 1, coefficients_.shock, lagged.length(), lagged[0]);
    linear_filter(lagged[0], &coefficients_.memory, 1, 1, lagged.length(), slopes[pair]);
  }
  return slopes;
}

Eigen::ArrayXd DynamicCorrelation::on_target() const {
  Eigen::ArrayXd slope(sums_.length());
  double sum = 0;
  for (Index t = 0; t < slope.size(); ++t) {
    slope(t) = 1 - coefficients_.shock * sum;
    sum = 1 + coefficients_.memory * sum;
  }
  return slope;
}

Columns DynamicCorrelation::weighted_change(const Columns& change) const {
  const Index p = target_.rows();
  const Index length = change.length();
  Columns weighted(change.rows(), p * p);
  Eigen::ArrayXd on_rho(length);
  for (Index i = 0; i < p; ++i) {
    for (Index j = 0; j < i; ++j) {
      const auto left = column(inverse_roots_, i);
      const auto right = column(inverse_roots_, j);
      on_rho = left * right * column(change, pair_index(i, j)) -
               0.5 * column(path_.covariances(), pair_index(i, j)) *
                   (left.square() * column(change, pair_index(i, i)) +
                    right.square() * column(change, pair_index(j, j)));
      for (Index k = 0; k < p; ++k) {
        add_products(1, path_.weights()[pair_index(k, i)], on_rho.data(), length,
                     weighted[k + j * p]);
        add_products(1, path_.weights()[pair_index(k, j)], on_rho.data(), length,
                     weighted[k + i * p]);
      }
    }
  }
  return weighted;
}

// R_ij moves rho_ij alone, by f_ij. With M = P dR, two changes have the product tr(M M) / 2.
CorrelationSlopes DynamicCorrelation::slopes(const VarianceLayout& layout) const {
  const Index p = target_.rows();
  const Index count = layout.correlations();
  const Index length = sums_.length();
  const auto precision = [&](Index i, Index j) {
    return column(path_.weights(), pair_index(i, j));
  };
  CorrelationSlopes slopes{
      {}, {}, Columns(sums_.rows(), count + 2 * p), {}, Matrix::Zero(count + 2, count + 2)};
  const Eigen::ArrayXd kept = on_target();
  Columns moves(sums_.rows(), count);
  for (Index c = 0; c < count; ++c) {
    poll_interrupt();
    const Index i = layout[c].series;
    const Index j = layout[c].source;
    Writable(moves[c], length) = kept * column(inverse_roots_, i) * column(inverse_roots_, j);
    Writable(slopes.diagonals[c], length) = column(moves, c) * precision(i, j);
    slopes.positions.push_back(c);
    slopes.entries.insert(slopes.entries.end(), {{c, i, c}, {c, j, c}});
    for (Index other = 0; other <= c; ++other) {
      const Index k = layout[other].series;
      const Index l = layout[other].source;
      slopes.products(c, other) =
          (column(moves, c) * column(moves, other) *
           (precision(i, k) * precision(j, l) + precision(i, l) * precision(j, k)))
              .sum();
    }
  }
  const Columns changes[] = {weighted_change(sums_), weighted_change(on_memory())};
  for (Index own = 0; own < 2; ++own) {
    const Columns& change = changes[own];
    slopes.positions.push_back(layout.dcc() + own);
    for (Index i = 0; i < p; ++i) {
      slopes.entries.push_back({count + own, i, count + own * p + i});
      std::copy_n(change[i + i * p], length, slopes.diagonals[count + own * p + i]);
    }
    // Cell (i, k) of M meets cell (k, i) of the other, and the cell (i, j) of M P is symmetric.
    for (Index cell = 0; cell < (own + 1) * p * p; ++cell) {
      const Index i = cell % p;
      const Index k = cell / p % p;
      const Index other = cell / (p * p);
      slopes.products(count + own, count + other) +=
          dot(change[i + k * p], changes[other][k + i * p], length) / 2;
    }
    for (Index cell = 0; cell < count * p; ++cell) {
      const Index c = cell / p;
      const Index k = cell % p;
      slopes.products(count + own, c) +=
          (column(moves, c) * column(change, layout[c].series + k * p) *
           precision(k, layout[c].source))
              .sum();
    }
  }
  slopes.products = Matrix(slopes.products.selfadjointView<Eigen::Lower>());
  return slopes;
}

}  // namespace volcoint
