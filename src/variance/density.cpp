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

double NormalDensity::deviance(const Columns& standard, const Columns& whitened) {
  double total = static_cast<double>(standard.rows() * standard.count()) * log_two_pi;
  for (Index i = 0; i < standard.count(); ++i)
    total += dot(standard[i], whitened[i], standard.length());
  return total;
}

void NormalDensity::scores(const ColumnRange& standard, const ConstantCorrelation& correlation,
                           Columns& out) {
  const Index p = standard.count;
  evaluate({{standard.length, p, p},
            {out[0], out.stride()},
            {standard.first, standard.stride},
            {correlation.precision().data(), 1, p}});
}

Matrix NormalDensity::score_moments(const ConstantCorrelation& correlation) const {
  return product(correlation.precision(), product(moments_, correlation.precision()));
}

}  // namespace volcoint
