// The storage account, and who may use it. There are no keys: every caller has an identity with only the data roles it needs.
@minLength(13)
param token string
param location string
param operatorId string

var blobOwner = 'b7e6dc6d-f1e8-4753-8033-0f276bb0955b' // The Functions host needs this one for its locks and keys.
var blobContributor = 'ba92f5b4-2d11-453d-a403-e96b0029c9fe'
var queueContributor = '974c5e8b-45b9-4653-ba55-5f855dd0fb88'
var tableContributor = '0a9a7e1f-b9d0-4cc4-a60d-0319b160aaa3'

resource account 'Microsoft.Storage/storageAccounts@2023-05-01' = {
  name: 'bw${token}'
  location: location
  kind: 'StorageV2'
  sku: { name: 'Standard_LRS' }
  properties: {
    allowSharedKeyAccess: false
    allowBlobPublicAccess: false
    minimumTlsVersion: 'TLS1_2'
    supportsHttpsTrafficOnly: true
  }

  resource blobs 'blobServices' = {
    name: 'default'

    resource packages 'containers' = {
      name: 'deployments'
    }
  }
}

resource app 'Microsoft.ManagedIdentity/userAssignedIdentities@2023-01-31' = {
  name: 'id-app-${token}'
  location: location
}

resource trainer 'Microsoft.ManagedIdentity/userAssignedIdentities@2023-01-31' = {
  name: 'id-trainer-${token}'
  location: location
}

resource appRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for role in [blobOwner, queueContributor, tableContributor]: {
    scope: account
    name: guid(account.id, app.id, role)
    properties: {
      principalId: app.properties.principalId
      principalType: 'ServicePrincipal'
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', role)
    }
  }
]

resource trainerRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for role in [blobContributor, tableContributor]: {
    scope: account
    name: guid(account.id, trainer.id, role)
    properties: {
      principalId: trainer.properties.principalId
      principalType: 'ServicePrincipal'
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', role)
    }
  }
]

resource operatorRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for role in (empty(operatorId) ? [] : [blobContributor, tableContributor]): {
    scope: account
    name: guid(account.id, operatorId, role)
    properties: {
      principalId: operatorId
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', role)
    }
  }
]

output app object = { id: app.id, clientId: app.properties.clientId, principalId: app.properties.principalId }
output trainer object = { id: trainer.id, clientId: trainer.properties.clientId, principalId: trainer.properties.principalId }
output endpoints object = account.properties.primaryEndpoints
