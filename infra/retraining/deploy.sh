#!/usr/bin/env sh
# Run by `azd up` after the function app is deployed: builds the retraining image in Azure, then provisions the job that runs it.
set -eu
cd "$(dirname "$0")/../.."
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
dotnet publish cli --configuration Release --runtime linux-x64 --no-self-contained --output "$folder" -property:NuGetLockFilePath=obj/publish.lock.json
cp infra/retraining/Dockerfile "$folder"

# The SDK knows which runtime image matches this project.
base=$(dotnet msbuild cli -nologo -target:ComputeContainerBaseImage -getProperty:ContainerBaseImage -property:EnableSdkContainerSupport=true)
tag=bellwether:$(date -u +%Y%m%d%H%M%S)
az acr build --registry "${BELLWETHER_REGISTRY%%.*}" --image "$tag" --build-arg "BASE=$base" "$folder"
azd env set BELLWETHER_TRAINER_IMAGE "$BELLWETHER_REGISTRY/$tag"
azd provision --no-prompt
