#include "inference/limit.h"

#include <algorithm>
#include <cmath>
#include <memory>

namespace volcoint {

namespace {

// The columns [powers of time, lagged walks, increments], and their moments.
class Walk {
 public:
  Walk(Index steps, Index trends, Index powers)
      : columns_(steps, powers + 2 * trends), trends_(trends), powers_(powers) {
    fill_polynomials(powers, columns_);
  }

  void draw(Stream& stream) {
    for (Index i = 0; i < trends_; ++i) {
      std::generate_n(increments(i), columns_.rows(), [&] { return stream.normal(); });
    }
    accumulate();
  }

  void coarsen(Walk& fine) {
    for (Index i = 0; i < trends_; ++i) {
      const double* source = fine.increments(i);
      for (Index t = 0; t < columns_.rows(); ++t) {
        increments(i)[t] = std::sqrt(0.5) * (source[2 * t] + source[2 * t + 1]);
      }
    }
    accumulate();
  }

  Matrix zeta(const LimitCase& limit_case) const {
    const Index powers = limit_case.powers();
    const Index size = powers + limit_case.walks(trends_);
    const auto source = [&](Index i) { return i < powers ? i : i - powers + powers_; };
    Matrix moments(size, size);
    Matrix cross(size, trends_);
    for (Index i = 0; i < size; ++i) {
      for (Index j = 0; j < size; ++j) moments(j, i) = moments_(source(j), source(i));
      cross.row(i) = cross_.row(source(i));
    }
    return standardised_integral(moments, cross, limit_case.purged);
  }

  const Matrix& moments() const { return moments_; }
  const Matrix& cross() const { return cross_; }

 private:
  double* increments(Index i) { return columns_[powers_ + trends_ + i]; }

  void accumulate() {
    for (Index i = 0; i < trends_; ++i) {
      const double* step = increments(i);
      double* walk = columns_[powers_ + i];
      double position = 0;
      for (Index t = 0; t < columns_.rows(); ++t) {
        walk[t] = position;
        position += step[t];
      }
    }
    const ColumnRange regressors = columns_.range(0, powers_ + trends_);
    moments_ = symmetric_moments(regressors);
    cross_ = cross_moments(regressors, columns_.range(powers_ + trends_, trends_));
  }

  Columns columns_;
  Index trends_;
  Index powers_;
  Matrix moments_;
  Matrix cross_;
};

}  // namespace

void for_each_stream(const Simulation& simulation, const std::function<DrawTask()>& make_task) {
  // Short walks are handed out in batches, which keeps the threads off each other's cache lines.
  const Index batch = std::clamp<Index>(8192 / simulation.steps, 1, 64);
  parallel_for((simulation.draws + batch - 1) / batch, simulation.execution, [&]() -> Task {
    return [&, task = make_task()](Index index) {
      const Index last = std::min(simulation.draws, (index + 1) * batch);
      for (Index draw = index * batch; draw < last; ++draw) {
        Stream stream(simulation.key, draw);
        task(draw, stream);
      }
    };
  });
}

void fill_polynomials(Index count, Columns& columns) {
  const Index steps = columns.rows();
  const auto n = static_cast<double>(steps);
  for (Index degree = 0; degree < count; ++degree) {
    double* column = columns[degree];
    for (Index t = 0; t < steps; ++t) {
      column[t] = degree == 0 ? 1 : columns[degree - 1][t] * (static_cast<double>(t) / n - 0.5);
    }
    const Matrix overlap = cross_moments(columns.range(0, degree), columns.range(degree, 1));
    combine(columns.range(0, degree), overlap.data(), -1 / n, column, column);
    const double norm = std::sqrt(dot(column, column, columns.length()) / n);
    for (Index t = 0; t < steps; ++t) column[t] /= norm;
  }
}

Matrix standardised_integral(const Matrix& moments, const Matrix& cross, Index purged) {
  return solve_lower(cholesky(moments), cross).bottomRows(cross.rows() - purged);
}

std::vector<LimitDraws> simulate_limit(Index trends, const std::vector<LimitCase>& cases,
                                       const Simulation& simulation) {
  Index powers = 0;
  for (const LimitCase& limit_case : cases) powers = std::max(powers, limit_case.powers());
  const RankDraws empty{Vector::Zero(simulation.draws), Vector::Zero(simulation.draws)};
  std::vector<LimitDraws> statistics(cases.size(), {empty, empty});
  for_each_stream(simulation, [&]() -> DrawTask {
    const auto fine = std::make_shared<Walk>(simulation.steps, trends, powers);
    const auto coarse = std::make_shared<Walk>(simulation.steps / 2, trends, powers);
    return [&, fine, coarse](Index draw, Stream& stream) {
      fine->draw(stream);
      coarse->coarsen(*fine);
      const auto record = [draw](const Matrix& zeta, RankDraws& out) {
        out.trace(draw) = zeta.squaredNorm();
        out.largest(draw) = eigenvalues(crossprod(zeta, zeta))(0);
      };
      for (std::size_t c = 0; c < cases.size(); ++c) {
        record(fine->zeta(cases[c]), statistics[c].fine);
        record(coarse->zeta(cases[c]), statistics[c].coarse);
      }
    };
  });
  return statistics;
}

Integrals simulate_integrals(Index trends, const Simulation& simulation) {
  const Index cells = trends * trends;
  const auto n = static_cast<double>(simulation.steps);
  Integrals integrals{Matrix(cells, simulation.draws), Matrix(cells, simulation.draws)};
  for_each_stream(simulation, [&]() -> DrawTask {
    return [&, walk = std::make_shared<Walk>(simulation.steps, trends, 0)](Index draw,
                                                                           Stream& stream) {
      walk->draw(stream);
      integrals.stochastic.col(draw) = vec(walk->cross()) / n;
      integrals.moments.col(draw) = vec(walk->moments()) / (n * n);
    };
  });
  return integrals;
}

MixtureParts simulate_mixture_parts(Index trends, const LimitCase& limit_case,
                                    const Simulation& simulation) {
  const Index width = limit_case.width(trends);
  MixtureParts parts{Matrix(simulation.draws * width, trends),
                     Matrix(simulation.draws * width, trends)};
  for_each_stream(simulation, [&]() -> DrawTask {
    const auto walk = std::make_shared<Walk>(simulation.steps, trends, limit_case.powers());
    return [&, walk](Index draw, Stream& stream) {
      walk->draw(stream);
      parts.zeta.middleRows(draw * width, width) = walk->zeta(limit_case);
      for (Index j = 0; j < trends; ++j) {
        std::generate_n(&parts.noise(draw * width, j), width, [&] { return stream.normal(); });
      }
    };
  });
  return parts;
}

Vector mixture_draws(const Mixture& mixture) {
  constexpr Index batch = 512;
  const Index trends = mixture.zeta.cols();
  const Index width = mixture.width;
  Vector draws(mixture.zeta.rows() / width);
  Matrix mixed;
  Vector squares;
  for (Index first = 0; first < draws.size(); first += batch) {
    const Index count = std::min(batch, draws.size() - first);
    mixed.setZero(count * width, trends);
    squares.setZero(count * width);
    for (Index j = 0; j < trends; ++j) {
      for (Index i = 0; i < trends; ++i) {
        mixed.col(j) +=
            mixture.on_zeta(i, j) * mixture.zeta.col(i).segment(first * width, count * width) +
            mixture.on_noise(i, j) * mixture.noise.col(i).segment(first * width, count * width);
      }
      squares += mixed.col(j).cwiseAbs2();
    }
    for (Index draw = 0; draw < count; ++draw) {
      if (mixture.largest) {
        const Matrix one = mixed.middleRows(draw * width, width);
        draws(first + draw) = eigenvalues(crossprod(one, one))(0);
      } else {
        draws(first + draw) = squares.segment(draw * width, width).sum();
      }
    }
  }
  return draws;
}

Vector histogram_quantiles(const Vector& values, const Vector& probabilities) {
  constexpr Index bins = 8192;
  const double least = std::sqrt(values.minCoeff());
  const double step = (std::sqrt(values.maxCoeff()) - least) / (bins - 1);
  if (!(step > 0) || !std::isfinite(values.sum())) throw NumericalFailure("singular");
  const double per_step = 1 / step;
  Vector counts = Vector::Zero(bins);
  for (Index i = 0; i < values.size(); ++i) {
    counts(static_cast<Index>((std::sqrt(values(i)) - least) * per_step)) += 1;
  }
  Vector quantiles(probabilities.size());
  Index bin = 0;
  double below = 0;
  for (Index i = 0; i < probabilities.size(); ++i) {
    const double wanted = probabilities(i) * static_cast<double>(values.size());
    while (bin + 1 < bins && below + counts(bin) < wanted) below += counts(bin++);
    const double root = least + step * (static_cast<double>(bin) + (wanted - below) / counts(bin));
    quantiles(i) = root * root;
  }
  return quantiles;
}

}  // namespace volcoint
