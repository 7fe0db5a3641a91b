# The published command, for Chap. BASE is the ASP.NET Core 10 runtime image.
# Chap gives the whole command line and mounts its working folder, so there is no entry point.
ARG BASE
FROM ${BASE}
COPY . /app
