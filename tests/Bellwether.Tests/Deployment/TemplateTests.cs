using System.Text.Json;
using System.Text.RegularExpressions;
using Bellwether.Storage;
using Bellwether.Storage.Backends;

namespace Bellwether.Tests.Deployment;

public class TemplateTests
{
    private const string Account = "Microsoft.Storage/storageAccounts";
    private const string RoleAssignment = "Microsoft.Authorization/roleAssignments";

    private readonly JsonElement _root = BuiltTemplate.Root();

    private JsonElement Store => _root.Module("store");

    [Fact]
    public void It_makes_the_container_and_every_table_and_queue_that_the_code_uses()
    {
        var tables = Assert.Single(Store.Resources($"{Account}/tableServices/tables"));
        var queues = Assert.Single(Store.Resources($"{Account}/queueServices/queues"));

        Assert.Equal(AzureStore.ContainerName, Store.TextAt("variables.containerName"));
        Assert.Equal(
            Enum.GetValues<StoreTable>().Select(table => table.Name()).Order(),
            Store.At("variables.tableNames").Texts().Order()
        );
        Assert.Equal(
            [AzureJobQueue.Name, AzureJobQueue.PoisonName, AzureJobQueue.RetrainingName],
            Store.At("variables.queueNames").Texts()
        );
        Assert.Contains("variables('tableNames')", tables.TextAt("name"));
        Assert.Contains("variables('queueNames')", queues.TextAt("name"));
        Assert.Contains(Store.Resources($"{Account}/blobServices/containers"), container =>
            container.TextAt("name").Contains("variables('containerName')")
        );
    }

    [Fact]
    public void Only_the_function_app_has_roles_over_the_whole_account() =>
        Assert.Matches(
            @"id-app-|reference\('app'\)",
            Assert.Single(Store.Resources(RoleAssignment)).TextAt("properties.principalId")
        );

    [Theory]
    [InlineData("trainer-access", "trainer")]
    [InlineData("operator-access", "operatorId")]
    public void The_job_and_the_operator_reach_the_store_and_no_more(string module, string principal)
    {
        var given = Store.Call(module).At("properties.parameters");
        var scopes = Store.Module(module).Resources(RoleAssignment).Select(role => role.TextAt("scope"));

        Assert.Contains(principal, given.TextAt("principalId.value"));
        Assert.All(["containerName", "tableNames", "queueNames"], name =>
            Assert.Equal($"[variables('{name}')]", given.TextAt($"{name}.value"))
        );
        Assert.Collection(
            scopes,
            scope => Assert.Matches("blobServices/.*containers.*'containerName'", scope),
            scope => Assert.Matches("tableServices/.*tables.*'tableNames'", scope),
            scope => Assert.Matches("queueServices/.*queues.*'queueNames'", scope)
        );
    }

    [Theory]
    [InlineData("deleteRetentionPolicy")]
    [InlineData("containerDeleteRetentionPolicy")]
    public void What_is_deleted_can_be_restored_for_two_weeks(string name)
    {
        var policy = Assert.Single(Store.Resources($"{Account}/blobServices")).At($"properties.{name}");

        Assert.True(policy.At("enabled").GetBoolean());
        Assert.Equal(14, policy.NumberAt("days"));
    }

    [Fact]
    public void Redundancy_goes_from_azds_environment_to_the_account()
    {
        var parameters = File.ReadAllText(Path.Combine(Repository, "infra", "main.parameters.json"));

        Assert.Equal(
            "${BELLWETHER_REDUNDANCY=LRS}",
            JsonDocument.Parse(parameters).RootElement.TextAt("parameters.redundancy.value")
        );
        Assert.Equal(
            "[parameters('redundancy')]",
            _root.Call("store").TextAt("properties.parameters.redundancy.value")
        );
        Assert.Equal(
            "[format('Standard_{0}', parameters('redundancy'))]",
            Assert.Single(Store.Resources(Account)).TextAt("sku.name")
        );
    }

    [Fact]
    public void Every_setting_comes_from_azds_environment_and_a_secret_stays_one()
    {
        var app = _root.Module("app");
        var parameters = JsonElement.Parse(File.ReadAllText(Path.Combine(Repository, "infra", "main.parameters.json")));
        var settings = Assert.Single(app.Resources("Microsoft.Web/sites")).ItemsAt("properties.siteConfig.appSettings");

        Assert.All(settings.Where(setting => Regex.IsMatch(setting.TextAt("name"), "^BELLWETHER_(?!STORE)")), setting =>
        {
            var (name, parameter) = (
                setting.TextAt("name"),
                Regex.Match(setting.TextAt("value"), @"^\[parameters\('(\w+)'\)\]$").Groups[1].Value
            );
            var type = Regex.IsMatch(name, "SECRET|TOKEN|KEY|WEBHOOK_URL") ? "securestring" : "string";
            Assert.StartsWith($"${{{name}=", parameters.TextAt($"parameters.{parameter}.value"));
            Assert.Equal(
                (type, type),
                (_root.TextAt($"parameters.{parameter}.type"), app.TextAt($"parameters.{parameter}.type"))
            );
        });
    }

    [Fact]
    public void Trainers_scale_on_the_queue_that_the_planner_fills()
    {
        var roles = _root.Module("retraining").At("variables.roles");

        Assert.Equal(
            ["retrain", "--to-queue", "retrain", "--from-queue"],
            [.. roles.At("0.args").Texts(), .. roles.At("1.args").Texts()]
        );
        Assert.Equal(
            AzureJobQueue.RetrainingName,
            roles.TextAt("1.trigger.eventTriggerConfig.scale.rules.0.metadata.queueName")
        );
    }

    [Fact]
    public void Only_the_silence_alert_fires_on_no_lines_and_not_on_the_first_day()
    {
        var module = _root.Module("alerts");
        var rules = Assert.Single(module.Resources("Microsoft.Insights/scheduledQueryRules"));
        var criterion = rules.At("properties.criteria.allOf.0");
        var silence = Assert.Single(BuiltTemplate.LogAlerts(), alert => alert.Value.Contains("count()"));

        Assert.Equal(("GreaterThan", 0), (criterion.TextAt("operator"), criterion.NumberAt("threshold")));
        Assert.Equal("silence", silence.Key);
        Assert.Contains("checks == 0 and {0}', variables('pastFirstDay')", silence.Value);
        Assert.Contains("parameters('provisionedAt'), 'PT26H'", module.TextAt("variables.firstCheckDue"));
    }

    [Fact]
    public void An_empty_store_is_not_stale_on_its_first_day() =>
        Assert.Contains(
            "\"Freshness: empty\" and {0})', variables('pastFirstDay')",
            BuiltTemplate.LogAlerts()["stale-data"]
        );

    [Fact]
    public void A_failed_retraining_reaches_the_operators()
    {
        var alert = Assert.Single(_root.Module("retraining").Resources("Microsoft.Insights/metricAlerts"));
        var criterion = alert.At("properties.criteria.allOf.0");

        Assert.Contains("Microsoft.App/jobs", alert.TextAt("properties.scopes.0"));
        Assert.Equal("Executions", criterion.TextAt("metricName"));
        Assert.Equal(["Failed"], criterion.At("dimensions.0.values").Texts());
        Assert.Equal("[parameters('actionGroupId')]", alert.TextAt("properties.actions.0.actionGroupId"));
    }

    [Theory]
    [InlineData("Microsoft.App/managedEnvironments")]
    [InlineData("Microsoft.App/jobs")]
    [InlineData("Microsoft.Insights/metricAlerts")]
    public void Without_an_image_nothing_that_needs_one_is_made(string type) =>
        Assert.Equal(
            "[not(empty(parameters('image')))]",
            Assert.Single(_root.Module("retraining").Resources(type)).TextAt("condition")
        );

    [Fact]
    public void The_manual_says_what_to_do_for_every_log_alert()
    {
        var manual = File.ReadAllText(Path.Combine(Repository, "docs", "operations.md"));
        var explained = Regex.Matches(manual, @"^\| `([a-z-]+)` \|", RegexOptions.Multiline);

        Assert.Empty(BuiltTemplate.LogAlerts().Keys.Except(explained.Select(row => row.Groups[1].Value)));
    }
}
