// Application Insights and the two alerts. They read the log lines of CheckFreshness and of the job functions.
param token string
param location string
param alertEmail string
param appPrincipalId string

var metricsPublisher = '3913510d-42f4-4e42-8a64-420c390055eb'
var alerts = [
  {
    name: 'stale-data'
    description: 'No freshness check in the last two days, or the newest found a problem. GET health/details says which.'
    query: 'traces | where message startswith "Freshness: " | top 1 by timestamp | where message startswith "Freshness: ok"'
    operator: 'LessThan'
    threshold: 1
    window: 'P2D'
  }
  {
    name: 'failed-jobs'
    description: 'A job failed for good, or its message went to the poison queue.'
    query: 'traces | where message startswith "Job failed: "'
    operator: 'GreaterThan'
    threshold: 0
    window: 'PT1H'
  }
]

resource workspace 'Microsoft.OperationalInsights/workspaces@2023-09-01' = {
  name: 'log-${token}'
  location: location
  properties: { sku: { name: 'PerGB2018' }, retentionInDays: 30 }
}

resource insights 'Microsoft.Insights/components@2020-02-02' = {
  name: 'appi-${token}'
  location: location
  kind: 'web'
  properties: { Application_Type: 'web', WorkspaceResourceId: workspace.id, DisableLocalAuth: true }
}

resource publisher 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: insights
  name: guid(insights.id, appPrincipalId, metricsPublisher)
  properties: {
    principalId: appPrincipalId
    principalType: 'ServicePrincipal'
    roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', metricsPublisher)
  }
}

resource operators 'Microsoft.Insights/actionGroups@2023-01-01' = {
  name: 'ag-${token}'
  location: 'global'
  properties: {
    groupShortName: 'bellwether'
    enabled: true
    emailReceivers: [{ name: 'operator', emailAddress: alertEmail, useCommonAlertSchema: true }]
  }
}

resource rules 'Microsoft.Insights/scheduledQueryRules@2023-12-01' = [
  for alert in alerts: {
    name: '${alert.name}-${token}'
    location: location
    properties: {
      description: alert.description
      enabled: true
      severity: 2
      autoMitigate: true
      scopes: [insights.id]
      evaluationFrequency: 'PT1H'
      windowSize: alert.window
      criteria: { allOf: [{ query: alert.query, timeAggregation: 'Count', operator: alert.operator, threshold: alert.threshold }] }
      actions: { actionGroups: [operators.id] }
    }
  }
]

output connectionString string = insights.properties.ConnectionString
output workspaceId string = workspace.id
