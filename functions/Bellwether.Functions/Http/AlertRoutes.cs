using Bellwether.Pipeline;
using Bellwether.Pipeline.Alerting;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;

namespace Bellwether.Functions.Http;

internal sealed class AlertRoutes(Archives archives)
{
    [Function(nameof(GetAlerts))]
    public Task<IResult> GetAlerts(
        [HttpTrigger(AuthorizationLevel.Function, "get", "head", Route = Call.Prefix + "datasets/{dataset}/alerts")]
            HttpRequest request,
        string dataset
    ) =>
        Call.AnswerAsync(request, async call =>
            call.JsonOf(await new Alerter(archives).ViewAsync(dataset, call.Cancel, call.Language))
        );
}
