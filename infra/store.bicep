// The storage account, and who may use it. There are no keys: every caller has an identity with only the data roles
// it needs.
@minLength(13)
param token string
param location string
param operatorId string
param redundancy string

var blobOwner = 'b7e6dc6d-f1e8-4753-8033-0f276bb0955b' // The Functions host needs this one for its locks and keys.
var queueContributor = '974c5e8b-45b9-4653-ba55-5f855dd0fb88'
var tableContributor = '0a9a7e1f-b9d0-4cc4-a60d-0319b160aaa3'

// A role can be limited only to what exists, so the store is made here. A test holds these names to the code's.
var containerName = 'bellwether'
var queueNames = ['bellwether-jobs', 'bellwether-jobs-poison', 'bellwether-retraining']
var tableNames = [
  'datasets'
  'releases'
  'feeds'
  'models'
  'promotions'
  'runs'
  'forecasts'
  'explanations'
  'failures'
  'scores'
]

resource account 'Microsoft.Storage/storageAccounts@2023-05-01' = {
  name: 'bw${token}'
  location: location
  kind: 'StorageV2'
  sku: { name: 'Standard_${redundancy}' }
  properties: {
    allowSharedKeyAccess: false
    allowBlobPublicAccess: false
    minimumTlsVersion: 'TLS1_2'
    supportsHttpsTrafficOnly: true
  }

  resource blobs 'blobServices' = {
    name: 'default'
    properties: {
      deleteRetentionPolicy: { enabled: true, days: 14 }
      containerDeleteRetentionPolicy: { enabled: true, days: 14 }
    }

    resource packages 'containers' = {
      name: 'deployments'
    }

    resource container 'containers' = {
      name: containerName
    }
  }

  resource tableService 'tableServices' = {
    name: 'default'

    resource tables 'tables' = [for name in tableNames: { name: name }]
  }

  resource queueService 'queueServices' = {
    name: 'default'

    resource queues 'queues' = [for name in queueNames: { name: name }]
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

module trainerAccess 'store-access.bicep' = {
  name: 'trainer-access'
  dependsOn: [account::tableService::tables, account::queueService::queues]
  params: {
    accountName: account.name
    containerName: account::blobs::container.name
    tableNames: tableNames
    queueNames: queueNames
    principalId: trainer.properties.principalId
    principalType: 'ServicePrincipal'
  }
}

module operatorAccess 'store-access.bicep' = if (!empty(operatorId)) {
  name: 'operator-access'
  dependsOn: [account::tableService::tables, account::queueService::queues]
  params: {
    accountName: account.name
    containerName: account::blobs::container.name
    tableNames: tableNames
    queueNames: queueNames
    principalId: operatorId
  }
}

output app object = { id: app.id, clientId: app.properties.clientId, principalId: app.properties.principalId }
output trainer object = {
  id: trainer.id
  clientId: trainer.properties.clientId
  principalId: trainer.properties.principalId
}
output endpoints object = account.properties.primaryEndpoints
