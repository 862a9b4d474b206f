# Writes R's values as TOML. A named list is a table; any other list, or a vector of several values, is an array.

toml_value <- function(value) {
  if (is.list(value) && !is.null(names(value))) {
    return(paste0("{ ", paste(toml_pairs(value), collapse = ", "), " }"))
  }
  if (is.list(value) || length(value) != 1) {
    return(paste0("[", paste(vapply(value, toml_value, ""), collapse = ", "), "]"))
  }
  if (is.na(value)) {
    stop("A run file cannot hold NA. Leave the key out.", call. = FALSE)
  }
  if (is.logical(value)) {
    return(tolower(value))
  }
  if (is.numeric(value)) {
    return(sprintf("%.17g", value))
  }
  as.character(jsonlite::toJSON(enc2utf8(as.character(value)), auto_unbox = TRUE))
}

toml_pairs <- function(table) {
  paste(vapply(names(table), toml_value, ""), "=", vapply(table, toml_value, ""))
}
