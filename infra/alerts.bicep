// The alerts that read the function app's log; AlertLines.cs writes the lines. Each fires when its query gives a row.
param token string
param location string
param insightsId string
param actionGroupId string
param provisionedAt string = utcNow()

// The freshness check is daily, so a new deployment may have had no check, and no data, until then.
var firstCheckDue = dateTimeAdd(provisionedAt, 'PT26H', 'yyyy-MM-ddTHH:mm:ssZ')
var pastFirstDay = 'now() > datetime(${firstCheckDue})'

var alerts = [
  {
    name: 'stale-data'
    description: 'The newest freshness check found a problem. GET health/details says which.'
    window: 'P2D'
    steps: [
      'where message startswith "Freshness: "'
      'top 1 by timestamp'
      'where message startswith "Freshness: degraded" or (message startswith "Freshness: empty" and ${pastFirstDay})'
    ]
  }
  {
    name: 'failed-jobs'
    description: 'A job or a timer failed for good, or a message went to the poison queue.'
    // Twice the time between evaluations, so that a line that arrives late is still seen.
    window: 'PT2H'
    steps: ['where message startswith "Job failed: "']
  }
  {
    name: 'stale-models'
    description: 'A model in service has not been retrained for over a week.'
    window: 'P2D'
    steps: ['where message startswith "Retraining overdue: " and timestamp > ago(26h)']
  }
  {
    name: 'silence'
    description: 'The last freshness check did not report. The app, its storage or its log export is down.'
    window: 'P2D'
    steps: [
      'where message startswith "Freshness: " and timestamp > ago(26h)'
      'summarize checks = count()'
      'where checks == 0 and ${pastFirstDay}'
    ]
  }
]

resource rules 'Microsoft.Insights/scheduledQueryRules@2023-12-01' = [
  for alert in alerts: {
    name: '${alert.name}-${token}'
    location: location
    properties: {
      description: alert.description
      enabled: true
      severity: 2
      autoMitigate: true
      scopes: [insightsId]
      evaluationFrequency: 'PT1H'
      windowSize: alert.window
      criteria: {
        allOf: [
          {
            query: 'traces | ${join(alert.steps, ' | ')}'
            timeAggregation: 'Count'
            operator: 'GreaterThan'
            threshold: 0
          }
        ]
      }
      actions: { actionGroups: [actionGroupId] }
    }
  }
]
