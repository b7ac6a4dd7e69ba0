#include "numeric/assignment.h"

#include <cmath>

namespace volcoint {

// Rows join one at a time. Each takes a column, whose holder moves on to another, and so on to a
// free one. Bellman and Ford's relaxation finds the chain that gains most.
std::vector<Index> best_assignment(const Matrix& gains) {
  const Index size = gains.rows();
  const double rounding = 1e-12 * gains.cwiseAbs().maxCoeff();
  std::vector<Index> holder(size, -1);
  for (Index row = 0; row < size; ++row) {
    Vector gain = gains.row(row);
    std::vector<Index> before(size, -1);
    for (Index cell = 0; cell < row * size * size; ++cell) {
      const Index from = cell / size % size;
      const Index to = cell % size;
      if (holder[from] < 0) continue;
      const double moved = gain(from) + gains(holder[from], to) - gains(holder[from], from);
      if (moved <= gain(to) + rounding) continue;
      gain(to) = moved;
      before[to] = from;
    }
    Index last = -1;
    for (Index column = 0; column < size; ++column) {
      if (holder[column] < 0 && (last < 0 || gain(column) > gain(last))) last = column;
    }
    for (; before[last] >= 0; last = before[last]) holder[last] = holder[before[last]];
    holder[last] = row;
  }
  std::vector<Index> columns(size);
  for (Index column = 0; column < size; ++column) columns[holder[column]] = column;
  return columns;
}

}  // namespace volcoint
