# Sends a file to Bellwether, and prints the median forecasts: Rscript send_data.R ADDRESS FILE
arguments <- commandArgs(trailingOnly = TRUE)
file <- arguments[2]

request <- curl::new_handle(postfields = readBin(file, "raw", file.size(file)))
curl::handle_setheaders(
  request,
  "x-functions-key" = Sys.getenv("BELLWETHER_KEY"),
  "Content-Type" = "application/octet-stream"
)
answer <- curl::curl_fetch_memory(paste0(arguments[1], "/api/v1/forecast?format=csv"), request)
if (answer$status_code != 200) stop(rawToChar(answer$content))

quantiles <- read.csv(text = rawToChar(answer$content), colClasses = c(location = "character"))
medians <- subset(quantiles, output_type_id == 0.5, c(location, target_end_date, value))
print(transform(medians, value = round(value)), row.names = FALSE)
