# The published command, for the retraining job. deploy.sh passes the ASP.NET Core runtime image as BASE.
ARG BASE
FROM ${BASE}
RUN apt-get update && apt-get install -y --no-install-recommends libgomp1 && rm -rf /var/lib/apt/lists/*
COPY . /app
USER app
ENTRYPOINT ["dotnet", "/app/bellwether.dll"]
