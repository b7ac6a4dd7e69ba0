# The checkpoint folder of a study or a screen: study.rds says which it is, and each batch has a
# file.

# Code is compared by its text, and a reference by its type, since neither survives storage whole.
fingerprint <- function(value) {
  if (is.function(value) || is.language(value)) {
    deparse(value, control = NULL)
  } else if (typeof(value) %in% c("environment", "externalptr") || inherits(value, "connection")) {
    typeof(value)
  } else if (is.list(value)) {
    lapply(unclass(value), fingerprint)
  } else {
    value
  }
}

make_folder <- function(folder) {
  if (!is.character(folder) || length(folder) != 1 || is.na(folder)) {
    reject("checkpoint", "the path of a folder", folder)
  }
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  if (!dir.exists(folder) || file.access(folder, 2) != 0) {
    abort("checkpoint", "The checkpoint folder ", quoted(folder), " cannot be written to.")
  }
}

# Returns the `seed` to use and the `records` already made, by their numbers. `other` says what a
# folder holds if its design differs.
open_checkpoint <- function(folder, design, inputs, seed, other) {
  fresh_seed <- function() if (is.null(seed)) sample.int(.Machine$integer.max, 1) else seed
  if (is.null(folder)) {
    return(list(seed = fresh_seed(), records = list()))
  }
  make_folder(folder)
  path <- file.path(folder, "study.rds")
  batches <- list.files(folder, "^batch-[0-9]+\\.rds$", full.names = TRUE)
  if (!file.exists(path) && length(batches) == 0) {
    save_whole(list(
      format = format_version, design = fingerprint(design), inputs = fingerprint(inputs),
      seed = fresh_seed()
    ), path)
  }
  stored <- if (file.exists(path)) upgrade(readRDS(path))
  if (!identical(stored$design, fingerprint(design)) || !(is.null(seed) || seed == stored$seed)) {
    abort(
      "checkpoint", "The checkpoint folder ", quoted(folder), " holds ", other,
      ". Use a new folder, or empty this one."
    )
  }
  refuse_other_inputs(folder, stored[["inputs"]], fingerprint(inputs))
  records <- list()
  for (batch in lapply(batches, readRDS)) records[batch$replications] <- batch$records
  list(seed = stored$seed, records = records)
}

# Release 0.1.0 stored no inputs, so its checkpoints cannot be compared.
refuse_other_inputs <- function(folder, stored, inputs) {
  if (is.null(stored) || identical(stored, inputs)) {
    return(invisible())
  }
  names <- union(names(stored), names(inputs))
  same <- function(name) identical(stored[names(stored) == name], inputs[names(inputs) == name])
  abort(
    "checkpoint", "The checkpoint folder ", quoted(folder), " holds another study: it was run ",
    "with another value of ", listed(paste0("`", Filter(Negate(same), names), "`")),
    ". Use a new folder, or empty this one."
  )
}

save_checkpoint <- function(folder, replications, records) {
  if (!is.null(folder)) {
    path <- file.path(folder, sprintf("batch-%d.rds", replications[1]))
    save_whole(list(replications = replications, records = records), path)
  }
}

# An interrupt during the write must not leave half a file under the final name.
save_whole <- function(value, path) {
  partial <- paste0(path, ".partial")
  saveRDS(value, partial)
  file.rename(partial, path)
}
