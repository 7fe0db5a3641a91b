using Bellwether.Core;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Queries;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;

namespace Bellwether.Functions.Http;

internal sealed class ServiceRoutes(Archives archives, ModelLifeCycle models)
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
