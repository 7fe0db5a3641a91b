"""Sends a file to Bellwether, and prints the median forecasts: python3 send_data.py ADDRESS FILE"""
import json
import os
import sys
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import Request, urlopen

address, file = sys.argv[1:]
request = Request(
    f"{address}/api/v1/forecast",
    data=Path(file).read_bytes(),
    headers={"x-functions-key": os.environ.get("BELLWETHER_KEY", ""), "Content-Type": "application/octet-stream"},
)
try:
    run = json.load(urlopen(request))
except HTTPError as refusal:
    sys.exit(json.load(refusal)["detail"])

for forecast in run["forecasts"]:
    for horizon in forecast["horizons"]:
        print(forecast["location"], horizon["targetEndDate"], round(horizon["median"]))
