#!/usr/bin/env sh
# Run by `azd up` after the function app is deployed: builds the retraining image, then provisions the job that runs it.
set -eu
cd "$(dirname "$0")/../.."
export DOTNET_CLI_TELEMETRY_OPTOUT=1

# The Azure CLI's default subscription need not be azd's.
subscription=${AZURE_SUBSCRIPTION_ID:?azd sets this. Run: azd hooks run postdeploy}
registry=${BELLWETHER_REGISTRY%%.*}
tag=bellwether:$(date -u +%Y%m%d%H%M%S)
image=$BELLWETHER_REGISTRY/$tag

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
dotnet publish cli --configuration Release --runtime linux-x64 --no-self-contained --output "$folder" \
  -property:NuGetLockFilePath=obj/publish.lock.json
cp infra/retraining/Dockerfile "$folder"

# The SDK knows which runtime image matches this project.
base=$(dotnet msbuild cli -nologo -target:ComputeContainerBaseImage -getProperty:ContainerBaseImage \
  -property:EnableSdkContainerSupport=true)

build_in_azure() {
  az acr build --subscription "$subscription" --registry "$registry" --image "$tag" --build-arg "BASE=$base" "$folder"
}

build_with_docker() {
  docker info >/dev/null 2>&1 &&
    az acr login --subscription "$subscription" --name "$registry" &&
    docker build --platform linux/amd64 --tag "$image" --build-arg "BASE=$base" "$folder" &&
    docker push "$image"
}

if build_in_azure || build_with_docker; then
  azd env set BELLWETHER_TRAINER_IMAGE "$image"
  azd provision --no-prompt
else
  cat >&2 <<'MESSAGE'
warning: The retraining image was not built, so the retraining job was not made or updated. The rest is deployed.
If the error above is TasksOperationsNotAllowed, Azure builds no images for this subscription, as on free credit.
Start Docker here, or move to a paid subscription, and run: azd hooks run postdeploy
Until then, run `bellwether retrain` each week with BELLWETHER_STORE set.
MESSAGE
fi
