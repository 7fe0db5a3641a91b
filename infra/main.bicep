targetScope = 'subscription'

@minLength(1)
@maxLength(40)
param environmentName string

@description('A region that offers Flex Consumption.')
param location string

@description('The person who deploys. They may read and write the store from a workstation.')
param operatorId string = ''

@description('Where alerts go.')
param alertEmail string

@description('How the storage account is copied: in one data centre, across zones, to a second region, or both.')
@allowed(['LRS', 'ZRS', 'GRS', 'GZRS'])
param redundancy string = 'LRS'

@secure()
param socrataToken string = ''

@secure()
param epidataKey string = ''

param shardSize string = '800'

param pruneDays string = ''

@secure()
param webhookUrl string = ''

@secure()
param webhookSecret string = ''

param webhookFormat string = ''

@description('The language of the alerts that are sent: en, es, fr or pt.')
param webhookLanguage string = ''

@description('The key of those who may add data and approve runs. Empty, their routes are absent.')
@secure()
param editorKey string = ''

@description('Custom domains under which editors reach the app, joined by commas.')
param editorHosts string = ''

param socrataUrl string = 'https://data.cdc.gov/'

param epidataUrl string = 'https://delphi.cmu.edu/'

param dhis2Url string = ''

@secure()
param dhis2Token string = ''

@description('The retraining image. The deploy hook builds it and sets this.')
param trainerImage string = ''

@description('The most retraining jobs that run at once.')
param trainers string = '4'

var token = uniqueString(subscription().id, environmentName, location)

resource group 'Microsoft.Resources/resourceGroups@2024-03-01' = {
  name: 'rg-${environmentName}'
  location: location
  tags: { 'azd-env-name': environmentName }
}

module store 'store.bicep' = {
  scope: group
  name: 'store'
  params: { token: token, location: location, operatorId: operatorId, redundancy: redundancy }
}

module monitoring 'monitoring.bicep' = {
  scope: group
  name: 'monitoring'
  params: { token: token, location: location, alertEmail: alertEmail, appPrincipalId: store.outputs.app.principalId }
}

module alerts 'alerts.bicep' = {
  scope: group
  name: 'alerts'
  params: {
    token: token
    location: location
    insightsId: monitoring.outputs.insightsId
    actionGroupId: monitoring.outputs.actionGroupId
  }
}

module app 'app.bicep' = {
  scope: group
  name: 'app'
  params: {
    token: token
    location: location
    identity: store.outputs.app
    endpoints: store.outputs.endpoints
    insights: monitoring.outputs.connectionString
    socrataToken: socrataToken
    epidataKey: epidataKey
    dhis2Url: dhis2Url
    dhis2Token: dhis2Token
    shardSize: shardSize
    pruneDays: pruneDays
    webhookUrl: webhookUrl
    webhookSecret: webhookSecret
    webhookFormat: webhookFormat
    webhookLanguage: webhookLanguage
    editorKey: editorKey
    editorHosts: editorHosts
    socrataUrl: socrataUrl
    epidataUrl: epidataUrl
  }
}

module retraining 'retraining/job.bicep' = {
  scope: group
  name: 'retraining'
  params: {
    token: token
    location: location
    identity: store.outputs.trainer
    store: store.outputs.endpoints.blob
    workers: int(trainers)
    workspaceId: monitoring.outputs.workspaceId
    actionGroupId: monitoring.outputs.actionGroupId
    image: trainerImage
  }
}

output AZURE_RESOURCE_GROUP string = group.name
output BELLWETHER_STORE string = store.outputs.endpoints.blob
output BELLWETHER_API string = app.outputs.address
output BELLWETHER_REGISTRY string = retraining.outputs.registry
