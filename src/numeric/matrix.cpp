#include "numeric/matrix.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/Householder>
#include <utility>

namespace volcoint {

Matrix product(const Matrix& a, const Matrix& b) { return a * b; }

Matrix crossprod(const Matrix& a, const Matrix& b) { return a.transpose() * b; }

Matrix tcrossprod(const Matrix& a, const Matrix& b) { return a * b.transpose(); }

std::optional<Matrix> try_cholesky(Matrix a) {
  if (a.size() == 0) return a;
  const Eigen::LLT<Eigen::Ref<Matrix>> in_place(a);
  if (in_place.info() != Eigen::Success || !a.diagonal().allFinite()) return std::nullopt;
  a.triangularView<Eigen::StrictlyUpper>().setZero();
  return a;
}

Matrix cholesky(Matrix a) {
  std::optional<Matrix> lower = try_cholesky(std::move(a));
  if (!lower) throw NumericalFailure("singular");
  return std::move(*lower);
}

Matrix solve_lower(const Matrix& lower, Matrix b) {
  if (b.size() == 0) return b;
  if (b.cols() == 1) {
    lower.triangularView<Eigen::Lower>().solveInPlace(b.col(0));
  } else {
    lower.triangularView<Eigen::Lower>().solveInPlace(b);
  }
  return b;
}

Matrix solve_lower_transposed(const Matrix& lower, Matrix b) {
  if (b.size() == 0) return b;
  if (b.cols() == 1) {
    lower.transpose().triangularView<Eigen::Upper>().solveInPlace(b.col(0));
  } else {
    lower.transpose().triangularView<Eigen::Upper>().solveInPlace(b);
  }
  return b;
}

Matrix solve_factored(const Matrix& lower, Matrix b) {
  return solve_lower_transposed(lower, solve_lower(lower, std::move(b)));
}

Matrix solve_positive(Matrix a, Matrix b) {
  return solve_factored(cholesky(std::move(a)), std::move(b));
}

Matrix inverse_positive(Matrix a) {
  const Index size = a.rows();
  return solve_positive(std::move(a), Matrix::Identity(size, size));
}

Matrix householder_factor(Matrix a) {
  const Index size = a.cols();
  // One reflection at a time: Eigen's blocked version takes far longer to compile.
  Vector work(size);
  Matrix lower = Matrix::Zero(size, size);
  for (Index j = 0; j < size && j < a.rows(); ++j) {
    const Index rows = a.rows() - j;
    double tau = 0;
    double pivot = 0;
    a.col(j).tail(rows).makeHouseholderInPlace(tau, pivot);
    a.bottomRightCorner(rows, size - j - 1)
        .applyHouseholderOnTheLeft(a.col(j).tail(rows - 1), tau, work.data());
    a(j, j) = pivot;
    lower.col(j).tail(size - j) = (pivot < 0 ? -1.0 : 1.0) * a.row(j).tail(size - j).transpose();
  }
  return lower;
}

Matrix orthogonal_completion(const Matrix& a) {
  const Index size = a.rows();
  Matrix both(size, a.cols() + size);
  both.leftCols(a.cols()) = a;
  both.rightCols(size).setIdentity();
  Vector work(both.cols());
  for (Index j = 0; j < a.cols() && j < size; ++j) {
    double tau = 0;
    double pivot = 0;
    both.col(j).tail(size - j).makeHouseholderInPlace(tau, pivot);
    both.bottomRightCorner(size - j, both.cols() - j - 1)
        .applyHouseholderOnTheLeft(both.col(j).tail(size - j - 1), tau, work.data());
  }
  return both.rightCols(size).transpose();
}

Matrix orthogonal_complement(const Matrix& a) {
  return orthogonal_completion(a).rightCols(a.rows() - a.cols());
}

namespace {

Eigen::SelfAdjointEigenSolver<Matrix> decompose(const Matrix& a, int options) {
  if (!a.allFinite()) throw NumericalFailure("singular");
  Eigen::SelfAdjointEigenSolver<Matrix> solver(a, options);
  if (solver.info() != Eigen::Success) throw NumericalFailure("singular");
  return solver;
}

}  // namespace

Vector eigenvalues(const Matrix& a) {
  if (a.rows() <= 1) return vec(a);
  return decompose(a, Eigen::EigenvaluesOnly).eigenvalues().reverse();
}

Matrix eigenvectors(const Matrix& a) {
  if (a.rows() <= 1) return Matrix::Identity(a.rows(), a.rows());
  return decompose(a, Eigen::ComputeEigenvectors).eigenvectors().rowwise().reverse();
}

}  // namespace volcoint
