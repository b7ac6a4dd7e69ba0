#include "variance/density.h"

#include "numeric/product.h"

namespace volcoint {

double NormalDensity::constant(const ConstantCorrelation& correlation, Index periods) {
  const auto n = static_cast<double>(periods);
  return n * static_cast<double>(correlation.matrix().rows()) * log_two_pi +
         n * correlation.log_determinant();
}

double NormalDensity::quadratic_form(const ColumnRange& standard,
                                     const ConstantCorrelation& correlation) {
  moments_ = symmetric_moments(standard);
  return correlation.precision().cwiseProduct(moments_).sum();
}

void NormalDensity::scores(const ColumnRange& standard, const ConstantCorrelation& correlation,
                           Columns& out) {
  const Index p = standard.count;
  evaluate({{standard.length, p, p},
            {out[0], out.stride()},
            {standard.first, standard.stride},
            {correlation.precision().data(), 1, p}});
}

Matrix NormalDensity::correlation_gradient(const ConstantCorrelation& correlation,
                                           Index periods) const {
  const Matrix& precision = correlation.precision();
  return product(precision, product(moments_, precision)) -
         static_cast<double>(periods) * precision;
}

}  // namespace volcoint
