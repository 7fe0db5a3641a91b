using System.Text.Json;
using Bellwether.Core.Forecasts;

namespace Bellwether.Tests.Support;

/// <summary>An invented hub with a few rounds and places, in the layout of CDC's.</summary>
internal static class SmallHub
{
    public const string Team = """
        team_name: Example team
        team_abbr: Example
        model_contributors:
          - name: Forecasting desk
            affiliation: Example agency
            email: desk@example.org
        website_url: https://example.org
        license: CC-BY-4.0
        """;

    public const string Schema = """
        {"type": "object", "required": ["team_abbr", "methods"],
         "properties": {"team_abbr": {"type": "string", "maxLength": 16}, "methods": {"maxLength": 200},
           "designated_model": {"type": "boolean"}}}
        """;

    /// <param name="firstRound">The first of ten weekly reference dates.</param>
    public static string Tasks(string disease, DateOnly firstRound)
    {
        var quantile = new
        {
            output_type_id = new { required = Quantiles.Levels },
            is_required = true,
            value = new { type = "double", minimum = 0 },
        };
        var sample = new
        {
            output_type_id_params = new
            {
                max_length = 3,
                min_samples_per_task = 2,
                max_samples_per_task = 2,
                compound_taskid_set = new[] { "location" },
            },
            is_required = false,
            value = new { type = "integer" },
        };
        var pmf = new
        {
            output_type_id = new
            {
                required = new[] { "large_decrease", "decrease", "stable", "increase", "large_increase" },
            },
            value = new
            {
                type = "double",
                minimum = 0,
                maximum = 1,
            },
        };
        object[] tasks =
        [
            Task($"wk inc {disease} hosp", new { quantile, sample }),
            Task($"wk inc {disease} prop ed visits", new { quantile }),
            Task($"wk {disease} hosp rate change", new { pmf }),
        ];
        return JsonSerializer.Serialize(
            new
            {
                rounds = new[]
                {
                    new
                    {
                        model_tasks = tasks,
                        submissions_due = new
                        {
                            relative_to = "reference_date",
                            start = -6,
                            end = -3,
                        },
                    },
                },
            }
        );

        object Task(string target, object outputs) =>
            new
            {
                task_ids = new
                {
                    reference_date = new { optional = Weeks(10) },
                    target = new { optional = new[] { target } },
                    horizon = new { optional = new[] { 0, 1, 2, 3 } },
                    location = new
                    {
                        required = target.EndsWith("hosp", StringComparison.Ordinal) ? new[] { "01" } : null,
                        optional = new[] { "01", "02", "04" },
                    },
                    target_end_date = new { optional = Weeks(13) },
                },
                output_type = outputs,
            };

        IEnumerable<string> Weeks(int count) =>
            Enumerable.Range(0, count).Select(week => firstRound.AddDays(7 * week).Iso());
    }
}
