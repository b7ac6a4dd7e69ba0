#include "estimate/restricted/space.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "estimate/jacobian.h"

namespace volcoint {

namespace {

// What is left of a unit vector counts as rounding error below this.
constexpr double negligible = 1e-7;

// The relation that a cell of vec beta' or of vec alpha belongs to.
using Owner = std::function<Index(Index)>;

// Gives one label to all relations that share a free parameter.
void link(const Matrix& basis, const Owner& owner, std::vector<Index>& labels) {
  for (Index column = 0; column < basis.cols(); ++column) {
    Index first = -1;
    for (Index cell = 0; cell < basis.rows(); ++cell) {
      if (basis(cell, column) == 0) continue;
      const Index label = labels[owner(cell)];
      if (first < 0) first = label;
      if (label != first) std::replace(labels.begin(), labels.end(), label, first);
    }
  }
}

// The part of a set in the cells where `mask` is 1, as the columns [basis, offset].
Matrix columns_within(const AffineSet& set, const Vector& mask) {
  Matrix columns(mask.size(), set.basis.cols() + 1);
  Index count = 0;
  for (Index column = 0; column < set.basis.cols(); ++column) {
    if (set.basis.col(column).cwiseAbs().dot(mask) > 0)
      columns.col(count++) = set.basis.col(column);
  }
  columns.col(count++) = set.offset.cwiseProduct(mask);
  return columns.leftCols(count);
}

AffineSet orthonormal_set(const Matrix& columns) {
  AffineSet set{columns.rightCols(1), orthonormal_basis(columns.leftCols(columns.cols() - 1), 0)};
  for (int pass = 0; pass < 2; ++pass)
    set.offset -= product(set.basis, crossprod(set.basis, set.offset));
  return set;
}

bool is_homogeneous(const AffineSet& set) { return set.offset.squaredNorm() == 0; }

// Adds a group's set to the whole. With `scalable`, its offset becomes one more direction.
void extend(AffineSet& whole, const AffineSet& part, bool scalable) {
  whole.basis = side_by_side(whole.basis, part.basis);
  if (is_homogeneous(part)) return;
  if (scalable) {
    whole.basis = side_by_side(whole.basis, part.offset.normalized());
  } else {
    whole.offset += part.offset;
  }
}

Matrix with_offset(const AffineSet& set) {
  return is_homogeneous(set) ? set.basis : side_by_side(set.basis, set.offset.normalized());
}

// An orthonormal basis of the columns' span, in which a short column counts as much as a long one.
Matrix span_of(Matrix columns) {
  for (Index j = 0; j < columns.cols(); ++j) columns.col(j).normalize();
  return orthonormal_basis(std::move(columns), negligible);
}

// The original [Psi, Pi] is diag(scale) [Psi, Pi] basis^-1 in terms of the working one.
LinearEquations working_equations(const LinearEquations& equations, const Regression& regression) {
  const Dimensions& size = regression.dimensions();
  const Index count = equations.values.size();
  LinearEquations working{Matrix(count, size.series * size.regressors()), equations.values};
  const Matrix basis = regression.basis();
  for (Index row = 0; row < count; ++row) {
    Matrix weights = Matrix::Zero(size.series, size.regressors());
    weights.leftCols(size.short_run) =
        regression.scale().asDiagonal() *
        reshape(equations.weights.row(row), size.series, size.short_run);
    const Vector cells = vec(solve_lower(basis, weights.transpose()).transpose());
    working.weights.row(row) = cells.normalized();
    working.values(row) /= cells.norm();
  }
  return working;
}

}  // namespace

Vector project(const AffineSet& set, const Vector& x) {
  return set.offset + product(set.basis, crossprod(set.basis, x));
}

RestrictedSpace::RestrictedSpace(const Hypothesis& hypothesis, const Regression& regression)
    : rank_(hypothesis.rank),
      dimensions_(regression.dimensions()),
      sizes_(hypothesis.restrictions->sizes),
      short_run_(working_equations(hypothesis.restrictions->short_run, regression)),
      relation_spans_(rank_) {
  const Restrictions& given = *hypothesis.restrictions;
  const Index p = dimensions_.series;
  const Index m = dimensions_.long_run;
  relations_ = {Vector::Zero(m * rank_), Matrix(m * rank_, 0)};
  loadings_ = {Vector::Zero(p * rank_), Matrix(p * rank_, 0)};
  loading_span_.resize(p, 0);

  std::vector<Index> labels(rank_);
  std::iota(labels.begin(), labels.end(), 0);
  link(
      given.relations.basis, [&](Index cell) { return cell % rank_; }, labels);
  link(
      given.loadings.basis, [&](Index cell) { return cell / p; }, labels);

  // The working beta is L' beta for the levels' block L of the basis, and alpha is divided by
  // scale.
  const Matrix levels = regression.basis().bottomRightCorner(m, m);
  const Vector relation_factors = sizes_.cwiseInverse().replicate(m, 1);
  const Vector loading_factors = kronecker(sizes_, regression.scale().cwiseInverse());
  for (Index label = 0; label < rank_; ++label) {
    Group group;
    Vector mask = Vector::Zero(rank_);
    for (Index j = 0; j < rank_; ++j) {
      if (labels[j] != label) continue;
      group.members.push_back(j);
      mask(j) = 1;
    }
    if (group.members.empty()) continue;
    const Matrix relations =
        relation_factors.asDiagonal() * columns_within(given.relations, mask.replicate(m, 1));
    const Matrix loadings = loading_factors.asDiagonal() *
                            columns_within(given.loadings, kronecker(mask, Vector::Ones(p)));
    group.relations = orthonormal_set(along_relations(relations, levels));
    group.loadings = orthonormal_set(loadings);
    add_group(group);
    for (const Index j : group.members) add_spans(j, relations, loadings, levels);
  }
}

void RestrictedSpace::add_group(const Group& group) {
  groups_.push_back(group);
  extend(relations_, group.relations, is_homogeneous(group.loadings));
  extend(loadings_, group.loadings, is_homogeneous(group.relations));
}

// From the columns [basis, offset] of the relation's group. Their zeros are still exact, and the
// rows of beta are only scaled, so that a high level of the data cannot hide a direction.
void RestrictedSpace::add_spans(Index relation, const Matrix& relations, const Matrix& loadings,
                                const Matrix& levels) {
  const Vector lengths = levels.rowwise().norm();
  Matrix own(dimensions_.long_run, relations.cols());
  for (Index row = 0; row < own.rows(); ++row)
    own.row(row) = lengths(row) * relations.row(row * rank_ + relation);
  relation_spans_[relation] =
      orthonormal_basis(crossprod(levels, lengths.cwiseInverse().asDiagonal() * span_of(own)), 0);
  if (relation_spans_[relation].cols() == 0) throw NumericalFailure("singular");
  const Index p = dimensions_.series;
  loading_span_ = span_of(side_by_side(loading_span_, loadings.middleRows(relation * p, p)));
}

bool RestrictedSpace::has_closed_form() const {
  Matrix common(dimensions_.long_run, 0);
  Index known = 0;
  for (const Matrix& span : relation_spans_) {
    if (span.cols() == 1) {
      ++known;
    } else {
      common = orthonormal_basis(side_by_side(common, span), negligible);
    }
  }
  return relations_.basis.cols() == known + (rank_ - known) * common.cols() &&
         loadings_.basis.cols() == rank_ * loading_span_.cols() && short_run_.values.size() == 0;
}

// In a group with an offset h, the scales c minimise the part of sum_j c_j beta_j - h that lies
// outside the basis. A slight ridge settles those that the restrictions leave open.
Matrix RestrictedSpace::nearest_relations(const Matrix& relations) const {
  constexpr double ridge = 1e-8;
  const Index m = dimensions_.long_run;
  Vector cells = Vector::Zero(m * rank_);
  for (const Group& group : groups_) {
    const AffineSet& set = group.relations;
    const auto count = static_cast<Index>(group.members.size());
    Matrix parts = Matrix::Zero(m * rank_, count);
    for (Index c = 0; c < count; ++c) {
      const Vector unit = relations.col(group.members[c]).normalized();
      for (Index row = 0; row < m; ++row) parts(row * rank_ + group.members[c], c) = unit(row);
    }
    const bool scalable = is_homogeneous(set) || is_homogeneous(group.loadings);
    Vector scales = Vector::Ones(count);
    if (!is_homogeneous(set) && (count > 1 || !scalable)) {
      const Matrix outside = parts - product(set.basis, crossprod(set.basis, parts));
      scales = solve_positive(crossprod(outside, outside) + ridge * Matrix::Identity(count, count),
                              crossprod(outside, set.offset) + ridge * set.offset.norm() * scales);
    }
    const Vector scaled = product(parts, scales);
    cells += scalable ? project({0 * scaled, with_offset(set)}, scaled).normalized()
                      : project(set, scaled);
  }
  return from_rows(cells, rank_, m);
}

Coefficients RestrictedSpace::balanced(Coefficients coefficients) const {
  coefficients.relations *= sizes_.cwiseInverse().asDiagonal();
  coefficients.loadings *= sizes_.asDiagonal();
  return coefficients;
}

Coefficients RestrictedSpace::normalised(Coefficients coefficients) const {
  const auto multiple = [](const AffineSet& set, const Vector& cells) {
    return set.offset.dot(cells) / set.offset.squaredNorm();
  };
  for (const Group& group : groups_) {
    if (is_homogeneous(group.relations) == is_homogeneous(group.loadings)) continue;
    const double factor = is_homogeneous(group.loadings)
                              ? 1 / multiple(group.relations, by_rows(coefficients.relations))
                              : multiple(group.loadings, vec(coefficients.loadings));
    if (!std::isfinite(factor) || factor == 0) throw NumericalFailure("singular");
    for (const Index j : group.members) {
      coefficients.relations.col(j) *= factor;
      coefficients.loadings.col(j) /= factor;
    }
  }
  coefficients.relations *= sizes_.asDiagonal();
  coefficients.loadings *= sizes_.cwiseInverse().asDiagonal();
  return coefficients;
}

}  // namespace volcoint
