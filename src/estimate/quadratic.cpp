#include "estimate/quadratic.h"

#include <utility>

#include "estimate/jacobian.h"

namespace volcoint {

namespace {

// vec(a), without a copy.
Eigen::Map<const Vector> flat(const Matrix& a) { return {a.data(), a.size()}; }

}  // namespace

QuadraticModel::QuadraticModel(const Matrix& optimum, const Dimensions& dimensions)
    : dimensions_(dimensions), optimum_(optimum), target_(optimum.rightCols(dimensions.long_run)) {}

QuadraticModel::QuadraticModel(Matrix factor, const Matrix& optimum, const Dimensions& dimensions)
    : QuadraticModel(optimum, dimensions) {
  factor_ = std::move(factor);
  const Matrix corner = factor_.bottomRightCorner(target_.size(), target_.size());
  metric_ = tcrossprod(corner, corner);
}

QuadraticModel QuadraticModel::unweighted(Matrix weights, const Matrix& optimum,
                                          const Dimensions& dimensions) {
  QuadraticModel model(optimum, dimensions);
  model.weights_ = std::move(weights);
  return model;
}

// Let R theta = c be the equations, and I the information on Psi. At the best free Psi for a given
// Pi they miss by g = g0 + C vec(Pi - target). Meeting them costs g' V^-1 g, where
// V = R_Psi I^-1 R_Psi', and that is again quadratic in Pi.
QuadraticModel QuadraticModel::subject_to(const LinearEquations& equations) const {
  QuadraticModel model = *this;
  const Index count = equations.values.size();
  if (count == 0) return model;
  const Index p = dimensions_.series;
  const Index size = p * dimensions_.short_run;
  const Matrix on_short_run = equations.weights.leftCols(size).transpose();
  Matrix slopes = equations.weights.rightCols(target_.size());
  Matrix moves;
  if (is_unweighted()) {
    moves =
        reshape(solve_positive(weights_, reshape(on_short_run, p, dimensions_.short_run * count)),
                size, count);
    model.metric_ =
        kronecker(Matrix::Identity(dimensions_.long_run, dimensions_.long_run), weights_);
  } else {
    const Matrix lower = factor_.topLeftCorner(size, size);
    const Matrix half = solve_lower(lower, on_short_run);
    moves = solve_lower_transposed(lower, half);
    slopes -= product(factor_.bottomLeftCorner(target_.size(), size), half).transpose();
  }
  const Matrix root = cholesky(crossprod(on_short_run, moves));
  const Matrix gap =
      solve_lower(root, product(equations.weights, vec(optimum_)) - equations.values);
  slopes = solve_lower(root, slopes);
  model.metric_ += crossprod(slopes, slopes);
  const Matrix gradient = crossprod(slopes, gap);
  const Matrix shift = solve_positive(model.metric_, gradient);
  model.target_ -= reshape(shift, p, dimensions_.long_run);
  model.floor_ = gap.squaredNorm() - gradient.col(0).dot(shift.col(0));
  model.equations_ = equations;
  model.correction_ = solve_factored(root, moves.transpose()).transpose();
  return model;
}

Matrix QuadraticModel::mean_weights() const {
  if (is_unweighted()) return weights_;
  const Index p = dimensions_.series;
  Matrix sum = Matrix::Zero(p, p);
  for (Index a = 0; a < dimensions_.long_run; ++a) sum += metric_.block(a * p, a * p, p, p);
  return sum / static_cast<double>(dimensions_.long_run);
}

Matrix QuadraticModel::times(const Matrix& long_run) const {
  if (is_unweighted()) return product(weights_, long_run);
  return reshape(product(metric_, flat(long_run)), long_run.rows(), long_run.cols());
}

double QuadraticModel::distance(const Matrix& long_run, const Matrix& other) const {
  const Matrix gap = long_run - other;
  const Matrix weighted = times(gap);
  return flat(gap).dot(flat(weighted));
}

// Psi = Psi^ + I^-1 I_Psi,Pi vec(Pi^ - Pi), and then the least change that meets the equations.
Matrix QuadraticModel::short_run_given(const Matrix& long_run) const {
  const Index p = dimensions_.series;
  const Index w = dimensions_.short_run;
  Matrix short_run = optimum_.leftCols(w);
  if (factor_.size() > 0) {
    const Matrix gradient = crossprod(factor_.bottomLeftCorner(target_.size(), p * w),
                                      vec(optimum_.rightCols(dimensions_.long_run) - long_run));
    short_run +=
        reshape(solve_lower_transposed(factor_.topLeftCorner(p * w, p * w), gradient), p, w);
  }
  if (equations_.values.size() == 0) return short_run;
  const Matrix gap =
      product(equations_.weights, vec(side_by_side(short_run, long_run))) - equations_.values;
  return short_run - reshape(product(correction_, gap), p, w);
}

Matrix QuadraticModel::on_loadings(const Matrix& relations) const {
  if (is_unweighted()) return kronecker(crossprod(relations, relations), weights_);
  return along_relations(along_relations(metric_, relations).transpose(), relations);
}

Matrix QuadraticModel::on_relations(const Matrix& loadings) const {
  if (!is_unweighted())
    return along_loadings(along_loadings(metric_, loadings).transpose(), loadings);
  return kronecker(Matrix::Identity(dimensions_.long_run, dimensions_.long_run),
                   crossprod(loadings, product(weights_, loadings)));
}

Matrix QuadraticModel::between(const Matrix& loadings, const Matrix& relations) const {
  if (is_unweighted()) return kronecker(relations, crossprod(loadings, weights_));
  return along_loadings(along_relations(metric_, relations).transpose(), loadings);
}

}  // namespace volcoint
