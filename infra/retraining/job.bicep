// Every Thursday at 01:00 UTC, after Wednesday's release has been fetched, one job queues each model in service.
// Another scales on that queue, and retrains them.
// Only the registry exists before the image has been built, so the first deployment asks nothing of Container Apps.
@minLength(13)
param token string
param location string
param identity object
param store string
param workers int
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

// The planner keeps the name that the one job of earlier deployments had, and so replaces it.
var roles = [
  {
    name: 'retrain-${token}'
    args: ['retrain', '--to-queue']
    trigger: {
      triggerType: 'Schedule'
      scheduleTriggerConfig: { cronExpression: '0 1 * * 4' }
    }
  }
  {
    name: 'trainer-${token}'
    args: ['retrain', '--from-queue']
    trigger: {
      triggerType: 'Event'
      eventTriggerConfig: {
        scale: {
          minExecutions: 0
          maxExecutions: workers
          pollingInterval: 60
          rules: [
            {
              name: 'retraining'
              type: 'azure-queue'
              identity: identity.id
              metadata: {
                accountName: split(split(store, '/')[2], '.')[0]
                queueName: 'bellwether-retraining'
                queueLength: '1'
              }
            }
          ]
        }
      }
    }
  }
]

// A worker that reaches its time limit is stopped, and its job goes back to the queue for the next.
resource job 'Microsoft.App/jobs@2025-01-01' = [
  for role in roles: if (!empty(image)) {
    name: role.name
    location: location
    identity: { type: 'UserAssigned', userAssignedIdentities: { '${identity.id}': {} } }
    dependsOn: [pull]
    properties: {
      environmentId: jobs.id
      configuration: union(role.trigger, {
        replicaTimeout: 6 * 3600
        replicaRetryLimit: 0
        registries: [{ server: registry.properties.loginServer, identity: identity.id }]
      })
      template: {
        containers: [
          {
            name: 'retrain'
            image: image
            args: role.args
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
]

// The platform's own count of executions, so it needs nothing of the job: neither its log nor the store.
resource failed 'Microsoft.Insights/metricAlerts@2018-03-01' = [
  for (role, index) in roles: if (!empty(image)) {
    name: index == 0 ? 'failed-retraining-${token}' : 'failed-${role.name}'
    location: 'global'
    properties: {
      description: 'The retraining job failed. Its execution history has the log.'
      enabled: true
      severity: 2
      scopes: [job[index].id]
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
]

output registry string = registry.properties.loginServer
