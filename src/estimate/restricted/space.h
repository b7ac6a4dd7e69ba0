// The coefficients that a hypothesis allows, in the working units of one sample.
//
// A normalisation such as b1[x] = 1 divides the directions of a relation in two, and a search that
// has to cross from one half to the other runs off to infinity. But scaling beta_j up and alpha_j
// down changes nothing. So wherever the restrictions leave that scale free, the normalisation is
// set aside during the search and put back at the end.
//
// A normalisation also gives its relation the units of one series, so two relations can differ in
// size by any factor. In the space each beta_j is divided by its size, and alpha_j multiplied by
// it.
#pragma once

#include <vector>

#include "model/hypothesis.h"
#include "model/regression.h"

namespace volcoint {

// Between beta and vec beta'.
inline Vector by_rows(const Matrix& relations) { return vec(relations.transpose()); }
inline Matrix from_rows(const Matrix& cells, Index rank, Index rows) {
  return reshape(cells, rank, rows).transpose();
}

// The point of the set nearest to x. The basis is orthonormal, and orthogonal to the offset.
Vector project(const AffineSet& set, const Vector& x);

class RestrictedSpace {
 public:
  RestrictedSpace(const Hypothesis& hypothesis, const Regression& regression);

  Index rank() const { return rank_; }
  // Without the normalisations, in the form that project() takes.
  const AffineSet& relations() const { return relations_; }
  const AffineSet& loadings() const { return loadings_; }
  // On vec[Psi, Pi].
  const LinearEquations& short_run() const { return short_run_; }

  // An orthonormal basis of the values that one relation can take,
  const Matrix& relation_span(Index relation) const { return relation_spans_[relation]; }
  // and of those that any column of alpha can.
  const Matrix& loading_span() const { return loading_span_; }
  // Are the restrictions just some known relations, beta = H phi for the others, and alpha = A psi?
  // Under a constant variance the relations are then eigenvectors.
  bool has_closed_form() const;

  // Relations that meet the restrictions, close to the given ones apart from each one's scale.
  Matrix nearest_relations(const Matrix& relations) const;
  // The same Pi in the space, from coefficients that meet the restrictions as they were given.
  Coefficients balanced(Coefficients coefficients) const;
  // The way back, with the normalisations.
  Coefficients normalised(Coefficients coefficients) const;

 private:
  // Relations that the restrictions link, and so can only be scaled together. The sets are zero in
  // the cells of other relations, and include the normalisations.
  struct Group {
    std::vector<Index> members;
    AffineSet relations;
    AffineSet loadings;
  };

  void add_group(const Group& group);
  void add_spans(Index relation, const Matrix& relations, const Matrix& loadings,
                 const Matrix& levels);

  Index rank_;
  Dimensions dimensions_;
  Vector sizes_;
  std::vector<Group> groups_;
  AffineSet relations_;
  AffineSet loadings_;
  LinearEquations short_run_;
  std::vector<Matrix> relation_spans_;
  Matrix loading_span_;
};

}  // namespace volcoint
