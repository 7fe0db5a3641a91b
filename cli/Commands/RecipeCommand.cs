using System.Text.Json;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Formats.Containers;
using Bellwether.Models;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Training.Tasks;

namespace Bellwether.Cli.Commands;

/// <summary>A command that trains: it takes a dataset, a model, a target, a seed and settings.</summary>
internal abstract class RecipeCommand : StoreCommand
{
    private readonly Func<string> _model;
    private readonly Func<string> _target;
    private readonly Func<Step?> _step;
    private readonly Func<int?> _seed;
    private readonly Func<int?> _horizon;
    private readonly Func<string[]> _set;
    private readonly Func<string?> _config;

    protected RecipeCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal)
    {
        Dataset = DatasetWord();
        _model = RequiredOption(
            "--model",
            $"One of {string.Join(", ", ModelCatalog.All.Select(model => model.Name))}, or one that was imported."
        );
        (_target, _step) = (RequiredOption("--target", "The signal to forecast."), StepOption());
        _seed = WholeOption(
            "--seed",
            $"The same seed and snapshot give the same model. Default: {Recipe.DefaultSeed}.",
            0,
            int.MaxValue
        );
        _horizon = HorizonOption($"{ForecastCalendar.UsualLastHorizon}, or by day the model's own");
        _set = RepeatedOption("--set", "A setting of the model, as KEY=VALUE. It overrides --config.");
        _config = TextOption("--config", "A file of settings: KEY=VALUE on each line, or one JSON object.");
    }

    protected Func<string> Dataset { get; }

    protected async Task<Recipe> ReadRecipeAsync(Archives archives, CancellationToken cancel)
    {
        var settings = _config() is { } path ? ReadConfig(path) : [];
        foreach (var pair in _set())
        {
            Assign(settings, pair, "--set");
        }

        return new(
            (await new ModelLifeCycle(archives).NamedAsync(Dataset(), _model(), cancel)).Name,
            _target(),
            _step(),
            _seed() ?? Recipe.DefaultSeed,
            settings
        )
        {
            Horizon = _horizon(),
            Imported = await new ModelLifeCycle(archives).ImportedAsync(Dataset(), cancel),
        };
    }

    private static Dictionary<string, string> ReadConfig(string path)
    {
        var text = UserFile.Text(path);
        if (text.TrimStart().StartsWith('{'))
        {
            try
            {
                return JsonSerializer
                    .Deserialize<Dictionary<string, JsonElement>>(text)!
                    .ToDictionary(
                        pair => pair.Key,
                        pair =>
                            pair.Value.ValueKind == JsonValueKind.String
                                ? pair.Value.GetString()!
                                : pair.Value.GetRawText()
                    );
            }
            catch (JsonException fault)
            {
                throw BellwetherException.BadData($"{path}, line {fault.LineNumber + 1}: this is not valid JSON.");
            }
        }

        var settings = new Dictionary<string, string>();
        foreach (
            var (index, line) in text.Split('\n', StringSplitOptions.TrimEntries)
                .Index()
                .Where(line => line.Item is not ("" or ['#', ..]))
        )
        {
            Assign(settings, line, $"{path}, line {index + 1}");
        }

        return settings;
    }

    private static void Assign(Dictionary<string, string> settings, string pair, string origin)
    {
        var parts = pair.Split('=', 2, StringSplitOptions.TrimEntries);
        settings[parts[0]] =
            parts.Length == 2
                ? parts[1]
                : throw BellwetherException.WrongCall(
                    "set",
                    $"{origin}: a setting is written KEY=VALUE, not '{pair}'."
                );
    }
}
