# The published command, for the retraining job. deploy.sh passes the ASP.NET Core runtime image as BASE.
ARG BASE
FROM ${BASE}
COPY . /app
USER app
ENTRYPOINT ["dotnet", "/app/bellwether.dll"]
