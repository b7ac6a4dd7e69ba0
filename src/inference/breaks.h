// The search for one break at an unknown date, which a bootstrap repeats in every draw.
//
// A break at period b gives each of its first K periods a dummy, and adds the powers of time from
// then on, inside or outside the relations. No model is fitted at any date. The products of those
// columns with the design are sums over the later periods, which are carried from date to date.
#pragma once

#include <string>
#include <vector>

#include "inference/summaries.h"

namespace volcoint {

struct BreakSearch {
  Sample sample;             // the model without the break
  std::vector<Index> dates;  // the periods that may start the new regime, in rising order
  Vector time;               // for each period; a trend is a multiple of it
  // The powers of time that break, each 0 or 1.
  std::vector<Index> unrestricted;
  std::vector<Index> restricted;
  Index rank = 0;
  // If the variance moves: a vectorised covariance for each period that counts. The search then
  // weights a period by |Sigma_t|^(-1 / p).
  Matrix path;
  Index reference = 0;  // a place among the dates
};

// With l(b) for the log-likelihood at the search's rank, the `measure` is
//   "profile"  l(b) for each date, then the shift statistic for each: 2 l(b), less the same with
//              the dummies alone;
//   "shift"    the largest shift statistic, and how far below it that of the reference lies;
//   "rank"     the largest likelihood ratio of the rank against the full one, and the place of its
//              date. With a path, it is the ratio at that date under the weights Sigma_t^-1.
// It reads only the levels of the design that it is given.
FitSummary break_summary(BreakSearch search, const std::string& measure);

}  // namespace volcoint
