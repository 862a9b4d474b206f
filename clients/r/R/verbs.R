run <- function(config, out = NULL, set = list(), overwrite = FALSE, progress = show_progress) {
  result_of(call_program("run", config, output_options(config, out, overwrite), set, progress), "results.csv")
}

study <- function(config, out = NULL, set = list(), overwrite = FALSE, progress = show_progress) {
  result_of(call_program("study", config, output_options(config, out, overwrite), set, progress), "study.csv")
}

check <- function(config, set = list(), progress = show_progress) {
  invisible(call_program("check", config, NULL, set, progress)$diagnostics)
}

show_progress <- function(stage, done, total) {
  if (interactive()) {
    message(sprintf("%-10s %3.0f %%\r", stage, 100 * done / total), appendLF = FALSE)
  }
}

# A path must not be taken for an option.
as_argument <- function(path) {
  sub("^([-@])", "./\\1", path.expand(path))
}

output_options <- function(config, out, overwrite) {
  if (is.null(out) && is.list(config)) {
    out <- "out/run"
  }
  c(if (!is.null(out)) c("--out", as_argument(out)), if (overwrite) "--overwrite")
}

call_program <- function(verb, config, options, set, progress) {
  if (length(set) > 0 && (is.null(names(set)) || !all(nzchar(names(set))))) {
    stop("Name each value in `set`, as in list(inputs.clay.error = \"20%\").", call. = FALSE)
  }
  path <- config
  if (is.list(config)) {
    # A run file's paths start from its folder, and a list's from the working folder.
    path <- tempfile("gridsoc-", getwd(), ".toml")
    on.exit(unlink(path))
    writeLines(toml_pairs(config), path, useBytes = TRUE)
  }
  for (key in names(set)) {
    options <- c(options, "--set", paste0(key, "=", toml_value(set[[key]])))
  }
  reply <- read_events(c(verb, as_argument(path), options), progress)
  signal_diagnostics(reply)
  reply
}

result_of <- function(reply, table_name) {
  folder <- reply$result$folder
  table <- utils::read.csv(
    file.path(folder, table_name),
    colClasses = "character", na.strings = "", encoding = "UTF-8", check.names = FALSE
  )
  names(table) <- sub("^\ufeff", "", names(table))
  # A region may be called NA, its code be 01, and an option 2050.
  is_number <- names(table) %in% unlist(reply$result$number_columns)
  table[is_number] <- lapply(table[is_number], as.numeric)
  # The file marks text such as +2C with an apostrophe, for spreadsheets.
  table[!is_number] <- lapply(table[!is_number], function(text) sub("^'([-+=@])", "\\1", text))
  maps <- vapply(Filter(function(output) output$kind == "map", reply$outputs), function(output) output$path, "")
  names(maps) <- tools::file_path_sans_ext(basename(maps))
  list(folder = folder, table = table, maps = maps, diagnostics = reply$diagnostics)
}
