#!/usr/bin/env bash
# Makes the README's picture from the demo. It needs Chromium and curl.
set -euo pipefail
cd "$(dirname "$0")/.."
export DOTNET_CLI_TELEMETRY_OPTOUT=1
dotnet build cli -c Release --nologo -v quiet

work=$(mktemp -d)
cli/bin/Release/net10.0/bellwether up --demo --store "$work/store" --port 7195 >"$work/log" 2>&1 &
server=$!
trap 'kill $server; wait $server; rm -rf "$work"' EXIT

# The alerts are applied once every model has published.
until curl --silent http://127.0.0.1:7195/api/v1/datasets/demo-states/alerts | grep -q fired; do
  kill -0 $server
  sleep 2
done
chromium --headless --no-sandbox --hide-scrollbars --user-data-dir="$work/browser" --window-size=1200,1345 \
  --host-resolver-rules='MAP * ~NOTFOUND, EXCLUDE 127.0.0.1' --virtual-time-budget=20000 \
  --screenshot=docs/overview.png 'http://127.0.0.1:7195/?dataset=demo' 2>/dev/null
