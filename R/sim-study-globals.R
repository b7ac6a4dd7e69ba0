# The variables that a study's functions take from outside themselves.

# The functions in a value, at any depth of its lists, but not those of packages.
user_functions <- function(value) {
  if (is.list(value)) {
    return(unlist(lapply(unclass(value), user_functions), use.names = FALSE))
  }
  if (typeof(value) == "closure" && !isNamespace(environment(value))) list(value)
}

# The environment in which a function finds `name`, or NULL.
home_of <- function(name, place) {
  while (!identical(place, emptyenv())) {
    if (exists(name, place, inherits = FALSE)) {
      return(place)
    }
    place <- parent.env(place)
  }
}

# The names that `code` assigns to, or into, with <<-.
superassigned <- function(code) {
  if (!is.call(code)) {
    return(character())
  }
  own <- if (identical(code[[1]], as.name("<<-"))) all.vars(code[[2]])[1]
  c(own, unlist(lapply(as.list(code), superassigned)))
}

# What the functions in `value` use, followed through the functions that they call:
#   variables  each with its `name`, `value` and `home`
#   packages   the attached packages that supply the other names
#   changed    the names that the functions themselves assign to
outside_variables <- function(value) {
  found <- list(variables = list(), packages = character(), changed = character())
  pending <- user_functions(value)
  while (length(pending) > 0) {
    fun <- pending[[1]]
    pending <- pending[-1]
    found$changed <- c(found$changed, superassigned(body(fun)))
    for (name in suppressWarnings(codetools::findGlobals(fun))) {
      home <- home_of(name, environment(fun))
      label <- if (is.null(home)) "base" else environmentName(home)
      is_known <- function(seen) seen$name == name && identical(seen$home, home)
      if (startsWith(label, "package:")) {
        found$packages <- union(found$packages, sub("package:", "", label, fixed = TRUE))
      } else if (label %in% c("", "R_GlobalEnv") && !any(vapply(found$variables, is_known, NA))) {
        # An enclosing function's argument may be missing.
        held <- tryCatch(get(name, home), error = function(error) NULL)
        found$variables <- c(found$variables, list(list(name = name, value = held, home = home)))
        pending <- c(pending, user_functions(held))
      }
    }
  }
  found
}

variable_values <- function(variables) {
  setNames(lapply(variables, `[[`, "value"), vapply(variables, `[[`, "", "name"))
}

# A function carries its own environments to a worker, but not the workspace.
workspace_values <- function(outside) {
  variable_values(Filter(function(one) identical(one$home, globalenv()), outside$variables))
}

# What a study's results depend on. A variable that it changes, such as a counter, is not an input.
input_values <- function(outside) {
  variable_values(Filter(function(one) !one$name %in% outside$changed, outside$variables))
}
