destination: site
template:
  bootstrap: 5
home:
  sidebar:
    structure: [license, citation, authors]
news:
  cran_dates: false
reference:
  - title: Unit roots, and tests of one equation
    contents: [test.unitroot, ca.engle, ca.bounds]
  - title: Test the rank
    contents: [ca.compare, ca.johansen, ca.garch, ca.nsvol, ca_test, vecm.lags, vol.kernel]
  - title: Search for a break, or for pairs
    contents: [ca.break, ca.screen, plot.ca_break]
  - title: Fit
    contents:
      [vecm.fit, vecm.johansen, vecm.garch, vecm.nsvol, vecm_fit, summary.vecm_fit,
       confint.vecm_fit, tidy.vecm_fit, vecm.table, volcoint-tables, vol.path]
  - title: Check and restrict
    contents:
      [vecm.check, vecm.recursive, vecm.restrict, test.series, test.granger, test.lag, test.beta,
       test.spillover, anova.vecm_fit]
  - title: Use a fit
    contents:
      [vecm.ect, vecm.structural, confint.vecm_structural, vecm.irf, vecm.history, vecm.virf,
       price.discovery, vecm.bootstrap, vecm.represent, as.vec2var]
  - title: Forecast and hedge
    contents:
      [predict.vecm_fit, vecm.risk, vecm.filter, vecm.backtest, summary.vecm_backtest, hedge.ratio,
       forecast.vecm_fit]
  - title: Plot
    contents:
      [plot.vecm_fit, plot.vecm_forecast, plot.vecm_virf, plot.vecm_backtest, plot.vecm_recursive,
       plot.vecm_history, volcoint-plots, autoplot.vecm_forecast]
  - title: Limit theory
    contents: [pcoint, rbrownian, ca.power]
  - title: Simulate
    contents: [vecm.model, err.iid, simulate.vecm_model, mc.study, summary.mc_study]
  - title: Data and settings
    contents: [volcoint-input, volcoint-terms, usrates, default.threads]
articles:
  - title: Start here
    navbar: ~
    contents: [volcoint]
  - title: Lessons
    navbar: Lessons
    contents: [unit-roots, bierens, odaki, sin-ling, wong-li-ling, boswijk-zu]
  - title: Case studies
    navbar: Case studies
    contents: [money-demand, share-pair, which-leads]
  - title: The papers' tables
    navbar: The papers' tables
    contents: [replication]
