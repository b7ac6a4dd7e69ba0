# What a family tells the shared code. A family `name` is the function `name_family()`.
#   title      for print-outs
#   most       the limit on series
#   check      (arguments, setup) -> the family's checked settings
#   memory     (sizes, settings) -> the numbers held by one thread
#   reported   the n x p matrices that a test returns for each null rank
#   given_path whether inference takes the covariance path as given
#   options    (setup) -> what its binding needs; run (sample, options, job) calls the binding
#   test, fit  add the family's own fields to a test and to a fit
#   path       (fit) -> p x p x n covariances; future (fit, count) -> those of the next periods
#   variance_df (test or fit) -> the number of variance parameters, or its effective equivalent
#   error_root (fit, rows) -> a stand-in for a residual that says too little; see high-leverage.R
#   covariance (fit, type) -> of coef(fit); describe (object) -> lines for the header
#   variance   (fit, type) -> the variance block of the summary; errors (fit) -> for simulate()
family_of <- function(name) topenv()[[paste0(name, "_family")]]()
