// The one matrix product, for long columns and small matrices alike. Eigen's own is bound to the
// instruction set of the build, and at these sizes spends longer packing than multiplying.
#pragma once

#include "numeric/matrix.h"

namespace volcoint {

// Columns that lie `stride` apart in memory.
template <class Number>
struct Strided {
  Number* first;
  Index stride;
};

// A matrix in any layout.
struct Weights {
  const double* first;
  Index down;
  Index across;
};

struct ProductShape {
  Index rows;
  Index depth;
  Index columns;
};

// out = base + factor * a * b. `base` may be null, or `out` itself; `a` may not overlap `out`.
struct Product {
  ProductShape shape;
  Strided<double> out;
  Strided<const double> a;
  Weights b;
  double factor = 1;
  Strided<const double> base = {nullptr, 0};
};

void evaluate(const Product& work);

// out = a' b for a vector b, without a transposed copy of a.
void dot_columns(const Strided<const double>& a, Index rows, Index columns, const double* b,
                 double* out);

}  // namespace volcoint
