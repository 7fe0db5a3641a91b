using Bellwether.Core;
using Bellwether.Core.Languages;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Queries;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;

namespace Bellwether.Functions.Http;

/// <summary>What the page must know before it shows anything. None of it is data.</summary>
/// <param name="Languages">Each one's name for itself, by its code.</param>
/// <param name="Catalog">That of the language that was asked for.</param>
internal sealed record ServiceView(
    IReadOnlyDictionary<string, string> Languages,
    Catalog Catalog,
    bool HasEditors,
    bool IsEditor,
    int MostMegabytes
);

internal sealed class ServiceRoutes(Archives archives, ModelLifeCycle models, Editors editors)
{
    /// <summary>
    /// The name under which a host notes, in a request's items, that the caller may use the routes that need a key.
    /// </summary>
    public const string Trusted = nameof(Trusted);

    [Function(nameof(GetModels))]
    public Task<IResult> GetModels(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "models")] HttpRequest request
    ) =>
        Call.AnswerAsync(request, async call =>
            call.JsonOf(new ModelsView(await models.ListAsync(call.Text("dataset"), call.Cancel), BuiltInModel.All))
        );

    /// <summary>
    /// The bare status, for a probe that has no key. Azure's host does not tell a function whether a key was sent, so
    /// there it is always bare.
    /// </summary>
    [Function(nameof(GetHealth))]
    public Task<IResult> GetHealth(
        [HttpTrigger(AuthorizationLevel.Anonymous, "get", "head", Route = Call.Prefix + "health")] HttpRequest request
    ) => Call.AnswerAsync(request, call => HealthAsync(call, detailed: request.HttpContext.Items.ContainsKey(Trusted)));

    [Function(nameof(GetHealthDetails))]
    public Task<IResult> GetHealthDetails(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "health/details")]
            HttpRequest request
    ) => Call.AnswerAsync(request, call => HealthAsync(call, detailed: true));

    [Function(nameof(GetService))]
    public Task<IResult> GetService(
        [HttpTrigger(AuthorizationLevel.Anonymous, "get", "head", Route = Call.Prefix + "service")] HttpRequest request
    ) => Call.AnswerAsync(request, call =>
        {
            var languages = Language.All.ToDictionary(language => language.Code, language => language.Catalog.Name);
            return Task.FromResult(
                call.JsonOf(
                    new ServiceView(
                        languages,
                        call.Language.Catalog,
                        editors.Key is not null,
                        call.IsEditor,
                        EditorRoutes.MostMegabytes
                    )
                )
            );
        });

    [Function(nameof(GetOpenApi))]
    public static Task<IResult> GetOpenApi(
        [HttpTrigger(AuthorizationLevel.Anonymous, "get", "head", Route = Call.Prefix + "openapi.json")]
            HttpRequest request
    ) => Call.AnswerAsync(request, call => Task.FromResult(call.JsonOf(OpenApi.Document)));

    private async Task<IResult> HealthAsync(Call call, bool detailed)
    {
        var isStrict = call.Flag("strict");
        var health = await Health.OfAsync(archives, detailed, call.Cancel);
        return isStrict && health.Status != Health.Ok
            ? Results.Json(health, Json.Options, statusCode: StatusCodes.Status503ServiceUnavailable)
            : call.JsonOf(health);
    }
}
