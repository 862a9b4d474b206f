# Starts the program, and reads its events.

find_program <- function() {
  name <- getOption("gridsoc.program", Sys.getenv("GRIDSOC"))
  found <- unname(Sys.which(if (nzchar(name)) name else "gridsoc"))
  if (!nzchar(found)) {
    advice <- "Put its folder on the PATH, or set options(gridsoc.program = ...) to its file."
    stop(errorCondition(paste("The GridSoc program was not found.", advice), code = "program-not-found", class = "gridsoc_error"))
  }
  found
}

read_events <- function(arguments, progress) {
  log <- tempfile()
  process <- processx::process$new(
    find_program(), c(arguments, "--json"),
    stdin = "|", stdout = "|", stderr = log, encoding = "UTF-8", windows_hide_window = TRUE
  )
  on.exit({
    # After an interrupt, the program removes what it has half written.
    if (process$is_incomplete_output()) {
      try(process$write_input("cancel\n"), silent = TRUE)
      process$read_all_output()
    }
    unlink(log)
  })
  events <- list()
  while (process$is_incomplete_output()) {
    process$poll_io(500)
    for (event in lapply(process$read_output_lines(), jsonlite::parse_json)) {
      if (event$event != "progress") {
        events <- c(events, list(event))
      } else if (!is.null(progress)) {
        progress(event$stage, event$done, event$total)
      }
    }
  }
  of_kind <- function(kind) Filter(function(event) event$event == kind, events)
  list(
    diagnostics = of_kind("diagnostic"),
    outputs = of_kind("output"),
    result = unlist(of_kind("result"), recursive = FALSE),
    log = readLines(log, warn = FALSE)
  )
}

# Signals each warning, and an error unless the command was done.
signal_diagnostics <- function(reply) {
  for (one in reply$diagnostics) {
    if (one$severity %in% c("warning", "alarm")) {
      warning(warningCondition(one$text, code = one$code, key = one$key, class = "gridsoc_warning"))
    }
  }
  if (identical(reply$result$status, "done")) {
    return(invisible())
  }
  errors <- Filter(function(one) one$severity == "error", reply$diagnostics)
  if (length(errors) == 0) {
    errors <- list(list(code = "failed", text = paste(c("GridSoc stopped.", reply$log), collapse = "\n")))
  }
  text <- paste(vapply(errors, function(one) one$text, ""), collapse = "\n")
  stop(errorCondition(text, code = errors[[1]]$code, key = errors[[1]]$key, diagnostics = errors, class = "gridsoc_error"))
}
