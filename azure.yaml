name: bellwether
services:
  api:
    project: ./functions/Bellwether.Functions
    language: dotnet
    host: function
hooks:
  postdeploy:
    shell: sh
    # So that its advice stays on the screen when the image cannot be built.
    interactive: true
    run: ./infra/retraining/deploy.sh
