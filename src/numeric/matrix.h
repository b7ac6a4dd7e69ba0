// Small dense matrices. Products and decompositions are compiled once, in
// matrix.cpp, and not in every file that uses them: that keeps the install short.
#pragma once

#include <Eigen/Core>
#include <optional>
#include <stdexcept>
#include <string>

namespace volcoint {

using Index = Eigen::Index;
using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;
// A matrix, a vector or a block of either, without a copy.
using View = Eigen::Ref<const Matrix>;

constexpr double log_two_pi = 1.8378770664093454836;

// The data defeat a computation. The bootstrap counts these; R words them for the user.
struct NumericalFailure : std::runtime_error {
  explicit NumericalFailure(const std::string& kind, Index where = 0)
      : std::runtime_error(kind), position(where) {}
  Index position;
};

Matrix product(const View& a, const View& b);     // a b
Matrix crossprod(const View& a, const View& b);   // a' b
Matrix tcrossprod(const View& a, const View& b);  // a b'

Matrix kronecker(const Matrix& a, const Matrix& b);
Matrix side_by_side(const View& a, const View& b);  // [a, b]

// The same numbers, column by column, in another shape.
inline Matrix reshape(Matrix a, Index rows, Index columns) {
  a.resize(rows, columns);
  return a;
}

inline Vector vec(const Matrix& a) { return Eigen::Map<const Vector>(a.data(), a.size()); }

// The lower factor L of a = L L', or nothing when a is not positive definite. Only the lower
// triangle of a counts.
std::optional<Matrix> try_cholesky(Matrix a);
Matrix cholesky(Matrix a);

Matrix solve_lower(const Matrix& lower, Matrix b);             // L^-1 b
Matrix solve_lower_transposed(const Matrix& lower, Matrix b);  // L'^-1 b
Matrix solve_factored(const Matrix& lower, Matrix b);          // (L L')^-1 b
Matrix solve_positive(Matrix a, Matrix b);                     // a^-1 b
Matrix inverse_transposed(const Matrix& lower);                // L'^-1
Matrix inverse_positive(Matrix a);

// A lower L with L L' = a'a, by Householder reflections, which do not square the condition.
Matrix householder_factor(Matrix a);

// A square orthogonal matrix whose first columns span those of a.
Matrix orthogonal_completion(const Matrix& a);
Matrix orthogonal_complement(const Matrix& a);

// Gram and Schmidt's basis, which keeps rows of zeros exact. A column is skipped unless what the
// earlier ones leave of it is longer than `least`.
Matrix orthonormal_basis(Matrix a, double least);

// W with W'aW = I, over the eigenvalues of a that exceed `least`.
Matrix inverse_root(const Matrix& a, double least);

// Of a symmetric matrix, largest first.
Vector eigenvalues(const Matrix& a);
Matrix eigenvectors(const Matrix& a);

}  // namespace volcoint
