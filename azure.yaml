name: bellwether
services:
  api:
    project: ./functions/Bellwether.Functions
    language: dotnet
    host: function
hooks:
  postdeploy:
    shell: sh
    run: ./infra/retraining/deploy.sh
