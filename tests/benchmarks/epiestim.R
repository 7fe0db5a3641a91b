# The outlook's R beside EpiEstim's, on simulated epidemics with a constant R and a generation interval of 6 ± 3 days.
#   Rscript epiestim.R BELLWETHER FOLDER
arguments <- commandArgs(trailingOnly = TRUE)
folder <- arguments[2]
bellwether <- function(...) system2(arguments[1], c(..., "--store", file.path(folder, "r")), stdout = TRUE, stderr = FALSE)

set.seed(1)
days <- 42
weights <- EpiEstim::discr_si(0:days, 6, 3)
profile <- file.path(folder, "profile.json")
writeLines('{ "generations": { "cases": { "meanDays": 6, "sdDays": 3 } } }', profile)

for (truth in c(0.8, 1, 1.2, 1.5)) {
  cases <- c(rep(2000, 20), rep(0, days))
  for (day in 21:length(cases)) {
    lags <- seq_len(min(day - 1, days))
    cases[day] <- rpois(1, truth * sum(weights[lags + 1] * cases[day - lags]))
  }
  cases <- tail(cases, days)
  config <- EpiEstim::make_config(mean_si = 6, std_si = 3, t_start = days - 6, t_end = days)
  theirs <- EpiEstim::estimate_R(cases, method = "parametric_si", config = config)$R[["Median(R)"]]

  name <- paste0("r", 10 * truth)
  file <- file.path(folder, "cases.csv")
  write.csv(data.frame(date = as.Date("2025-01-01") + 1:days, cases), file, row.names = FALSE)
  bellwether("ingest", name, file, "--profile", profile, "--values new")
  answer <- paste(bellwether("forecast", name, "--target cases --model prior"), collapse = " ")
  ours <- regmatches(answer, regexpr("an R of [^)]*\\)", answer))
  cat(sprintf("true R %.1f: EpiEstim %.2f; the outlook gives %s\n", truth, theirs, ours))
}
