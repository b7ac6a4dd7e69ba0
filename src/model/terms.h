// The regressors that are not formed from the series: polynomials, seasons and exogenous series.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

#include "numeric/matrix.h"

namespace volcoint {

enum class TermRole : std::uint8_t {
  restricted,   // a row of beta, after those of the series
  unrestricted  // a column of Psi, before those of the lags
};

struct Term {
  std::string name;
  TermRole role;
  Vector values;  // one for each period after the first K
};

// Any number of terms in each role, in the order in which they were added.
class Terms {
 public:
  explicit Terms(Index periods = 0) : restricted_(periods, 0), unrestricted_(periods, 0) {}

  void add(const Term& term) {
    Matrix& columns = term.role == TermRole::restricted ? restricted_ : unrestricted_;
    if (term.values.size() != columns.rows()) {
      throw std::invalid_argument("The term " + term.name + " does not conform with the sample.");
    }
    columns.conservativeResize(Eigen::NoChange, columns.cols() + 1);
    columns.rightCols(1) = term.values;
  }

  const Matrix& restricted() const { return restricted_; }
  const Matrix& unrestricted() const { return unrestricted_; }

 private:
  Matrix restricted_;
  Matrix unrestricted_;
};

}  // namespace volcoint
