#include "model/persistence.h"

#include <cmath>
#include <limits>

#include "parallel/interrupt.h"

namespace volcoint {

namespace {

constexpr double never = std::numeric_limits<double>::infinity();
// The profile at the half-life, one from which it cannot come back, and one that has exploded.
constexpr double half = 0.25;
constexpr double faded = 1e-8;
constexpr double exploded = 1e30;

// c_n = Psi_n' b follows c_n = sum_j Phi_j' c_{n-j}. `past` holds the last K of them, newest first.
double half_life(const Matrix& transposed, const Vector& relation, const Matrix& root,
                 Index horizon) {
  const Index p = relation.size();
  const Index lags = transposed.cols() / p;
  Vector past = Vector::Zero(p * lags);
  past.head(p) = relation / crossprod(root, relation).norm();
  double before = 1;
  double crossing = never;
  for (Index n = 1, quiet = 0; n <= horizon && quiet < lags; ++n) {
    if (n % 4096 == 0) poll_interrupt();
    const Vector next = product(transposed, past);
    for (Index cell = past.size(); cell-- > p;) past(cell) = past(cell - p);
    past.head(p) = next;
    const double profile = crossprod(root, next).squaredNorm();
    if (!(profile < exploded)) return never;
    if (profile > half) {
      crossing = never;
    } else if (before > half) {
      crossing = static_cast<double>(n - 1) + std::log(before / half) / std::log(before / profile);
    }
    quiet = profile < faded ? quiet + 1 : 0;
    before = profile;
  }
  return crossing;
}

}  // namespace

Vector half_lives(const Matrix& autoregression, const Matrix& relations, const Matrix& covariance,
                  Index periods) {
  const Index p = covariance.rows();
  Matrix transposed(p, autoregression.cols());
  for (Index first = 0; first < transposed.cols(); first += p) {
    transposed.middleCols(first, p) = autoregression.middleCols(first, p).transpose();
  }
  const Matrix root = cholesky(covariance);
  Vector lives(relations.cols());
  for (Index j = 0; j < lives.size(); ++j)
    lives(j) = half_life(transposed, relations.col(j), root, 100 * periods);
  return lives;
}

}  // namespace volcoint
