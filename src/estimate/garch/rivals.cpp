// The search for other maxima of one series' likelihood than the one in hand.
#include <algorithm>
#include <cmath>

#include "estimate/garch/start.h"

namespace volcoint {

namespace {

// A guess whose memory is this far from that of a maximum may lead to another.
constexpr double other_kind_gap = 1;
// A draw follows a lead into the joint fit only if it ends this close to the best, in
// log-likelihood.
constexpr double lead_gap = 1;

void append(const std::vector<SeriesMode>& more, std::vector<SeriesMode>& modes) {
  modes.insert(modes.end(), more.begin(), more.end());
}

}  // namespace

double memory_gap(double garch, double other) {
  return std::abs(std::log((1.001 - garch) / (1.001 - other)));
}

bool ModeFinder::has_rivals(Index series) const {
  const SeriesLayout& place = layout_.of(series);
  return place.leverage - place.arch == 1 && place.garch_order() == 1;
}

ModeFinder::Incumbent ModeFinder::incumbent(const Columns& residuals, const Vector& variance,
                                            Index series) {
  bind(residuals, series);
  const SeriesMode mode = mode_of(variance, series);
  return {mode, alone_.value(Matrix(1, 0), mode.parameters)};
}

// The guesses with another memory than the incumbent's, and a likelihood within `gap` of its own.
std::vector<Vector> ModeFinder::other_guesses(const Incumbent& own, const Pattern& pattern,
                                              double gap) {
  std::vector<Vector> starts;
  for (const Guess& guess : guesses) {
    if (memory_gap(guess.garch, garch_of(own.mode.parameters)) < other_kind_gap) continue;
    const Vector start = guessed(guess, pattern);
    if (alone_.value(Matrix(1, 0), start) >= own.log_likelihood - gap) starts.push_back(start);
  }
  return starts;
}

// The new maxima within `gap` of the incumbent.
std::vector<SeriesMode> ModeFinder::climb(const Incumbent& own, const std::vector<Vector>& starts,
                                          double gap) {
  const double bar = own.log_likelihood - gap;
  std::vector<SeriesMode> found;
  std::vector<double> known{garch_of(own.mode.parameters)};
  const auto is_known = [&](const Vector& point, double within) {
    return std::any_of(known.begin(), known.end(),
                       [&](double other) { return memory_gap(garch_of(point), other) < within; });
  };
  const Shortcuts shortcuts{nullptr, [&](const Progress& now) {
                              return is_known(now.variance, merging_gap) || now.falls_short_of(bar);
                            }};
  for (const Vector& start : starts) {
    if (is_known(start, merging_gap)) continue;
    const GarchEstimate mode = maximise(alone_, variance_only(1, start), rough_accuracy, shortcuts);
    if (is_known(mode.variance, same_mode_gap) || mode.log_likelihood < bar) continue;
    known.push_back(garch_of(mode.variance));
    found.push_back({own.mode.series, mode.variance});
  }
  return found;
}

std::vector<SeriesMode> ModeFinder::rivals(const Columns& residuals, const Vector& variance) {
  std::vector<SeriesMode> found;
  for (Index i = 0; i < layout_.series(); ++i) {
    if (!has_rivals(i)) continue;
    const Incumbent own = incumbent(residuals, variance, i);
    const std::vector<Vector> starts =
        other_guesses(own, pattern_of(own, residuals), guess_gap(residuals.rows()));
    append(climb(own, starts, rival_gap), found);
  }
  return found;
}

std::vector<SeriesMode> ModeFinder::rivals(const Columns& residuals, const Vector& variance,
                                           const std::vector<SeriesMode>& leads) {
  std::vector<SeriesMode> found;
  for (Index i = 0; i < layout_.series(); ++i) {
    std::vector<Vector> starts;
    for (const SeriesMode& lead : leads) {
      if (lead.series == i) starts.push_back(lead.parameters);
    }
    if (!starts.empty()) append(climb(incumbent(residuals, variance, i), starts, lead_gap), found);
  }
  return found;
}

// This is done once for many samples, so it can afford to climb from every guess.
std::vector<SeriesMode> ModeFinder::leads(const Columns& residuals, const Vector& variance) {
  std::vector<SeriesMode> found;
  for (Index i = 0; i < layout_.series(); ++i) {
    if (!has_rivals(i)) continue;
    const Incumbent own = incumbent(residuals, variance, i);
    const Pattern pattern = pattern_of(own, residuals);
    std::vector<Vector> starts;
    for (const Guess& guess : guesses) starts.push_back(guessed(guess, pattern));
    const std::vector<SeriesMode> modes = climb(own, starts, rival_gap);
    append(modes, found);
    for (const Vector& guess : other_guesses(own, pattern, flat_gap)) {
      const auto is_near = [&](const SeriesMode& mode) {
        return memory_gap(garch_of(mode.parameters), garch_of(guess)) < other_kind_gap;
      };
      if (std::none_of(modes.begin(), modes.end(), is_near)) found.push_back({i, guess});
    }
  }
  return found;
}

}  // namespace volcoint
