#include "estimate/structural/zeros.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "parallel/interrupt.h"
#include "random/stream.h"

namespace volcoint {
namespace {

// Singular values of orthonormal problems below this count as zero.
constexpr double negligible = 1e-7;
// Up to this many shocks, starts are cheap and a random one is seldom close to singular.
constexpr Index few_shocks = 10;

// The search is for M = L^-1 B, where Sigma = L L'. Column j of M is basis_j x_j.
class Whitened {
 public:
  explicit Whitened(const ImpactProblem& problem) : root_(cholesky(problem.covariance)) {
    for (const Matrix& rows : problem.restrictions) {
      Matrix normals = crossprod(root_, rows.transpose());
      for (Index j = 0; j < normals.cols(); ++j) normals.col(j).normalize();
      bases_.push_back(orthogonal_complement(orthonormal_basis(normals, negligible)));
      parameters_ += bases_.back().cols();
    }
  }

  Index size() const { return root_.rows(); }
  Index parameters() const { return parameters_; }
  const Matrix& root() const { return root_; }
  const Matrix& basis(Index shock) const { return bases_[shock]; }

  // The nearest M that meets the restrictions, with columns of length one.
  Matrix projected(Matrix point) const {
    for (Index j = 0; j < size(); ++j) {
      point.col(j) = product(basis(j), crossprod(basis(j), point.col(j)));
      point.col(j).normalize();
    }
    return point;
  }

  Matrix random_point(Index number) const {
    Stream stream({0, 0}, number);
    Matrix point(size(), size());
    std::generate_n(point.data(), point.size(), [&] { return stream.normal(); });
    return projected(point);
  }

  // A random triangular matrix is close to singular once it has a dozen rows. So each column in
  // turn becomes as nearly orthogonal to the others as it can be, which raises |det M|. A part of
  // the random point is then added again, so that the result has no special property.
  Matrix regular_point(Index number) const {
    const Matrix random = random_point(number);
    Matrix point = random;
    for (int sweep = 0; sweep < 3 && size() > 1; ++sweep) {
      for (Index j = 0; j < size(); ++j) {
        const Matrix others = side_by_side(point.leftCols(j), point.rightCols(size() - j - 1));
        const Matrix weights = crossprod(basis(j), orthogonal_complement(others));
        if (weights.norm() > 0) point.col(j) = product(basis(j), weights.normalized());
      }
    }
    return projected(point + 0.2 * random);
  }

  // The most restricted shock goes first, and each is as nearly orthogonal to the earlier ones as
  // it can be. For a recursive scheme that is the solution (Rubio-Ramirez, Waggoner and Zha 2010).
  Matrix recursive_point() const {
    std::vector<Index> order(size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](Index a, Index b) { return basis(a).cols() < basis(b).cols(); });
    Matrix point = Matrix::Zero(size(), size());
    for (const Index j : order) {
      const Matrix overlap = crossprod(point, basis(j));
      point.col(j) = product(basis(j), eigenvectors(crossprod(overlap, overlap)).rightCols(1));
    }
    return point;
  }

  // The change of M for a change of the free parameters.
  Matrix change(const Vector& step) const {
    Matrix moved(size(), size());
    for (Index j = 0, first = 0; j < size(); first += basis(j).cols(), ++j) {
      moved.col(j) = product(basis(j), step.segment(first, basis(j).cols()));
    }
    return moved;
  }

  // The derivative of vec(E + E'), where E = M^-1 dM, in the free parameters.
  Matrix jacobian(const Matrix& inverse) const {
    const Index p = size();
    Matrix derivative = Matrix::Zero(p * p, parameters_);
    for (Index j = 0, first = 0; j < p; first += basis(j).cols(), ++j) {
      const Matrix columns = product(inverse, basis(j));
      for (Index i = 0; i < p; ++i) {
        derivative.block(i + j * p, first, 1, columns.cols()) += columns.row(i);
        derivative.block(j + i * p, first, 1, columns.cols()) += columns.row(i);
      }
    }
    return derivative;
  }

 private:
  Matrix root_;
  std::vector<Matrix> bases_;
  Index parameters_ = 0;
};

struct Point {
  Matrix matrix;   // M
  Matrix inverse;  // empty if M is singular
  double distance = HUGE_VAL;
};

// log |M M'| + tr (M M')^-1 - p
Point evaluated(const Matrix& matrix) {
  const Matrix factor = householder_factor(matrix);
  if (!(factor.diagonal().minCoeff() > negligible)) return {matrix, Matrix()};
  const Matrix inverse = solve_factored(factor, matrix.transpose());
  return {matrix, inverse,
          2 * factor.diagonal().array().log().sum() + inverse.squaredNorm() -
              static_cast<double>(matrix.rows())};
}

// Fisher scoring: E + E' is regressed on the shocks' covariance less the identity.
ImpactFit climbed(const Whitened& space, const Matrix& start) {
  Point point = evaluated(start);
  bool converged = false;
  for (int iteration = 0; iteration < 500 && !converged && point.inverse.size() > 0; ++iteration) {
    poll_interrupt();
    const Matrix excess =
        tcrossprod(point.inverse, point.inverse) - Matrix::Identity(space.size(), space.size());
    const Matrix jacobian = space.jacobian(point.inverse);
    const Vector score = crossprod(jacobian, vec(excess));
    Matrix information = crossprod(jacobian, jacobian);
    information.diagonal() *= 1 + 1e-10;
    const Vector step = solve_positive(information, score);
    const double gain = score.dot(step);
    converged = gain < 1e-18;
    Point next;
    for (int halving = 0; halving < 30; ++halving) {
      next = evaluated(point.matrix + std::ldexp(1.0, -halving) * space.change(step));
      if (next.distance <= point.distance - std::ldexp(0.05 * gain, -halving) + 1e-14) break;
    }
    if (next.distance <= point.distance + 1e-14) point = std::move(next);
    if (iteration > 100) converged = gain < 1e-12;
  }
  return {product(space.root(), point.matrix), std::max(point.distance, 0.0), converged};
}

std::vector<ImpactFit> maxima_of(const Whitened& space, Index starts) {
  std::vector<ImpactFit> fits{climbed(space, space.recursive_point())};
  for (Index start = 0; start < starts; ++start) {
    const bool is_small = space.size() <= few_shocks;
    fits.push_back(
        climbed(space, is_small ? space.random_point(start) : space.regular_point(start)));
  }
  const auto cost = [](const ImpactFit& fit) {
    return std::round(1e9 * fit.distance) + (fit.converged ? 0 : 2);
  };
  std::stable_sort(fits.begin(), fits.end(),
                   [&](const ImpactFit& a, const ImpactFit& b) { return cost(a) < cost(b); });
  return fits;
}

}  // namespace

ImpactRanks impact_ranks(const ImpactProblem& problem) {
  const Whitened space(problem);
  ImpactRanks ranks{space.parameters(), 0, false, {}};
  const Point point = evaluated(space.regular_point(0));
  ranks.singular = point.inverse.size() == 0;
  if (ranks.singular) return ranks;
  Matrix rows = space.jacobian(point.inverse).transpose();
  rows /= rows.cwiseAbs().maxCoeff();
  const Matrix felt = orthonormal_basis(rows, 0.01 * negligible);
  const Matrix unfelt = orthogonal_complement(felt);
  ranks.identified = felt.cols();
  for (Index j = 0, first = 0; j < space.size(); first += space.basis(j).cols(), ++j) {
    ranks.rotates.push_back(unfelt.middleRows(first, space.basis(j).cols()).norm() > 1e-5);
  }
  return ranks;
}

std::vector<ImpactFit> impact_maxima(const ImpactProblem& problem) {
  const Whitened space(problem);
  return maxima_of(space, space.size() <= few_shocks ? 30 : 3);
}

ImpactFit impact_near(const ImpactProblem& problem, const Matrix& estimate) {
  const Whitened space(problem);
  const Matrix target = solve_lower(space.root(), estimate);
  ImpactFit fit = climbed(space, space.projected(target));
  if (!fit.converged || fit.distance > 1e-9) {
    ImpactFit other = maxima_of(space, fit.converged ? 2 : 10).front();
    if (!fit.converged || other.distance < fit.distance - 1e-9) fit = std::move(other);
  }
  const Matrix whitened = solve_lower(space.root(), fit.impact);
  for (Index j = 0; j < space.size(); ++j) {
    if (whitened.col(j).dot(target.col(j)) < 0) fit.impact.col(j) *= -1;
  }
  return fit;
}

}  // namespace volcoint
