#include "inference/bootstrap.h"

#include <limits>
#include <memory>

#include "numeric/lanes.h"

namespace volcoint {

namespace {

constexpr double failed = std::numeric_limits<double>::quiet_NaN();

// Receives each sample of one model with the number of its draw.
using Visitor = std::function<void(const Design&, Index)>;

struct Workspace {
  explicit Workspace(const Sample& sample)
      : design(sample), signs(sign_words(sample.periods()) * lane_count) {}
  Design design;
  std::vector<SignBits> signs;
  Recursion recursion;
  Index model = -1;
  Visitor visit;
};

void for_each_draw(const Sample& sample, const std::vector<BootstrapModel>& models,
                   const BootstrapOptions& options,
                   const std::function<Visitor(Index)>& make_visitor) {
  const Index groups = (options.draws + lane_count - 1) / lane_count;
  parallel_for(groups * static_cast<Index>(models.size()), options.execution, [&]() -> Task {
    return [&, work = std::make_shared<Workspace>(sample)](Index task) {
      const BootstrapModel& model = models[task / groups];
      if (work->model != task / groups) {
        work->model = task / groups;
        work->visit = make_visitor(work->model);
      }
      const Index first = task % groups * lane_count;
      for (Index lane = 0; lane < lane_count; ++lane) {
        Stream stream({options.seed, model.rank}, first + lane);
        for (std::size_t word = lane; word < work->signs.size(); word += lane_count) {
          work->signs[word] = stream.bits();
        }
      }
      work->recursion.run(model.form, model.start, model.errors, work->signs);
      for (Index lane = 0; lane < lane_count && first + lane < options.draws; ++lane) {
        work->design.load(work->recursion.levels(lane));
        try {
          work->visit(work->design, first + lane);
        } catch (const NumericalFailure&) {
          continue;  // The draw's result stays NaN, and R reports the count.
        }
      }
    };
  });
}

}  // namespace

BootstrapModel bootstrap_model(const Sample& sample, const Design& design,
                               const Coefficients& coefficients, std::optional<Index> no_drift) {
  Coefficients used = coefficients;
  Matrix errors = design.residuals(used);
  if (no_drift) {
    // The projection is in the metric of the errors, so that it does not depend on units.
    const Matrix weighted = solve_positive(crossprod(errors, errors), used.loadings);
    used.short_run.col(*no_drift) =
        product(used.loadings, solve_positive(crossprod(weighted, used.loadings),
                                              crossprod(weighted, used.short_run.col(*no_drift))));
    errors = design.residuals(used);
  }
  return {used.rank(), levels_form(sample, used), sample.levels.topRows(sample.lags), errors};
}

Vector bootstrap_signs(std::uint64_t seed, Index rank, Index draw, Index periods) {
  Vector signs(periods);
  Stream stream({seed, rank}, draw);
  SignBits word = 0;
  for (Index t = 0; t < periods; ++t, word >>= 1U) {
    if (t % signs_in_word == 0) word = stream.bits();
    signs(t) = (word & 1U) != 0 ? 1 : -1;
  }
  return signs;
}

Matrix bootstrap_statistics(const Sample& sample, const Family& family,
                            const std::vector<BootstrapModel>& models,
                            const BootstrapOptions& options) {
  Matrix statistics = Matrix::Constant(options.draws, static_cast<Index>(models.size()), failed);
  for_each_draw(sample, models, options, [&](Index model) -> Visitor {
    return [&, model, statistic = family.draw_statistic(models[model].rank)](
               const Design& design, Index draw) { statistics(draw, model) = statistic(design); };
  });
  return statistics;
}

Matrix bootstrap_estimates(const Sample& sample, const Family& family, const BootstrapModel& model,
                           const BootstrapOptions& options) {
  Matrix estimates = Matrix::Constant(model.form.autoregression.size(), options.draws, failed);
  for_each_draw(sample, {model}, options, [&](Index /*model*/) -> Visitor {
    return [&, estimate = family.draw_estimator(model.rank)](const Design& design, Index draw) {
      estimates.col(draw) = vec(levels_form(sample, estimate(design)).autoregression);
    };
  });
  return estimates;
}

}  // namespace volcoint
