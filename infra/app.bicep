// The function app, on Flex Consumption. A test holds its settings to those that the code reads.
param token string
param location string
param identity object
param endpoints object
param insights string

@secure()
param socrataToken string

@secure()
param epidataKey string

param shardSize string

param pruneDays string

@secure()
param webhookUrl string

@secure()
param webhookSecret string

param webhookFormat string

param webhookLanguage string

@secure()
param editorKey string

param editorHosts string

param socrataUrl string

param epidataUrl string

param dhis2Url string

@secure()
param dhis2Token string

resource plan 'Microsoft.Web/serverfarms@2024-04-01' = {
  name: 'plan-${token}'
  location: location
  kind: 'functionapp'
  sku: { name: 'FC1', tier: 'FlexConsumption' }
  properties: { reserved: true }
}

resource app 'Microsoft.Web/sites@2024-04-01' = {
  name: 'bellwether-${token}'
  location: location
  kind: 'functionapp,linux'
  tags: { 'azd-service-name': 'api' }
  identity: { type: 'UserAssigned', userAssignedIdentities: { '${identity.id}': {} } }
  properties: {
    serverFarmId: plan.id
    httpsOnly: true
    functionAppConfig: {
      runtime: { name: 'dotnet-isolated', version: '10.0' }
      scaleAndConcurrency: { instanceMemoryMB: 2048, maximumInstanceCount: 40 }
      deployment: {
        storage: {
          type: 'blobContainer'
          value: '${endpoints.blob}deployments'
          authentication: { type: 'UserAssignedIdentity', userAssignedIdentityResourceId: identity.id }
        }
      }
    }
    siteConfig: {
      minTlsVersion: '1.2'
      appSettings: [
        { name: 'AzureWebJobsDisableHomepage', value: 'true' }
        { name: 'AzureWebJobsStorage__credential', value: 'managedidentity' }
        { name: 'AzureWebJobsStorage__clientId', value: identity.clientId }
        { name: 'AzureWebJobsStorage__blobServiceUri', value: endpoints.blob }
        { name: 'AzureWebJobsStorage__queueServiceUri', value: endpoints.queue }
        { name: 'AzureWebJobsStorage__tableServiceUri', value: endpoints.table }
        { name: 'APPLICATIONINSIGHTS_CONNECTION_STRING', value: insights }
        { name: 'APPLICATIONINSIGHTS_AUTHENTICATION_STRING', value: 'ClientId=${identity.clientId};Authorization=AAD' }
        { name: 'APPLICATIONINSIGHTS_STATSBEAT_DISABLED', value: 'true' }
        { name: 'APPLICATIONINSIGHTS_SDKSTATS_DISABLED', value: 'true' }
        { name: 'AZURE_CLIENT_ID', value: identity.clientId }
        { name: 'BELLWETHER_STORE', value: endpoints.blob }
        { name: 'BELLWETHER_SHARD_SIZE', value: shardSize }
        { name: 'BELLWETHER_PRUNE_DAYS', value: pruneDays }
        { name: 'BELLWETHER_WEBHOOK_URL', value: webhookUrl }
        { name: 'BELLWETHER_WEBHOOK_SECRET', value: webhookSecret }
        { name: 'BELLWETHER_WEBHOOK_FORMAT', value: webhookFormat }
        { name: 'BELLWETHER_WEBHOOK_LANGUAGE', value: webhookLanguage }
        { name: 'BELLWETHER_EDITOR_KEY', value: editorKey }
        { name: 'BELLWETHER_EDITOR_HOSTS', value: editorHosts }
        { name: 'BELLWETHER_SOCRATA_URL', value: socrataUrl }
        { name: 'BELLWETHER_SOCRATA_TOKEN', value: socrataToken }
        { name: 'BELLWETHER_EPIDATA_URL', value: epidataUrl }
        { name: 'BELLWETHER_EPIDATA_KEY', value: epidataKey }
        { name: 'BELLWETHER_DHIS2_URL', value: dhis2Url }
        { name: 'BELLWETHER_DHIS2_TOKEN', value: dhis2Token }
      ]
    }
  }
}

output address string = 'https://${app.properties.defaultHostName}/api/v1'
