-- For wrk: posts $BODY if it is set, and prints one line.
if os.getenv("BODY") then
  wrk.method, wrk.body = "POST", os.getenv("BODY")
end

function done(summary, latency)
  local failed = summary.errors.status + summary.errors.timeout + summary.errors.read + summary.errors.connect
  io.write(string.format("RESULT %d requests, %.0f a second, p95 %.1f ms, %d failed\n",
    summary.requests, summary.requests / summary.duration * 1e6, latency:percentile(95) / 1000, failed))
end
