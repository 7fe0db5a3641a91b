// Retrains every Thursday at 01:00 UTC, after Wednesday's release has been fetched.
// Only the registry exists before the image has been built, so the first deployment asks nothing of Container Apps.
@minLength(13)
param token string
param location string
param identity object
param store string
param workspaceId string
param actionGroupId string
param image string

var acrPull = '7f951dda-4ed3-4680-a7ca-43fe172d538d'

resource registry 'Microsoft.ContainerRegistry/registries@2023-07-01' = {
  name: 'bw${token}'
  location: location
  sku: { name: 'Basic' }
  properties: { adminUserEnabled: false }
}

resource pull 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: registry
  name: guid(registry.id, identity.id, acrPull)
  properties: {
    principalId: identity.principalId
    principalType: 'ServicePrincipal'
    roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', acrPull)
  }
}

resource jobs 'Microsoft.App/managedEnvironments@2024-03-01' = if (!empty(image)) {
  name: 'cae-${token}'
  location: location
  properties: {
    appLogsConfiguration: {
      destination: 'log-analytics'
      logAnalyticsConfiguration: {
        customerId: reference(workspaceId, '2023-09-01').customerId
        sharedKey: listKeys(workspaceId, '2023-09-01').primarySharedKey
      }
    }
  }
}

resource job 'Microsoft.App/jobs@2024-03-01' = if (!empty(image)) {
  name: 'retrain-${token}'
  location: location
  identity: { type: 'UserAssigned', userAssignedIdentities: { '${identity.id}': {} } }
  dependsOn: [pull]
  properties: {
    environmentId: jobs.id
    configuration: {
      triggerType: 'Schedule'
      scheduleTriggerConfig: { cronExpression: '0 1 * * 4' }
      replicaTimeout: 3600
      registries: [{ server: registry.properties.loginServer, identity: identity.id }]
    }
    template: {
      containers: [
        {
          name: 'retrain'
          image: image
          args: ['retrain']
          resources: { cpu: 2, memory: '4Gi' }
          env: [
            { name: 'BELLWETHER_STORE', value: store }
            { name: 'AZURE_CLIENT_ID', value: identity.clientId }
          ]
        }
      ]
    }
  }
}

// The platform's own count of executions, so it needs nothing of the job: neither its log nor the store.
resource failed 'Microsoft.Insights/metricAlerts@2018-03-01' = if (!empty(image)) {
  name: 'failed-retraining-${token}'
  location: 'global'
  properties: {
    description: 'The retraining job failed. Its execution history has the log.'
    enabled: true
    severity: 2
    scopes: [job.id]
    evaluationFrequency: 'PT15M'
    windowSize: 'PT1H'
    criteria: {
      'odata.type': 'Microsoft.Azure.Monitor.SingleResourceMultipleMetricCriteria'
      allOf: [
        {
          criterionType: 'StaticThresholdCriterion'
          name: 'failed'
          metricNamespace: 'Microsoft.App/jobs'
          metricName: 'Executions'
          dimensions: [{ name: 'state', operator: 'Include', values: ['Failed'] }]
          timeAggregation: 'Maximum'
          operator: 'GreaterThan'
          threshold: 0
        }
      ]
    }
    actions: [{ actionGroupId: actionGroupId }]
  }
}

output registry string = registry.properties.loginServer
