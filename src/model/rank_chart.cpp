#include "model/rank_chart.h"

namespace volcoint {

Matrix along_relations(const Matrix& rows, const Matrix& relations) {
  const Index block = rows.rows() / relations.rows();
  const Matrix by_regressor = reshape(rows.transpose(), rows.cols() * block, relations.rows());
  return reshape(product(by_regressor, relations), rows.cols(), block * relations.cols())
      .transpose();
}

Matrix along_loadings(const Matrix& rows, const Matrix& loadings) {
  const Index regressors = rows.rows() / loadings.rows();
  const Matrix by_equation = reshape(rows, loadings.rows(), regressors * rows.cols());
  return reshape(crossprod(loadings, by_equation), loadings.cols() * regressors, rows.cols());
}

Matrix along_chart(const Matrix& rows, const Matrix& loadings, const Matrix& relations,
                   const Matrix& complement) {
  const Index free = loadings.cols() * complement.cols();
  Matrix both(loadings.size() + free, rows.cols());
  if (both.size() == 0) return both;
  both.topRows(loadings.size()) = along_relations(rows, relations);
  both.bottomRows(free) = along_relations(along_loadings(rows, loadings), complement);
  return both;
}

}  // namespace volcoint
