# The published command, for Chap. BASE is the ASP.NET Core 10 runtime image.
# Chap gives the whole command line and mounts its working folder, so there is no entry point.
ARG BASE
FROM ${BASE}
RUN apt-get update && apt-get install -y --no-install-recommends libgomp1 && rm -rf /var/lib/apt/lists/*
COPY . /app
